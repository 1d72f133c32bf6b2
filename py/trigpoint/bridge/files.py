"""Opening files, for the page."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import TypedDict

from trigpoint.bridge._adding import Relation, added_to, complements, relation
from trigpoint.bridge._described import SAME, Described, describe
from trigpoint.bridge.session import expect
from trigpoint.formats import ReadOptions, Source, identify, read
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.jobtext.handover import write_for_reading
from trigpoint.formats.limits import MOST_BYTES, check_size
from trigpoint.model.faults import Fault, JobError, finding, in_groups
from trigpoint.model.job import Job

THIS_JOB = "this job"


class Entry(TypedDict):
    """A file, and what the user has said about it. An empty string leaves a choice to the reader."""

    name: str
    content: bytes | str
    encoding: str
    choices: dict[str, str]


@dataclass(frozen=True)
class Opened:
    files: list[Described]
    text: str | None = None
    """The job, unless there are faults."""
    added: bool = False
    """The files are added to the current job, or were to be."""
    points: int = 0
    observations: int = 0
    findings: list[list[Fault]] = field(default_factory=list)
    """Those of the files, in groups."""
    faults: tuple[Fault, ...] = ()
    verbatim: bool = False
    """The file was job text, and is opened as it is."""
    relation: Relation | None = None
    """Why the files might rather be added to the current job, where that was left open."""


def check_sizes(sizes: dict[str, int]) -> None:
    """Refuse files that are too large before the page reads them."""
    for name, size in sizes.items():
        check_size(size, MOST_BYTES, "bytes", name)


def open_files(files: list[Entry], current: str = "", add: bool | None = False) -> Opened:
    """Read files. Faults come back beside the means to mend them.

    They are added to the `current` job if `add` says so, or, where it is None, if one is control for the other.
    """
    sources = [_source(each) for each in files]

    def opened(job: Job | None) -> Opened:
        described = [describe(source, job) for source in sources]
        tables = [each.preview.kind if each.preview else None for each in described]
        return Opened(described, added=bool(add), relation=relation(current, job, tables) if add is None else None)

    try:
        if len(sources) == 1 and not add:
            decoded, form = identify(sources[0])
            if form.kind == "job":
                doubts = [[decoded.doubt]] if decoded.doubt else []
                return Opened([Described(form.title, decoded.encoding)], decoded.text, findings=doubts, verbatim=True)
            if form.kind == "grid":  # a geoid is no job of its own
                add = True
        same = tuple(pair for each in files for pair in _pairs(each["choices"].get(SAME.name, "")))
        job = read([Source(THIS_JOB, current), *sources] if add else sources, ReadOptions(same=same))
    except JobError as error:
        return replace(opened(None), faults=error.faults)
    if add is None and complements(current, job) and (joined := open_files(files, current, add=True)).text:
        return joined
    found = in_groups(replace(each, remedies=()) for each in job.findings if each.file != THIS_JOB)
    if add:
        job = replace(job, findings=tuple(each for each in job.findings if each.stored or each.file != THIS_JOB))
    elif not job.settings.title:
        # The title names the job in the list, and its downloads.
        job = replace(job, settings=replace(job.settings, title=PurePath(sources[0].name).stem))
    whole = replace(opened(job), points=len(job.points), observations=len(job.observations), findings=found)
    if add:
        return replace(whole, text=added_to(current, job))
    text, shortcut = write_for_reading(job)
    expect(text, shortcut)
    return replace(whole, text=text)


def _source(file: Entry) -> Source:
    choices = Choices(**{name: value for name, value in file["choices"].items() if name != SAME.name})
    return Source(file["name"], file["content"], file["encoding"] or None, choices)


def _pairs(text: str) -> Iterator[tuple[str, str]]:
    for written in filter(str.strip, text.split(",")):
        names = [name.strip() for name in written.split("=" if "=" in written else None)]
        if len(names) != 2 or not all(names):
            raise JobError(finding("same-pair-misshapen", "", 0, written.strip()))
        yield names[0], names[1]
