"""The report of an adjustment, the same from the page, the command line and Python."""

from trigpoint.analysis.results import Adjustment
from trigpoint.model.job import Job
from trigpoint.output.document import Picture, Section
from trigpoint.output.plan import plan_svg
from trigpoint.output.printable import document_html, document_text
from trigpoint.output.report import checks, observations, overview, points
from trigpoint.output.scene import build_scene


def report_title(job: Job) -> str:
    return job.settings.title or "Least-squares adjustment"


def report_sections(adjustment: Adjustment, *, pictures: bool = True) -> list[Section]:
    """Every part that has something to say."""
    sections = [
        overview.summary(adjustment),
        checks.left_out(adjustment),
        overview.input_summary(adjustment),
        overview.conventions(adjustment),
        overview.datum(adjustment),
        observations.tests(adjustment),
        Section("Plan", [_plan(adjustment)] if pictures else []),
        points.coordinates(adjustment),
        points.ellipses(adjustment),
        points.orientations(adjustment),
        checks.levelling(adjustment),
        observations.residuals(adjustment),
    ]
    return [section for section in sections if section.blocks]


def report_text(adjustment: Adjustment) -> str:
    return document_text(report_title(adjustment.job), report_sections(adjustment, pictures=False))


def report_html(adjustment: Adjustment) -> str:
    return document_html(report_title(adjustment.job), report_sections(adjustment))


def _plan(adjustment: Adjustment) -> Picture:
    return Picture(plan_svg(build_scene(adjustment), adjustment.job.settings.units))
