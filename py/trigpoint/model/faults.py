"""Faults and findings: each has a code, names its place, and may carry the edit that mends it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from trigpoint.model.wording import Severity, phrase, table

RANKS: tuple[Severity, ...] = ("error", "doubt", "warning", "note")
"""The gravest first."""


@dataclass(frozen=True)
class Edit:
    """One change to the job text. `formats/jobtext/remedies.py` lists the verbs, and what each takes."""

    verb: str
    words: tuple[str, ...] = ()
    points: tuple[str, ...] = ()
    rows: tuple[int, ...] = ()
    """Observations of the job."""


@dataclass(frozen=True)
class Remedy:
    """What one click does about a finding."""

    label: str
    edits: tuple[Edit, ...]


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong or worth knowing. The message says what to do about it."""

    message: str
    file: str = ""
    line: int = 0
    """Counted from 1; 0 where no single line is at fault."""
    text: str = ""
    """The offending text, as the user wrote it."""
    code: str = ""
    severity: Severity = "error"
    points: tuple[str, ...] = ()
    accepted: bool = False
    """It is a doubt that the user has looked into, and lets stand."""
    remedies: tuple[Remedy, ...] = ()
    figures: tuple[tuple[str, str], ...] = ()
    """A heading and a value for each number in a note, so that the notes of one code can be a table."""
    stored: bool = False
    """It is a line of the job text, which an import wrote there. The message then names the original place."""

    def __str__(self) -> str:
        place = ", ".join(filter(None, (self.file, phrase("place-line", line=self.line) if self.line else "")))
        return ": ".join(filter(None, (place, f"'{self.text}'" if self.text else "", self.message)))


def finding(
    code: str,
    file: str = "",
    line: int = 0,
    text: str = "",
    /,
    *,
    points: Iterable[str] = (),
    remedies: Iterable[Remedy] = (),
    tabled: Iterable[tuple[str, str]] = (),
    **blanks: object,
) -> Fault:
    """The fault or finding that `model/wording` has under this code. `points` is a blank too."""
    names = tuple(points)
    severity = table()[code].severity
    assert severity, code
    message = phrase(code, points=names, **blanks)
    return Fault(message, file, int(line), text, code, severity, names, remedies=tuple(remedies), figures=tuple(tabled))


def remedy(code: str, /, *edits: Edit, **blanks: object) -> Remedy:
    """These edits, under the label that has this code."""
    return Remedy(phrase(code, **blanks), edits)


def warnings_of(findings: Iterable[Fault]) -> tuple[Fault, ...]:
    """All but those that are only for the record."""
    return tuple(each for each in findings if each.severity != "note")


def open_doubts(findings: Iterable[Fault]) -> tuple[Fault, ...]:
    return tuple(each for each in findings if each.severity == "doubt" and not each.accepted)


def with_accepted(findings: Iterable[Fault], accepted: Sequence[tuple[str, ...]]) -> tuple[Fault, ...]:
    """Mark the doubts that `accept` statements cover, each of which is a code and then points.

    A doubt that has grown to take in another point is open again.
    """
    covered: dict[str, set[str]] = {}
    for code, *points in accepted:
        covered.setdefault(code, set()).update(points)
    return tuple(
        replace(each, accepted=True)
        if each.severity == "doubt" and each.code in covered and covered[each.code].issuperset(each.points)
        else each
        for each in findings
    )


def in_groups(findings: Iterable[Fault]) -> list[list[Fault]]:
    """Those of one code together, the gravest first, and accepted doubts after open ones."""
    groups: dict[tuple[int, bool, str], list[Fault]] = {}
    for each in findings:
        groups.setdefault((RANKS.index(each.severity), each.accepted, each.code), []).append(each)
    return [groups[key] for key in sorted(groups, key=lambda key: key[:2])]


def moved(fault: Fault, names: Mapping[str, str], rows: int = 0) -> Fault:
    """The same finding in a merged job, where points have other names and so many observations stand before."""

    def renamed(points: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(names.get(name, name) for name in points)

    def edit(old: Edit) -> Edit:
        return replace(old, points=renamed(old.points), rows=tuple(row + rows for row in old.rows))

    remedies = tuple(replace(each, edits=tuple(map(edit, each.edits))) for each in fault.remedies)
    return replace(fault, points=tuple(dict.fromkeys(renamed(fault.points))), remedies=remedies)


class JobError(ValueError):
    """The input or the network is at fault. `faults` holds all that were found."""

    def __init__(self, faults: str | Fault | Iterable[Fault]) -> None:
        if isinstance(faults, str):
            faults = Fault(faults)
        self.faults: tuple[Fault, ...] = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__("\n".join(map(str, self.faults)))

    def with_faults(self, faults: Iterable[Fault]) -> Self:
        """An error of the same class, with these faults instead."""
        other = type(self).__new__(type(self))
        vars(other).update(vars(self))
        JobError.__init__(other, faults)
        return other


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "point"), counted(3, "point")
    ('1 point', '3 points')
    """
    return f"{count} {noun}{'' if count == 1 else 's'}"
