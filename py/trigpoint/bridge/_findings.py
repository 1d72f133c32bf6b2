"""A text's findings as the page lists them. A finding's place in `findings_of` is how a click names it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from trigpoint.bridge.session import job_of, picture_of
from trigpoint.model.faults import Fault, JobError, Remedy, in_groups, with_accepted
from trigpoint.model.job import Job
from trigpoint.model.wording import Severity

MOST_LISTED = 100
"""Of one group. Its buttons act on all of it, and the report lists the rest."""
MOST_POINTS = 30


@dataclass(frozen=True)
class Listed:
    index: int
    message: str
    line: int
    text: str
    points: tuple[str, ...]
    more_points: int
    remedies: list[str]
    stored: bool
    """Its line is its own statement, which an import wrote."""


@dataclass(frozen=True)
class Offer:
    """One kind of remedy that several findings of a group have."""

    label: str
    """That of the first."""
    chosen: list[tuple[int, int]]
    """Each finding, and which of its remedies."""


@dataclass(frozen=True)
class Group:
    code: str
    severity: Severity
    accepted: bool
    indices: list[int]
    listed: list[Listed]
    offers: list[Offer]


def findings_of(text: str) -> tuple[Job, tuple[Fault, ...]]:
    """The job, which is empty if the text cannot be read, and all that is said of it. Faults come first."""
    try:
        job = job_of(text)
    except JobError as error:
        return job_of(""), unread(error.faults)
    try:
        picture, faults = picture_of(text)
        found = picture.findings if picture.status != "sketch" else job.findings
    except JobError as error:
        faults, found = error.faults, job.findings
    said = set(faults)
    return job, with_accepted((*faults, *(each for each in found if each not in said)), job.settings.accepted)


def unread(faults: Sequence[Fault]) -> tuple[Fault, ...]:
    """The faults of a text that is no job, with only the remedies that can do without one."""
    from trigpoint.formats.jobtext.remedies import ELSEWHERE

    def possible(offer: Remedy) -> bool:
        return all(edit.verb in ELSEWHERE for edit in offer.edits)

    return tuple(replace(each, remedies=tuple(filter(possible, each.remedies))) for each in faults)


def grouped(findings: Sequence[Fault]) -> list[Group]:
    places = {id(each): index for index, each in enumerate(findings)}

    def listed(each: Fault) -> Listed:
        return Listed(
            places[id(each)],
            each.message,
            each.line,
            each.text,
            each.points[:MOST_POINTS],
            max(len(each.points) - MOST_POINTS, 0),
            [offer.label for offer in each.remedies],
            each.stored,
        )

    groups = []
    for group in in_groups(findings):
        first, indices = group[0], [places[id(each)] for each in group]
        shown = list(map(listed, group[:MOST_LISTED]))
        groups.append(Group(first.code, first.severity, first.accepted, indices, shown, _offers(group, indices)))
    return groups


def _offers(group: list[Fault], indices: list[int]) -> list[Offer]:
    """Remedies are of one kind if they stand in the same place and make the same sort of edit."""
    offers: dict[tuple[int, frozenset[str]], Offer] = {}
    for each, index in zip(group, indices, strict=True):
        for choice, offer in enumerate(each.remedies):
            kind = choice, frozenset(edit.verb for edit in offer.edits)
            offers.setdefault(kind, Offer(offer.label, [])).chosen.append((index, choice))
    return [offer for offer in offers.values() if len(offer.chosen) > 1]
