"""The check of the control, as JSON and as blocks of a report."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from trigpoint.analysis.control import ControlCheck, PlanFit, check_control, surplus_control
from trigpoint.analysis.results import Adjustment
from trigpoint.model.angles import DEGREE
from trigpoint.model.arrays import Flags, Floats, Ints
from trigpoint.model.job import Job
from trigpoint.model.wording import phrase
from trigpoint.output.arrows import Symbol, Vectors, arrow_picture
from trigpoint.output.data.stream import Record
from trigpoint.output.document import Block, Facts, Paragraph, Table, table_of
from trigpoint.output.drawing import pen
from trigpoint.output.notation import Notation, with_sign
from trigpoint.output.plain import plain
from trigpoint.output.svg import WIDTH

SIGNIFICANT = 3.0
"""Standard deviations, beyond which a scale or a rotation is remarked on."""


@dataclass(frozen=True, eq=False)
class Misfits:
    """A row for each control point that was fitted: the control minus the free network."""

    points: Ints
    shifts: Floats
    """North, east and up; NaN along the axes on which it is no control."""
    with_scale: Floats
    """The length of the misfit in plan that is left once a scale is fitted."""
    rejected: Flags


def misfits_of(job: Job, check: ControlCheck) -> Misfits:
    shifts, with_scale = np.full((len(job.points), 3), np.nan), np.full(len(job.points), np.nan)
    rejected = np.zeros(len(job.points), dtype=bool)
    for fit in check.plan:
        shifts[fit.points, :2] = fit.shown.misfits
        rejected[fit.points] |= ~fit.shown.kept
        if fit.has_scale and fit.scaled.freedom > 0:
            with_scale[fit.points] = np.linalg.norm(fit.scaled.misfits, axis=1)
    for level in check.heights:
        shifts[level.points, 2] = level.shown.misfits[:, 0]
        rejected[level.points] |= ~level.shown.kept
    points = np.flatnonzero(np.isfinite(shifts).any(axis=1))
    return Misfits(points, shifts[points], with_scale[points], rejected[points])


def control_data(adjustment: Adjustment) -> Record | None:
    """None where there is no control to spare, or no network without it."""
    if not (check := check_control(adjustment)):
        return None
    job, names = adjustment.job, adjustment.job.points.names
    found = misfits_of(job, check)
    points = {
        names[point]: {key: value for key, value in zip(("dx", "dy", "dz"), shift, strict=True) if math.isfinite(value)}
        | {"fits": not rejected}
        for point, shift, rejected in zip(
            found.points, job.settings.units.xyz(found.shifts), found.rejected, strict=True
        )
    }
    fits = [
        {
            "points": [names[point] for point in fit.points],
            "scale_ppm": (fit.scaled.similarity.scale - 1) * 1e6 if fit.has_scale else None,
            "sigma_scale_ppm": fit.scaled.angle_sigma * 1e6 if fit.has_scale else None,
            "rotation": fit.shown.similarity.rotation / DEGREE if fit.has_north else None,
            "sigma_rotation": fit.shown.angle_sigma / DEGREE if fit.has_north else None,
        }
        for fit in check.plan
    ]
    free = {"sigma_ratio": check.ratio, "degrees_of_freedom": check.freedom, "suspects": check.suspects}
    return dict(
        plain(
            {
                "at_fault": check.at_fault,
                "free": free | {"passed": check.agree},
                "sigma_ratio": math.sqrt(check.strain / check.constraints),
                "degrees_of_freedom": check.constraints,
                "passed": not check.strained,
                "fits": fits,
                "points": points,
                "unplaced": [names[point] for point in check.unplaced],
            }
        )
    )


def control_blocks(adjustment: Adjustment, *, pictures: bool = True) -> list[Block]:
    """Nothing where there is no control to spare."""
    blocks = control_verdicts(adjustment)
    if check := check_control(adjustment):
        job, found = adjustment.job, misfits_of(adjustment.job, check)
        places = adjustment.solution.coordinates[found.points, :2]
        # The misfits of two points are always equal and opposite, so a picture of them would show nothing.
        if pictures and np.isfinite(places).all(axis=1).sum() > 2:
            blocks.append(_picture(job, found, places))
        if len(found.points):
            blocks.append(misfit_table(job, found))
    return blocks


def control_verdicts(adjustment: Adjustment) -> list[Block]:
    """First whether the observations agree among themselves, then how they sit on the control."""
    if not (check := check_control(adjustment)):
        return [Paragraph(phrase("control-unseparable"))] if surplus_control(adjustment) else []
    job = adjustment.job
    if check.ratio is None:
        alone = phrase("free-unchecked")
    else:
        code = "free-agree" if check.agree else "free-suspects" if check.suspects else "free-rough"
        alone = phrase(code, ratio=check.ratio, freedom=check.freedom, count=check.suspects)
    ratio = math.sqrt(check.strain / check.constraints)
    tied = [phrase("control-strained" if check.strained else "control-fits", ratio=ratio, freedom=check.constraints)]
    tied = (
        [phrase("control-after-observations")] if check.suspects and not check.agree else [*tied, *_remarks(job, check)]
    )
    blocks: list[Block] = [Paragraph(alone, warning=not check.agree), Paragraph(" ".join(tied), warning=check.strained)]
    if facts := [fact for fit in check.plan for fact in _facts(job, fit, several=len(check.plan) > 1)]:
        blocks.append(Facts(facts))
    if len(check.unplaced):
        blocks.append(Paragraph(phrase("control-unplaced", names=job.points.in_words(check.unplaced)), note=True))
    return blocks


def _remarks(job: Job, check: ControlCheck) -> Iterator[str]:
    if not check.strained:
        return
    found = misfits_of(job, check)
    if check.at_fault == "either":
        yield phrase("control-or-observation")
    elif found.rejected.any():
        yield phrase("control-rejected", names=[job.points.names[point] for point in found.points[found.rejected]])
    for fit in check.plan[:1]:
        off = abs(fit.scaled.similarity.scale - 1)
        if (
            fit.has_scale
            and off > SIGNIFICANT * fit.scaled.angle_sigma
            and fit.scaled.square_sum < fit.shown.square_sum / 4
        ):
            yield phrase("control-by-scale" if fit.scaled.freedom > 0 else "control-by-scale-or-point")


def _facts(job: Job, fit: PlanFit, *, several: bool) -> Iterator[tuple[str, str]]:
    units = job.settings.units
    where = f" ({job.points.in_words(fit.points[:2])})" if several else ""
    scale = f"{(fit.scaled.similarity.scale - 1) * 1e6:+z.1f} ± {fit.scaled.angle_sigma * 1e6:.1f} ppm"
    yield phrase("fit-scale") + where, scale if fit.has_scale else phrase("fit-from-control")
    turn = with_sign(units.size_text(fit.shown.similarity.rotation * units.sense, angular=True))
    rotation = f"{turn} ± {units.small_text(fit.shown.angle_sigma, angular=True)}"
    yield phrase("fit-rotation") + where, rotation if fit.has_north else phrase("fit-from-control")


def misfit_table(job: Job, found: Misfits) -> Table:
    notation = Notation(job.settings.units)
    shifts = job.settings.units.xyz(found.shifts)
    numbers = {
        notation.small_heading(axis): notation.small(shifts[:, at], signed=True)
        for at, axis in enumerate(notation.axes)
    }
    numbers[notation.small_heading(phrase("column-in-plan"))] = notation.small(np.hypot(*shifts[:, :2].T))
    numbers[notation.small_heading(phrase("column-with-scale"))] = notation.small(found.with_scale)
    words = {
        phrase("column-point"): [job.points.names[point] for point in found.points],
        phrase("column-remark"): [phrase("point-misfits") if each else "" for each in found.rejected],
    }
    return table_of(words, numbers, phrase("control-caption"), np.flatnonzero(found.rejected).tolist())


def _picture(job: Job, found: Misfits, places: Floats) -> Block:
    sound, wrong = (
        Symbol("triangle", pen.INK, phrase("key-control")),
        Symbol("square", pen.SUSPECT, phrase("point-misfits")),
    )
    names = [job.points.names[point] for point in found.points]
    vectors = Vectors(
        names, places, found.shifts, [wrong if each else sound for each in found.rejected], found.rejected
    )
    return arrow_picture(vectors, job.settings.units, WIDTH, phrase("control-picture"))
