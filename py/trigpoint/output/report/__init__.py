"""The report of an adjustment, the same from the page, the command line and Python."""

from trigpoint.analysis.loops import misclosures
from trigpoint.analysis.results import Adjustment
from trigpoint.model.classical import Classical
from trigpoint.model.job import Job
from trigpoint.output.classical.report import report_sections as classical_sections
from trigpoint.output.control_check import control_blocks
from trigpoint.output.document import Paragraph, Section
from trigpoint.output.figure.report import report_sections as figure_sections
from trigpoint.output.printable import document_html, document_text
from trigpoint.output.report import (
    front,
    grid,
    levelling,
    notes,
    observations,
    omissions,
    overview,
    points,
    relative,
    strength,
    variance,
)
from trigpoint.output.report.contents import chosen

QUICK_COMPONENTS = 5000
"""Observations up to which variance components, which take many adjustments, are part of the full report, and the
control of a job that passes is checked."""


def report_title(job: Job) -> str:
    return job.settings.title or "Least-squares adjustment"


def report_sections(adjustment: Adjustment, *, pictures: bool = True, components: bool = False) -> list[Section]:
    """The short report, and what the job adds to it. `components` asks for variance components in a job of any size."""
    job = adjustment.job
    added = chosen(job.settings.report)
    asked = components or "variance" in job.settings.report
    checked = adjustment.misfits or len(job.observations) <= QUICK_COMPONENTS
    closures = misclosures(job, adjustment.solution.sigmas)
    verdicts = relative.tolerance_verdicts(adjustment)
    if job.settings.level_tolerance and len(closures):
        verdicts.append(levelling.misclosure_verdict(job, closures))
    sections = [
        front.title_block(job),
        front.summary(adjustment, verdicts),
        *([front.plans(adjustment, described="labels" in added)] if pictures else []),
        overview.datum(adjustment, control_blocks(adjustment, pictures=pictures) if checked else []),
        points.coordinates(adjustment),
        grid.geographic(adjustment),
        grid.ground_coordinates(adjustment),
        (strength.prediction if adjustment.solution.planned else observations.tests)(adjustment),
        points.constants(adjustment),
        relative.between_points(adjustment),
        levelling.levelling(job, closures),
        grid.closures(adjustment, whole="residuals" in added),
        omissions.left_out(adjustment),
        overview.conventions(adjustment),
        notes.own_notes(job),
        *([overview.input_summary(adjustment)] if "input" in added else []),
        *([points.ellipses(adjustment)] if "ellipses" in added else []),
        *([points.orientations(adjustment)] if "orientations" in added else []),
    ]
    if asked or ("variance" in added and len(job.observations) <= QUICK_COMPONENTS):
        sections.append(variance.variance(adjustment))
    sections += [observations.residuals(adjustment)] if "residuals" in added else []
    sections += figure_sections(adjustment, pictures) if "figures" in added else []
    sections += classical_sections(adjustment) if "methods" in added or job.classical != Classical() else []
    sections += [notes.appendix(adjustment)] if "notes" in added else []
    if "explanations" not in added:
        sections = list(map(_unexplained, sections))
    return [section for section in sections if section.blocks]


def _unexplained(section: Section) -> Section:
    kept = [block for block in section.blocks if not (isinstance(block, Paragraph) and block.explains)]
    return Section(section.title, kept)


def report_text(adjustment: Adjustment, *, components: bool = False) -> str:
    return document_text(
        report_title(adjustment.job), report_sections(adjustment, pictures=False, components=components)
    )


def report_html(adjustment: Adjustment, *, components: bool = False) -> str:
    return document_html(report_title(adjustment.job), report_sections(adjustment, components=components))
