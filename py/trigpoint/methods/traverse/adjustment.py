"""Four ways to close a traverse: Förstner's and Eggert's condition equations, and the compass and transit rules."""

import math
from dataclasses import dataclass

import numpy as np

from trigpoint.methods.traverse.traverse import Run, Traverse, accumulated, bearing_of, run, turned
from trigpoint.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class Conditions:
    """The conditions that a traverse must close across (a) and along (b) its chord."""

    bearing: float
    """Of the chord, φ. A loop has none, and takes north."""
    centre: Floats
    """The origin of l and q: the centroid, or else an end that is not oriented."""
    offsets: Floats
    """l and q of each station."""
    steps: Floats
    """Δl and Δq of each side."""
    longitudinal: float
    transverse: float
    aa: float
    ab: float
    bb: float

    @property
    def chord(self) -> float:
        return float(self.steps[:, 0].sum())


@dataclass(frozen=True, eq=False)
class Closed:
    """What one method makes of a traverse."""

    corrections: Floats
    """To each side's differences of north and east."""
    stations: Floats


@dataclass(frozen=True, eq=False)
class Rigorous(Closed):
    correlates: tuple[float, float]
    """Of the transverse and the longitudinal condition."""
    scale: float
    """dm, where true length = measured × (1 + dm); zero for Eggert."""
    angles: Floats
    """v, beyond the spread of the angular misclosure."""
    sides: Floats
    """λ."""
    stretches: Floats
    """h = λ/s."""
    swings: Floats
    """g, the correction to each side's bearing."""


def conditions_of(traverse: Traverse, provisional: Run, misclosure: Floats) -> Conditions:
    variances = traverse.angle_variances
    bearing = 0.0 if traverse.is_loop else bearing_of(provisional.chord)
    # A missing angle is one of infinite variance, which draws the weighted centroid to its station.
    if traverse.by_azimuths:
        centre = provisional.stations.mean(axis=0)
    elif traverse.opening and traverse.closing:
        centre = np.average(provisional.stations, axis=0, weights=variances)
    else:
        centre = provisional.stations[-1 if traverse.opening else 0]
    offsets, steps = turned(provisional.stations - centre, bearing), turned(provisional.differences, bearing)
    along, across = offsets.T
    step_along, step_across = steps.T
    relative = traverse.side_variances / traverse.sides**2
    longitudinal, transverse = turned(misclosure, bearing).tolist()
    # An angle's error swings all that follows it, and an azimuth's only its own side.
    own = traverse.azimuth_variances
    aa = float(step_across**2 @ relative + along**2 @ variances + step_along**2 @ own)
    ab = float(step_along * step_across @ (relative - own) - along * across @ variances)
    bb = float(step_along**2 @ relative + across**2 @ variances + step_across**2 @ own)
    return Conditions(bearing, centre, offsets, steps, longitudinal, transverse, aa, ab, bb)


def _oriented(traverse: Traverse) -> bool:
    """Without any orientation the traverse is turned onto its chord, and has no transverse condition."""
    return bool(traverse.opening or traverse.closing)


def forstner(traverse: Traverse, provisional: Run, conditions: Conditions) -> Rigorous:
    """With an unknown scale error, which takes up the longitudinal condition."""
    correlate = conditions.transverse / conditions.aa if _oriented(traverse) else 0.0
    scale = (conditions.longitudinal - conditions.ab * correlate) / conditions.chord
    return _corrected(traverse, provisional, conditions, (correlate, 0.0), scale)


def scale_sigma(traverse: Traverse, conditions: Conditions) -> float:
    """The a priori standard deviation of Förstner's dm."""
    explained = conditions.ab**2 / conditions.aa if _oriented(traverse) else 0.0
    return math.sqrt(max(conditions.bb - explained, 0.0)) / conditions.chord


def eggert(traverse: Traverse, provisional: Run, conditions: Conditions) -> Rigorous:
    """With random errors alone."""
    if _oriented(traverse):
        normals = [[conditions.aa, conditions.ab], [conditions.ab, conditions.bb]]
        across, along = np.linalg.solve(normals, [conditions.transverse, conditions.longitudinal]).tolist()
    else:
        across, along = 0.0, conditions.longitudinal / conditions.bb
    return _corrected(traverse, provisional, conditions, (across, along), 0.0)


def _corrected(
    traverse: Traverse, provisional: Run, conditions: Conditions, correlates: tuple[float, float], scale: float
) -> Rigorous:
    across, along = correlates
    angles = traverse.angle_variances * (conditions.offsets @ [-across, along])
    sides = traverse.side_variances * (conditions.steps @ [along, across]) / traverse.sides
    stretches, swings = sides / traverse.sides, np.cumsum(angles)[:-1]
    swings = swings + traverse.azimuth_variances * (conditions.steps @ [across, -along])
    if not _oriented(traverse):
        drift = stretches @ conditions.steps[:, 1] + swings @ conditions.steps[:, 0]
        swings = swings - drift / conditions.chord
    elif not traverse.opening:
        swings = swings - angles.sum()
    north, east = provisional.differences.T
    growth = stretches + scale
    corrections = np.column_stack([growth * north - swings * east, growth * east + swings * north])
    stations = accumulated(traverse.start, provisional.differences + corrections)
    return Rigorous(corrections, stations, correlates, scale, angles, sides, stretches, swings)


def by_rule(traverse: Traverse, end: Floats, *, transit: bool) -> Closed:
    """Share out the misclosure by length (compass rule), or each component by its own differences (transit rule)."""
    differences = run(traverse, equally=True).differences
    shares = np.column_stack([traverse.sides, traverse.sides])
    if transit:
        # A traverse that runs exactly along one axis has nothing to share by on the other.
        spans = np.abs(differences)
        shares = np.where(spans.sum(axis=0) > 1e-9 * traverse.length, spans, shares)
    corrections = (end - traverse.start - differences.sum(axis=0)) * shares / shares.sum(axis=0)
    return Closed(corrections, accumulated(traverse.start, differences + corrections))
