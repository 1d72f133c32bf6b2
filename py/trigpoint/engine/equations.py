"""The observation equations. A kind gives computed values and partials, and knows nothing of the solver."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from trigpoint.engine.reductions import bend, grid_factor
from trigpoint.model.angles import TURN, signed
from trigpoint.model.arrays import Floats, Ints
from trigpoint.model.job import Observations
from trigpoint.model.kinds import ANGULAR, COORDINATES, RAISED, VECTORS, Kind
from trigpoint.model.settings import Reductions

BATCH = 20_000
"""Rows evaluated at a time, so that the intermediate columns stay small and in the processor's cache."""

TOUCHING = 1e-9
"""Metres added under a root, so that points which pass through each other while iterating divide safely."""


@dataclass(frozen=True, eq=False)
class Linear:
    """Computed values, and their partials by the north, east and up of each point involved.

    A direction's value is the bearing: its set-up's orientation is not yet taken off.
    """

    computed: Floats
    station: Floats
    target: Floats
    back: Floats

    def per_metre(self) -> Floats:
        """The most that each value changes when its target moves a metre; 1 for a sight of no length."""
        rates = np.sqrt(np.einsum("ij,ij->i", self.target, self.target))
        return np.where(rates > 0, rates, 1.0)


@dataclass(frozen=True, eq=False)
class Sights:
    """Lines from instrument to target, all of one kind."""

    north: Floats
    east: Floats
    up: Floats
    grid: Floats
    bend: float

    @property
    def flat(self) -> Floats:
        """The length in the plane of the coordinates."""
        return np.asarray(np.sqrt(self.north**2 + self.east**2 + TOUCHING**2))


Equation = tuple[Floats, tuple[Floats | float, Floats | float, Floats | float]]
"""The value, and its partials by the target's north, east and up."""


def _bearing(sights: Sights) -> Equation:
    square = sights.flat**2
    return np.arctan2(sights.east, sights.north), (-sights.east / square, sights.north / square, 0.0)


def _distance(sights: Sights) -> Equation:
    flat = sights.flat
    return flat / sights.grid, (sights.north / flat / sights.grid, sights.east / flat / sights.grid, 0.0)


def _slope(sights: Sights) -> Equation:
    slope = np.hypot(sights.flat / sights.grid, sights.up)
    along = 1 / (slope * sights.grid**2)
    return slope, (sights.north * along, sights.east * along, sights.up / slope)


def _zenith(sights: Sights) -> Equation:
    ground = sights.flat / sights.grid
    square = ground**2 + sights.up**2
    along = (sights.up / square + sights.bend) / (ground * sights.grid**2)
    zenith = np.arctan2(ground, sights.up) + sights.bend * ground
    return zenith, (sights.north * along, sights.east * along, -ground / square)


def _difference(axis: int, sights: Sights) -> Equation:
    return (sights.north, sights.east, sights.up)[axis], (float(axis == 0), float(axis == 1), float(axis == 2))


EQUATIONS: dict[Kind, Callable[[Sights], Equation]] = {
    Kind.DIRECTION: _bearing,
    Kind.ANGLE: _bearing,
    Kind.AZIMUTH: _bearing,
    Kind.DISTANCE: _distance,
    Kind.SLOPE: _slope,
    Kind.ZENITH: _zenith,
    Kind.LEVEL: partial(_difference, 2),
    **{kind: partial(_difference, axis) for kinds in (VECTORS, COORDINATES) for axis, kind in enumerate(kinds)},
}


def _by_kind(observations: Observations) -> Iterator[tuple[Kind, Ints]]:
    for kind in map(Kind, np.flatnonzero(np.bincount(observations.kind)).tolist()):
        rows = np.flatnonzero(observations.kind == kind)
        for first in range(0, len(rows), BATCH):
            yield kind, rows[first : first + BATCH]


def linearise(
    observations: Observations, coordinates: Floats, reductions: Reductions, stretch: Floats | None = None
) -> Linear:
    """Evaluate every observation in a plane. One that needs a NaN coordinate is NaN.

    `stretch` multiplies each row's grid factor. For a job's own values, ask its frame: `frame_of(job).linearise`.
    """
    count = len(observations)
    linear = Linear(np.empty(count), np.zeros((count, 3)), np.zeros((count, 3)), np.zeros((count, 3)))
    for kind, rows in _by_kind(observations):
        start, end = (coordinates.take(each[rows], axis=0) for each in (observations.station, observations.target))
        north, east, up = end.T if kind in COORDINATES else (end - start).T
        if kind in RAISED:
            up = up + observations.target_height[rows] - observations.instrument_height[rows]
        grid = grid_factor(reductions, (start[:, 1] + end[:, 1]) / 2) * (1.0 if stretch is None else stretch[rows])
        linear.computed[rows], partials = EQUATIONS[kind](Sights(north, east, up, grid, bend(reductions)))
        for axis in range(3):
            linear.target[rows, axis] = partials[axis]
        if kind == Kind.ANGLE:
            north, east, up = (coordinates[observations.back[rows]] - start).T
            behind, (by_north, by_east, _) = _bearing(Sights(north, east, up, grid, 0.0))
            linear.computed[rows] -= behind
            linear.back[rows, 0], linear.back[rows, 1] = -by_north, -by_east
        if kind == Kind.ZENITH:
            second_face = rows[observations.value[rows] > TURN / 2]
            linear.computed[second_face] = TURN - linear.computed[second_face]
            linear.target[second_face] *= -1
    np.negative(np.add(linear.target, linear.back, out=linear.station), out=linear.station)
    linear.station[observations.of(*COORDINATES)] = 0
    return linear


def misclosures(observations: Observations, computed: Floats) -> Floats:
    """Computed minus observed, angles within half a turn."""
    difference = computed - observations.value
    angular = observations.of(*ANGULAR) & np.isfinite(difference)
    return np.where(angular, signed(np.where(angular, difference, 0.0)), difference)


def sight_lengths(observations: Observations, coordinates: Floats) -> Floats:
    """The length in plan from each station to its target."""
    north, east = (axis[observations.target] - axis[observations.station] for axis in coordinates.T[:2])
    with np.errstate(over="ignore"):  # `hypot` would not overflow, but takes five times as long
        return np.asarray(np.sqrt(north**2 + east**2))
