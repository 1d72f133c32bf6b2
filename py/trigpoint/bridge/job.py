"""The page's main question: what comes of this text?"""

from dataclasses import dataclass
from typing import Literal, cast

from trigpoint.analysis.results import Adjustment
from trigpoint.bridge import _columns as columns
from trigpoint.bridge._findings import Group, findings_of, grouped, unread
from trigpoint.bridge._packing import Packed
from trigpoint.bridge._views import views_for
from trigpoint.bridge.session import job_of, picture_of
from trigpoint.model.faults import Fault, JobError
from trigpoint.output.explanations import EXPLANATIONS, Explanation
from trigpoint.output.scene import Scene, build_scene

Status = Literal["passed", "failed", "unchecked", "planned", "sketch"]


@dataclass(frozen=True)
class Units:
    angles: str
    lengths: str
    axes: tuple[str, str]
    metres: float
    small_length: tuple[str, float]
    small_angle: tuple[str, float]


@dataclass(frozen=True)
class Omission:
    reason: str
    points: list[int]


@dataclass(frozen=True)
class Result:
    """The scene is in metres and radians, and the tables are in the job's own units."""

    status: Status
    """A sketch has only the control, and what was left out: nothing could be adjusted."""
    verdict: str
    units: Units
    test: str
    statistics: list[tuple[str, str]]
    explanations: dict[str, Explanation]
    notes: tuple[str, ...]
    omissions: list[Omission]
    scene: Packed[Scene]
    points: Packed[columns.PointColumns]
    observations: Packed[columns.ObservationColumns]
    orientations: Packed[columns.OrientationColumns]


@dataclass(frozen=True)
class Outcome:
    title: str
    names: tuple[str, ...]
    subject: str | None
    """The view that a job without a network is meant for."""
    headline: tuple[Literal["passed", "failed", "refused"], str] | None
    """The verdict on such a job. It has failed while a doubt is open."""
    views: list[str]
    faults: tuple[Fault, ...]
    findings: list[Group]
    result: Result | None


def solve(text: str) -> Outcome:
    """The job's outline and its result. To have no observations yet is no fault."""
    try:
        job = job_of(text)
    except JobError as error:
        raise JobError(unread(error.faults)) from None
    try:
        picture, faults = picture_of(text)
    except JobError as error:
        picture, faults = None, error.faults
    headline = None
    if job.classical.subject and not len(job.observations):
        from trigpoint.bridge import _methods

        headline = _methods.headline(text)
    return Outcome(
        job.settings.title,
        job.points.names,
        job.classical.subject,
        headline,
        views_for(job),
        faults,
        grouped(findings_of(text)[1]),
        _result(picture) if picture and len(job.points) else None,
    )


def _result(adjustment: Adjustment) -> Result:
    solution, units = adjustment.solution, adjustment.job.settings.units
    omissions = [Omission(each.reason.message, each.points.tolist()) for each in solution.omissions]
    return Result(
        cast(Status, adjustment.status),
        adjustment.verdict,
        Units(units.angles, units.lengths, units.axes, units.metres, units.small_length, units.small_angle),
        adjustment.reliability.test,
        _statistics(adjustment) if solution.used.any() else [],
        EXPLANATIONS,
        adjustment.job.settings.notes,
        omissions,
        Packed(build_scene(adjustment)),
        Packed(columns.point_columns(adjustment)),
        Packed(columns.observation_columns(adjustment)),
        Packed(columns.orientation_columns(adjustment)),
    )


def _statistics(adjustment: Adjustment) -> list[tuple[str, str]]:
    """The figures for the whole job, each under the key of its explanation."""
    solution, test, reliability = adjustment.solution, adjustment.global_test, adjustment.reliability
    figures = [("degrees_of_freedom", str(solution.degrees_of_freedom))]
    if adjustment.sigma_ratio is not None:
        figures.append(("sigma_ratio", f"{adjustment.sigma_ratio:.3f}"))
    if test:
        outcome = "Passed" if test.passed else "Failed"
        figures.append(("global_test", f"{outcome}: the ratio should be {test.lower:.3f} to {test.upper:.3f}"))
        limit = f"|{reliability.test}| above {reliability.critical:.2f}"
        figures.append(("suspect", f"{reliability.suspect.sum() or 'None'} with {limit}"))
    if reliability.unchecked.any():
        figures.append(("unchecked", str(reliability.unchecked.sum())))
    if adjustment.side_shots.any():
        figures.append(("side_shot", str(adjustment.side_shots.sum())))
    if solution.scale is not None and adjustment.precision.scale_sigma is not None:
        figures.append(("scale", f"{solution.scale * 1e6:+.1f} ± {adjustment.precision.scale_sigma * 1e6:.1f} ppm"))
    return [*figures, ("datum", solution.datum.description)]
