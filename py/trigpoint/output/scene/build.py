"""From an adjustment to its scene."""

from dataclasses import replace
from itertools import repeat
from typing import TypeVar

import numpy as np

from trigpoint.analysis.relative import observed_lines
from trigpoint.analysis.results import Adjustment
from trigpoint.engine.solution import Solution
from trigpoint.model.arrays import Flags, Floats, Ints, pair_keys
from trigpoint.model.job import NONE, Observations
from trigpoint.model.kinds import COORDINATES, IN_PLAN, Kind
from trigpoint.model.names import turning_points
from trigpoint.output.notation import round_down
from trigpoint.output.pairs import asked_pairs
from trigpoint.output.roles import point_roles
from trigpoint.output.scene import marks

Marks = TypeVar("Marks")

MOST_ARROWS = 200
"""For one motion. More would show nothing new."""
MOST_RELATIVE = 5000
"""With more observed lines, only those that fail the tolerance get their relative ellipse."""
MANY_TURNING = 12
"""Fewer turning points than this crowd nothing."""
SMALLEST_ERROR = 1e-9
"""Metres. Anything less is the rounding of an exact fit."""


def build_scene(adjustment: Adjustment) -> marks.Scene:
    """Everything that a plan of the adjustment can show."""
    observations = adjustment.job.observations
    lines, line_of = _lines(adjustment, np.ones(len(observations), dtype=bool))
    places = _places(adjustment.solution)
    in_plan = (observations.of(*IN_PLAN) & ~observations.excluded).any()
    schematic = not in_plan and not _all_drawn(places, lines)
    if schematic:
        places = _diagram(len(places), np.arange(len(places)), lines)
    return _scene(adjustment, places, lines, line_of, schematic)


def levelling_diagram(adjustment: Adjustment, plan: marks.Scene) -> marks.Scene | None:
    """The levelling alone, where the plan must leave some of it out for want of places."""
    lines, line_of = _lines(adjustment, adjustment.job.observations.of(Kind.LEVEL))
    if _all_drawn(np.column_stack((plan.points.north, plan.points.east)), lines):
        return None
    places = _diagram(len(plan.points.name), np.union1d(lines.start, lines.end), lines)
    scene = _scene(adjustment, places, lines, line_of, schematic=True)
    level = np.zeros(len(scene.shifts.point))
    in_plan = {name: getattr(scene, name) for name in ("ellipses", "relative", "motions", "alternatives")}
    return replace(
        scene,
        magnification=_magnification(places, lines, scene.bars.sigma),
        points=replace(scene.points, symbol=tuple(point_roles(adjustment.solution, in_height=True))),
        shifts=replace(scene.shifts, north=level, east=level),
        **{name: _only(each, slice(0)) for name, each in in_plan.items()},
    )


def _only(columns: Marks, rows: Flags | slice) -> Marks:
    return type(columns)(**{name: values[rows] for name, values in vars(columns).items()})


def _all_drawn(places: Floats, lines: marks.LineMarks) -> bool:
    return bool(np.isfinite(places[[lines.start, lines.end], 0]).all())


def _diagram(count: int, points: Ints, lines: marks.LineMarks) -> Floats:
    """Schematic places for these points, which are in order and take in the ends of all the lines."""
    from trigpoint.output.scene.schematic import schematic_layout

    places = np.full((count, 2), np.nan)
    places[points] = schematic_layout(len(points), *np.searchsorted(points, [lines.start, lines.end]))
    return places


def _scene(
    adjustment: Adjustment, places: Floats, lines: marks.LineMarks, line_of: Ints, schematic: bool
) -> marks.Scene:
    solution, precision, job = adjustment.solution, adjustment.precision, adjustment.job
    placed = np.isfinite(places[:, 0])
    drawn = placed[lines.start] & placed[lines.end]
    ellipses = precision.ellipses
    with_ellipse = np.flatnonzero(placed & np.isfinite(ellipses.major))
    with_bar = np.flatnonzero(placed & solution.adjusted[:, 2] & np.isfinite(precision.sigmas[:, 2]))
    lines = _only(lines, drawn)
    errors = ellipses.major[with_ellipse] if len(with_ellipse) else precision.sigmas[with_bar, 2]
    return marks.Scene(
        schematic,
        job.settings.confidence,
        precision.ellipse_multiplier,
        precision.interval_multiplier,
        _magnification(places, lines, errors),
        _points(adjustment, places),
        lines,
        np.append(np.where(drawn, np.cumsum(drawn) - 1, NONE), NONE)[line_of],
        marks.EllipseMarks(with_ellipse, *(values[with_ellipse] for values in vars(ellipses).values())),
        marks.BarMarks(with_bar, precision.sigmas[with_bar, 2]),
        _shifts(solution, placed),
        _relative(adjustment, placed, len(lines.start)),
        _motions(solution, placed),
        _alternatives(solution),
    )


def _places(solution: Solution) -> Floats:
    """The adjusted place of each point, or else the best guess."""
    places = solution.coordinates[:, :2].copy()

    def guess(points: Ints, guessed: Floats) -> None:
        wanted = np.isnan(places[points]).any(axis=1)
        places[points[wanted]] = guessed[wanted, :2]

    for omission in solution.omissions:
        for motion in omission.motions:
            guess(motion.points, motion.places)
    guess(np.arange(len(places)), solution.job.points.given)
    places[np.isnan(places).any(axis=1)] = np.nan
    return places


def _points(adjustment: Adjustment, places: Floats) -> marks.PointMarks:
    solution, job = adjustment.solution, adjustment.job
    suspect = np.zeros(len(job.points), dtype=bool)
    suspect[job.observations.target[job.observations.of(*COORDINATES) & adjustment.reliability.suspect]] = True
    north, east = places.T
    roles = tuple(point_roles(solution))
    heights = solution.coordinates[:, 2]
    names, turning = job.points.names, turning_points(job)
    descriptions = tuple(map(job.descriptions.get, names, repeat("")))
    return marks.PointMarks(
        names,
        descriptions,
        north,
        east,
        heights,
        roles,
        adjustment.side_shots,
        suspect,
        turning & (turning.sum() >= MANY_TURNING),
    )


def _sights(observations: Observations, wanted: Flags) -> tuple[Ints, Ints, Ints]:
    """The row, station and target of each wanted sight. An angle has two, and an observed coordinate none."""
    turned = np.flatnonzero(observations.back != NONE)
    rows = np.concatenate((np.arange(len(observations)), turned))
    start, end = observations.station[rows], np.concatenate((observations.target, observations.back[turned]))
    apart = (start != end) & wanted[rows]
    return rows[apart], start[apart], end[apart]


def _lines(adjustment: Adjustment, wanted: Flags) -> tuple[marks.LineMarks, Ints]:
    """The lines of these observations, and the line of each observation."""
    rows, start, end = _sights(adjustment.job.observations, wanted)
    suspect, used = adjustment.reliability.suspect, adjustment.solution.used
    pair = pair_keys(start, end)
    order = np.lexsort((rows, ~used[rows], ~suspect[rows], pair))
    begins = np.diff(pair[order], prepend=-1) != 0
    line = np.empty_like(order)
    line[order] = np.cumsum(begins) - 1
    line_of = np.full(len(used), NONE, dtype=np.intp)
    to_target = end == adjustment.job.observations.target[rows]
    line_of[rows[to_target]] = line[to_target]
    checks = np.bincount(line, (used & ~adjustment.reliability.unchecked)[rows])
    first = order[begins]
    rows, start, end = rows[first], start[first], end[first]
    side_shot = adjustment.side_shots[start] | adjustment.side_shots[end]
    return marks.LineMarks(start, end, rows, suspect[rows], ~used[rows], used[rows] & (checks == 0), side_shot), line_of


def _magnification(places: Floats, lines: marks.LineMarks, errors: Floats) -> float:
    errors, placed = errors[errors > SMALLEST_ERROR], places[np.isfinite(places[:, 0])]
    if not len(errors):
        return 1.0
    extent = float(np.ptp(placed, axis=0).max()) or 1.0
    lengths = np.hypot(*(places[lines.start] - places[lines.end]).T)
    spacing = float(np.median(lengths)) if len(lengths) else extent
    # By a large error and not the largest, so that one wild ellipse does not shrink the rest to dots.
    return round_down(min(0.25 * (spacing or extent), 0.1 * extent) / float(np.quantile(errors, 0.9)))


def _shifts(solution: Solution, placed: Flags) -> marks.ShiftMarks:
    shifts = np.where(solution.adjusted, np.nan_to_num(solution.coordinates - solution.job.points.given), 0.0)
    moved = np.flatnonzero(placed & shifts.any(axis=1) & (not solution.planned))
    return marks.ShiftMarks(moved, *shifts[moved].T)


def _relative(adjustment: Adjustment, placed: Flags, lines: int) -> marks.RelativeMarks:
    asked = asked_pairs(adjustment)
    parts = [(asked, np.ones(len(asked.start), dtype=bool), True)]
    few = lines <= MOST_RELATIVE
    if np.isfinite(adjustment.precision.ellipses.major).any() and (few or adjustment.job.settings.relative_tolerance):
        observed = observed_lines(adjustment)
        fresh = ~np.isin(pair_keys(observed.start, observed.end), pair_keys(asked.start, asked.end))
        parts.append((observed, fresh & (observed.failed | few), False))
    columns = []
    for pairs, wanted, named in parts:
        rows = wanted & placed[pairs.start] & placed[pairs.end] & (pairs.ellipses.major > 0)
        values = pairs.start, pairs.end, *vars(pairs.ellipses).values(), np.full(len(rows), named), pairs.failed
        columns.append([each[rows] for each in values])
    return marks.RelativeMarks(*map(np.concatenate, zip(*columns, strict=True)))


def _motions(solution: Solution, placed: Flags) -> marks.MotionMarks:
    # Only of points that were left out. A free datum moves every point alike, which the verdict says in a word.
    motions = [motion for omission in solution.omissions for motion in omission.motions]
    rows = [np.zeros((0, 5))]
    for number, motion in enumerate(motions):
        moving = np.flatnonzero(placed[motion.points] & (np.abs(motion.shifts) > 1e-3).any(axis=1))
        moving = moving[:: 1 + len(moving) // MOST_ARROWS]
        shifts = np.nan_to_num(motion.shifts[moving])
        rows.append(np.column_stack((np.full(len(moving), number), motion.points[moving], shifts)))
    table = np.concatenate(rows).T
    return marks.MotionMarks(table[0].astype(np.intp), table[1].astype(np.intp), *table[2:])


def _alternatives(solution: Solution) -> marks.AlternativeMarks:
    rows = [
        (number, choice, point, north, east)
        for number, omission in enumerate(solution.omissions)
        for choice, places in enumerate(omission.alternatives)
        for point, (north, east) in zip(omission.points, places[:, :2], strict=True)
        if np.isfinite(north + east)
    ]
    table = np.array(rows, dtype=float).reshape(-1, 5).T
    number, choice, point = table[:3].astype(np.intp)
    return marks.AlternativeMarks(number, choice, point, *table[3:])
