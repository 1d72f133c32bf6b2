"""Suggests the slip behind a blunder, where undoing that slip makes the numbers fit."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from trigpoint.analysis.blunders.suspects import SIGHTED, Suspect
from trigpoint.engine.solution import Solution
from trigpoint.model.angles import DEGREE, GON, TURN, signed
from trigpoint.model.job import Job
from trigpoint.model.kinds import ANGULAR, HORIZONTAL_ANGLES, LENGTHS, VECTORS, Kind
from trigpoint.model.units import LENGTH_UNITS, Units

FOOT = LENGTH_UNITS["ft"]
NEAR = 6.0
"""Sigmas within which a repaired value fits. It allows for the error of the adjusted value too."""


def cause_of(job: Job, suspect: Suspect, clean: Solution) -> str:
    """A sentence, or nothing where the evidence points nowhere. `clean` is the solution without the suspect."""
    if suspect.point is not None:
        return _control_cause(job, suspect.point, suspect.axes, clean)
    rows = list(suspect.rows)
    if np.isnan(clean.residuals[rows]).any():
        return ""
    causes = _value_causes(job, rows[0], clean) if len(rows) == 1 else iter(())
    return next(causes, "") or _renaming(job, rows, clean) or _shared_cause(job, rows, clean)


def _value_causes(job: Job, row: int, clean: Solution) -> Iterator[str]:
    units, kind, value = job.settings.units, Kind(job.observations.kind[row]), float(job.observations.value[row])
    residual = float(clean.residuals[row])
    near = NEAR * float(clean.sigmas[row]) + 3e-6 * abs(value) * (kind in LENGTHS)
    if abs(residual) < 5 * near:
        return
    for repaired, words in _slips(kind, value, units):
        gap = repaired - value - residual
        if abs(signed(gap) if kind in ANGULAR else gap) < near:
            yield words
    sign = float(job.written_signs()[row])
    for repaired, text in _transposed(kind, value * sign, units):
        if abs(repaired * sign - value - residual) < near:
            yield f"Two digits seem to be swapped: {text} fits."


def _slips(kind: Kind, value: float, units: Units) -> Iterator[tuple[float, str]]:
    """What the value would be, for each common slip."""
    if kind in (Kind.LEVEL, *VECTORS):
        yield -value, "It fits with the opposite sign: it seems to be reversed."
    if kind in HORIZONTAL_ANGLES:
        half = "200 gon" if units.angles == "gon" else "180°"
        yield value + TURN / 2, f"It is {half} off, as from a face II reading or a back bearing."
    if kind == Kind.ANGLE:
        yield -value, "It fits when turned the other way: its back and fore sights seem to be swapped."
    if kind == Kind.ZENITH:
        yield TURN / 4 - value, "It fits as an elevation angle, not a zenith angle."
        yield TURN / 2 - value, "It fits the opposite sight: station and target seem to be swapped."
    if kind in ANGULAR:
        yield value * GON / DEGREE, "It seems to be in gon, read as degrees."
        yield value * DEGREE / GON, "It seems to be in degrees, read as gon."
    else:
        yield value * FOOT, "It seems to be in feet, read as metres."
        yield value / FOOT, "It seems to be in metres, read as feet."


def _transposed(kind: Kind, value: float, units: Units) -> Iterator[tuple[float, str]]:
    """The value as written, with each pair of neighbouring digits swapped."""
    if kind in ANGULAR:
        turns = value // TURN * TURN
        text = replace(units, angles=units.angles.replace("ddd.mmss", "dms")).angle_text(value - turns)
    else:
        turns, text = 0.0, units.length_text(value)
    digits = [at for at, character in enumerate(text) if character.isdigit()]
    for first, second in pairwise(digits):
        swapped = text[:first] + text[second] + text[first + 1 : second] + text[first] + text[second + 1 :]
        if kind in ANGULAR:
            yield (
                turns + sum(float(part) / 60**at for at, part in enumerate(swapped.split("-"))) * units.radians,
                swapped,
            )
        else:
            yield float(swapped) * units.metres, swapped


def _renaming(job: Job, rows: list[int], clean: Solution) -> str:
    """Whether the observations fit another target, far better than chance would have one."""
    network, count = clean.cofactors.network, len(job.points)
    if np.abs(clean.residuals[rows] / clean.sigmas[rows]).max() < 100 * NEAR or (count > 200 and len(rows) == 1):
        return ""
    trial = replace(job.observations.take(np.repeat(rows, count)), target=np.tile(np.arange(count), len(rows)))
    misfits = np.abs(network.evaluate(clean.cofactors.fit.values, trial)[0]).reshape(len(rows), count)
    fitting = np.flatnonzero((misfits < NEAR * clean.sigmas[rows, None]).all(axis=0))
    return f"It fits {job.points.names[fitting[0]]}: the target seems to be misnamed." if len(fitting) == 1 else ""


def _shared_cause(job: Job, rows: list[int], clean: Solution) -> str:
    observations, units = job.observations.take(np.array(rows)), job.settings.units
    residuals, near = clean.residuals[rows], NEAR * clean.sigmas[rows]
    if observations.of(*VECTORS).all() and len(rows) == 3:
        computed = observations.value + residuals
        if (np.abs(computed + observations.value) < near).all():
            return "It fits with the opposite sign: the vector seems to be reversed."
        order = np.argsort(observations.kind)
        if (np.abs(computed[order] - observations.value[order[[1, 0, 2]]]) < near[order]).all():
            return "It fits with north and east swapped."
    if observations.of(*SIGHTED).all() and (zeniths := np.flatnonzero(observations.kind == Kind.ZENITH)).size:
        slopes = clean.cofactors.network.evaluate(clean.cofactors.fit.values, observations)[1].target[:, 2]
        change = -residuals[zeniths[0]] / (slopes[zeniths[0]] or math.nan)
        if 0.02 < abs(change) < 3 and (np.abs(residuals + slopes * change) < near + 0.02 * np.abs(residuals)).all():
            height = units.length_text(observations.target_height[zeniths[0]] + change, 3)
            return f"A wrong target height would do this: {height} {units.lengths} fits."
    return ""


def _control_cause(job: Job, point: int, axes: tuple[int, ...], clean: Solution) -> str:
    units, given, found = job.settings.units, job.points.given[point, axes], clean.coordinates[point, axes]
    if np.isnan(found).any():
        return ""
    near = min(0.5, float(np.linalg.norm(np.nan_to_num(given - found))) / 50)
    swapped = units.north_east_up(units.xyz(job.points.given[point])[[1, 0, 2]])[list(axes)]
    for repaired, words in (
        (swapped, "It fits with north and east swapped."),
        (given * FOOT, "It seems to be in feet, read as metres."),
        (given / FOOT, "It seems to be in metres, read as feet."),
    ):
        if np.linalg.norm(repaired - found) < near:
            return words
    place = ", ".join(units.length_text(value, 3) for value in units.xyz(clean.coordinates[point])[list(axes)])
    return f"The observations put it at {place}."
