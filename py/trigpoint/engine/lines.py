"""Lines between two points, whichever way they were sighted, and those that give a height but no place.

A zenith angle with a length gives a height difference wherever its ends may lie. Where the plan cannot
be had, such a line gets its horizontal length, its span, as an unknown of its own, and binds heights alone.
"""

import numpy as np

from trigpoint.engine.graphs import components
from trigpoint.model.arrays import Flags, Floats, Ints, pair_keys
from trigpoint.model.job import NONE, Observations
from trigpoint.model.kinds import COORDINATES, IN_PLAN, LENGTHS, Kind


def line_numbers(observations: Observations) -> Ints:
    """For each observation a number from 0, the same for all between the same two points."""
    return np.asarray(np.unique(pair_keys(observations.station, observations.target), return_inverse=True)[1])


def on_same_line(lines: Ints, rows: Flags, values: Floats) -> Floats:
    """For each observation, the value of the first of these rows on its line; NaN where there is none."""
    found = np.full(len(lines), np.nan)
    found[lines[rows][::-1]] = values[rows][::-1]
    return found[lines]


def trigonometric(observations: Observations, among: Flags | None = None) -> Flags:
    """The zenith angles and lengths on lines that have both."""
    zenith, length = observations.of(Kind.ZENITH), observations.of(*LENGTHS)
    if among is not None:
        zenith, length = zenith & among, length & among
    if not zenith.any():
        return zenith
    lines = line_numbers(observations)
    return np.asarray((zenith | length) & (np.bincount(lines, zenith) * np.bincount(lines, length) > 0)[lines])


def measured_spans(observations: Observations) -> Floats:
    """The horizontal length of each observation's line, as far as it was measured; NaN elsewhere."""
    lines, value, usable = line_numbers(observations), observations.value, observations.usable
    flat, slope, zenith = (
        on_same_line(lines, usable & observations.of(kind), value) for kind in (Kind.DISTANCE, Kind.SLOPE, Kind.ZENITH)
    )
    return np.where(np.isnan(flat), slope * np.abs(np.sin(zenith)), flat)


def heighting(observations: Observations, given: Floats, fixed: Flags) -> Flags:
    """The rows of parts that were measured for their heights alone.

    Such a part has only trigonometric lines, too few to check a plan, and no rough coordinates to ask for one.
    """
    count, (station, target) = len(given), (observations.station, observations.target)
    in_plan = observations.of(*IN_PLAN)
    sights = in_plan & ~observations.of(*COORDINATES)
    aimed = np.zeros(count + 1, dtype=bool)
    others = sights & ~observations.of(Kind.ZENITH, *LENGTHS)
    aimed[station[others]] = aimed[target[others]] = aimed[observations.back] = True
    if not (observations.of(Kind.ZENITH) & ~aimed[station] & ~aimed[target]).any():
        return np.zeros(len(observations), dtype=bool)
    known = fixed[:, :2].all(axis=1) | observations.observed_axes(count)[:, 0]
    # Lines between known points are checks in plan, and say nothing of the others.
    sights &= ~(known[station] & known[target]) | (observations.back != NONE)
    part = components(count, station[sights], target[sights])
    spoilt = np.bincount(part, aimed[:-1] | (~known & np.isfinite(given[:, :2]).any(axis=1)))
    spoilt += np.bincount(part[station], sights & ~trigonometric(observations), len(spoilt))
    firsts = np.flatnonzero(sights)[np.unique(line_numbers(observations)[sights], return_index=True)[1]]
    # A plan has two unknowns for each new point, less three for a free datum or one for a single known point.
    unknowns = 2 * np.bincount(part, ~known) - np.maximum(3 - 2 * np.bincount(part, known), 0)
    unchecked = np.bincount(part[station[firsts]], minlength=len(spoilt)) <= unknowns
    return np.asarray(sights & (unchecked & (spoilt == 0))[part[station]])
