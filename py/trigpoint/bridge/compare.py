"""The Compare view. The job on show is the first epoch, or the source of a fit, and its text keeps the others."""

from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import PureWindowsPath
from typing import Literal, TypedDict

from trigpoint.analysis.epochs.epoch import Epoch, epoch_of
from trigpoint.analysis.epochs.series import Comparison, compare_epochs, epoch_names
from trigpoint.analysis.transform import MODELS, Transformation, listing_of, transform
from trigpoint.bridge import progress
from trigpoint.bridge._shown import Shown, shown_sections
from trigpoint.bridge.remedies import Offer, stamp_of
from trigpoint.bridge.session import job_of
from trigpoint.formats import Source, read
from trigpoint.formats import epochs as saved
from trigpoint.formats.jobtext.findings import accept_line
from trigpoint.formats.jobtext.read import read_job
from trigpoint.formats.jobtext.write import write_job
from trigpoint.model.faults import Edit, Fault, JobError, in_groups, open_doubts, remedy, with_accepted
from trigpoint.model.job import Job
from trigpoint.model.wording import phrase
from trigpoint.output.arrows import Window
from trigpoint.output.comparison.exports import comparison_csv, comparison_dxf
from trigpoint.output.comparison.points import movements_of
from trigpoint.output.comparison.report import comparison_sections, movement_plan
from trigpoint.output.document import Section
from trigpoint.output.findings import finding_paragraphs
from trigpoint.output.printable import document_html
from trigpoint.output.transform import fit_plan, transform_csv, transform_sections

IN_THE_VERDICT = ("reference-moved", "fit-rejected")
KEPT_EPOCHS = 12
"""Adjusted epochs to remember, so that a change of choices does not adjust them all again."""


class Added(TypedDict):
    name: str
    content: bytes


@dataclass(frozen=True)
class Remark:
    message: str
    open: bool
    """It is a doubt that is not accepted."""
    offers: list[Offer]


@dataclass(frozen=True)
class Compared:
    epochs: list[str]
    choices: dict[str, str]
    """As written after `compare`."""
    stamp: int
    sections: list[Shown]
    remarks: list[Remark]
    unsuitable: tuple[Fault, ...] = ()
    points: tuple[str, ...] = ()
    """Those that have a time series."""
    drawn: bool = False
    """It has a plan, which belongs below the verdict that opens its first section."""


@dataclass(frozen=True)
class Plan:
    svg: str
    caption: str
    zoom: tuple[float, float, float]
    """As it was asked for."""


def view(text: str, argument: str, width: float) -> Compared:
    """The argument is a model, to fit this job onto the last; or "series" and a point; or nothing."""
    job = job_of(text)
    answer = Compared([], saved.written_choices(job), stamp_of(text), [], [])
    try:
        answer = replace(answer, epochs=epoch_names(_jobs(text)))
        if len(answer.epochs) < 2:
            return answer
        if argument in MODELS:
            fit = _fit(text, argument)
            sections = transform_sections(fit, pictures=False)
            return replace(
                answer, sections=shown_sections(sections), remarks=_remarks(fit.findings), drawn=bool(fit.plan)
            )
        found = _comparison(text)
    except JobError as error:
        # Lines of a later epoch are counted within it, and would lead to the wrong place in this text.
        faults = tuple(
            replace(each, message=str(each), file="", line=0, text="") if each.file else each for each in error.faults
        )
        return replace(
            answer,
            unsuitable=faults,
            remarks=_remarks(tuple(each for each in error.faults if each.code == "scale-between-epochs")),
        )
    sections = comparison_sections(found, True, width, argument.removeprefix("series "), plan=False)
    points = tuple(found.named(found.has_series)) if len(found.epochs) > 2 else ()
    return replace(
        answer, sections=shown_sections(sections), remarks=_remarks(found.findings), points=points, drawn=True
    )


def plan(text: str, argument: str, width: float, height: float, zoom: tuple[float, float, float]) -> Plan:
    """The drawing of a view that has one. It is asked for alone, since it changes with each zoom."""
    window = Window(height, *zoom)
    if argument in MODELS:
        picture = fit_plan(_fit(text, argument), width, window)
    else:
        found = _comparison(text)
        picture = movement_plan(found, movements_of(found), width, window)
    return Plan(picture.svg, picture.caption, zoom)


def _remarks(findings: tuple[Fault, ...]) -> list[Remark]:
    remarks = []
    for each in (one for group in in_groups(findings) for one in group if one.code not in IN_THE_VERDICT):
        is_open = bool(open_doubts([each]))
        accept = [remedy("compare-accept", Edit("add", (accept_line(each.code, *each.points),)))] if is_open else []
        remarks.append(Remark(each.message, is_open, list(map(Offer.of, [*each.remedies, *accept]))))
    return remarks


@lru_cache(maxsize=KEPT_EPOCHS)
def _job(text: str, number: int) -> Job:
    return read_job(text, phrase("epoch-numbered", number=number))


def _jobs(text: str) -> list[Job]:
    return [job_of(text), *(_job(own, number) for number, own in saved.epoch_texts(job_of(text)).items())]


@lru_cache(maxsize=KEPT_EPOCHS)
def _epoch(job: Job, name: str) -> Epoch:
    return epoch_of(job, name)


@lru_cache(maxsize=1)
def _comparison(text: str) -> Comparison:
    jobs, epochs = _jobs(text), []
    for number, (job, name) in enumerate(zip(jobs, epoch_names(jobs), strict=True)):
        progress(phrase("compare-stage"), (number + 1) / (len(jobs) + 2))
        epochs.append(_epoch(job, name))
    return compare_epochs(epochs, saved.choices_of(jobs[0]))


@lru_cache(maxsize=1)
def _fit(text: str, model: str) -> Transformation:
    jobs = _jobs(text)
    found = transform(listing_of(jobs[0]), listing_of(jobs[-1]), model)
    return replace(found, findings=with_accepted(found.findings, jobs[0].settings.accepted))


def add(text: str, files: list[Added]) -> str:
    """Each file is one more epoch. Into an empty job, the first of them goes as the job itself."""
    texts, taken = [], {"", *(job.settings.title for job in _jobs(text))}
    for file in files:
        job = read([Source(file["name"], file["content"])])
        # The epochs of one site often share a title, and then only their files' names tell them apart.
        title = PureWindowsPath(file["name"]).stem if job.settings.title in taken else job.settings.title
        taken.add(title)
        texts += [write_job(replace(job, settings=replace(job.settings, title=title, comparison=())))]
        texts += saved.epoch_texts(job).values()
    if texts and not len(job_of(text).points):
        text, *texts = texts
    return saved.with_epochs(text, [*saved.epoch_texts(job_of(text)).values(), *texts])


def remove(text: str, number: int) -> str:
    """Without one of the later epochs, of which the first is 1."""
    texts = saved.epoch_texts(job_of(text)).values()
    return saved.with_epochs(text, [own for at, own in enumerate(texts, 1) if at != number])


def choose(text: str, stable: str, line: str, warning: str, alarm: str) -> str:
    """Each as it is written after `compare`; a blank removes it."""
    for key, value in (("stable", stable), ("line", line), ("warning", warning), ("alarm", alarm)):
        text = saved.with_choice(text, key, value)
    saved.choices_of(job_of(text))
    return text


def export(text: str, argument: str, form: Literal["html", "csv", "dxf"]) -> str:
    """The file that the command line writes."""
    if argument in MODELS:
        fit = _fit(text, argument)
        return (
            transform_csv(fit) if form == "csv" else _report("fit-title", fit.findings, transform_sections(fit, True))
        )
    found = _comparison(text)
    if form == "html":
        return _report("compare-title", found.findings, comparison_sections(found, True))
    return comparison_csv(found) if form == "csv" else comparison_dxf(found)


def _report(title: str, findings: tuple[Fault, ...], sections: list[Section]) -> str:
    warnings = [Section(phrase("section-warnings"), finding_paragraphs(findings))] if findings else []
    return document_html(phrase(title), [*warnings, *sections])
