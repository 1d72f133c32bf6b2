"""Distance, bearing and height difference between two points, with their precision and a tolerance."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from trigpoint.analysis.ellipses import ellipses_of
from trigpoint.analysis.quantiles import multiplier
from trigpoint.analysis.results import Adjustment, Ellipses
from trigpoint.engine.datum import UNSEEN
from trigpoint.engine.frame import frame_of
from trigpoint.engine.reductions import scales_lengths
from trigpoint.model.angles import positive
from trigpoint.model.arrays import Flags, Floats, Ints, pair_keys
from trigpoint.model.faults import JobError, finding
from trigpoint.model.job import NONE
from trigpoint.model.kinds import IN_HEIGHT, IN_PLAN

TOLERANCE_CONFIDENCE = 0.95
"""Tolerances such as ALTA/NSPS's are stated at 95 %, whatever confidence the job uses elsewhere."""


@dataclass(frozen=True, eq=False)
class Between:
    """A row for each pair of points; NaN for what does not apply to it. Sigmas are scaled like all others."""

    start: Ints
    end: Ints
    distance: Floats
    """In the plane of the coordinates."""
    distance_sigma: Floats
    ground_distance: Floats
    """Horizontal, at the mean height of its ends. Only for named pairs, in a job that reduces its lengths."""
    bearing: Floats
    bearing_sigma: Floats
    rise: Floats
    rise_sigma: Floats
    ellipses: Ellipses
    """The standard relative ellipses."""
    major_95: Floats
    allowed: Floats
    """What the job's relative tolerance allows for `major_95`; NaN without one."""
    failed: Flags


def between(adjustment: Adjustment, pairs: Sequence[tuple[str, str]]) -> Between:
    """For any pairs of named points. Raises `JobError` for a name that is not in the job."""
    points = adjustment.job.points
    for name in (name for pair in pairs for name in pair if name not in points.index):
        like = get_close_matches(name, points.names, 1)
        raise JobError(finding("between-point-misspelt" if like else "between-point-unknown", points=[name], like=like))
    ends = np.array([[points.index[name] for name in pair] for pair in pairs], dtype=np.intp).reshape(-1, 2)
    blocks = [adjustment.solution.cofactors.of_points(pair) for pair in ends]
    unrelated = _unrelated(adjustment, ends) if len(ends) else False
    found = _between(adjustment, ends, _of_difference(np.array(blocks).reshape(-1, 6, 6)), unrelated)
    if not len(ends) or not scales_lengths(adjustment.job.settings.reductions):
        return found
    scales = frame_of(adjustment.job).line_scales(adjustment.solution.coordinates, found.start, found.end)
    return replace(found, ground_distance=found.distance / scales)


def _unrelated(adjustment: Adjustment, ends: Ints) -> Flags:
    """For each pair and axis, whether one point lies in a free part and the other outside it."""
    network, defect = adjustment.solution.cofactors.network, adjustment.solution.cofactors.defect
    moves = network.coordinates(network.spread(np.abs(defect.basis).max(axis=1, initial=0))) > UNSEEN
    moves[:, :2] = moves[:, :2].any(axis=1, keepdims=True)
    parts = np.column_stack([defect.parts.plan, defect.parts.plan, defect.parts.height])
    return np.asarray((parts[ends[:, 0]] != parts[ends[:, 1]]) & moves[ends].any(axis=1))


def observed_lines(adjustment: Adjustment) -> Between:
    """For every pair that an observation joins: in plan, in height or both, as it is observed."""
    cofactors = adjustment.solution.cofactors
    observations = cofactors.network.observations
    behind = observations.back != NONE
    first = np.append(observations.station, observations.station[behind])
    second = np.append(observations.target, observations.back[behind])
    real = first != second
    keys = pair_keys(first, second)[real]
    _, earliest, line = np.unique(keys, return_index=True, return_inverse=True)
    ends = np.column_stack([first[real][earliest], second[real][earliest]])
    covariances = np.full((len(ends), 3, 3), np.nan)
    for axes, kinds in ((np.array([0, 1]), IN_PLAN), (np.array([2]), IN_HEIGHT)):
        of_kind = observations.of(*kinds)
        lines = np.unique(line[np.append(of_kind, of_kind[behind])[real]])
        parameters = (3 * ends[lines, :, None] + axes).reshape(len(lines), 2 * len(axes))
        covariances[np.ix_(lines, axes, axes)] = _of_difference(cofactors.near(parameters))
    order = np.argsort(earliest)
    return _between(adjustment, ends[order], covariances[order])


def _of_difference(blocks: Floats) -> Floats:
    """The covariance of the second half of each block's coordinates less the first half."""
    half = blocks.shape[1] // 2
    return blocks[:, :half, :half] + blocks[:, half:, half:] - blocks[:, :half, half:] - blocks[:, half:, :half]


def _between(adjustment: Adjustment, ends: Ints, covariances: Floats, unrelated: Flags | bool = False) -> Between:
    solution, settings = adjustment.solution, adjustment.job.settings
    north, east, rise = np.where(
        unrelated, np.nan, solution.coordinates[ends[:, 1]] - solution.coordinates[ends[:, 0]]
    ).T
    covariances = covariances * adjustment.precision.factor**2
    covariances[np.isnan(north + east), :2, :2] = covariances[np.isnan(rise), 2, 2] = np.nan
    distance = np.hypot(north, east)
    length = np.where(distance > 0, distance, np.nan)

    def sigma_along(by_north: Floats, by_east: Floats) -> Floats:
        unit = np.column_stack([by_north, by_east]) / length[:, None]
        return np.asarray(np.sqrt(np.maximum(np.einsum("ki,kij,kj->k", unit, covariances[:, :2, :2], unit), 0)))

    ellipses = ellipses_of(covariances)
    estimated = adjustment.sigma_ratio is not None and not settings.a_priori
    major = ellipses.major * multiplier(TOLERANCE_CONFIDENCE, 2, solution.degrees_of_freedom if estimated else None)
    tolerance = settings.relative_tolerance
    allowed = np.where(np.isnan(major), np.nan, tolerance.at(distance) if tolerance else np.nan)
    return Between(
        start=ends[:, 0],
        end=ends[:, 1],
        distance=distance,
        distance_sigma=sigma_along(north, east),
        ground_distance=np.full(len(ends), np.nan),
        bearing=positive(np.arctan2(east / length, north / length)),
        bearing_sigma=sigma_along(-east, north) / length,
        rise=rise,
        rise_sigma=np.sqrt(np.maximum(covariances[:, 2, 2], 0)),
        ellipses=ellipses,
        major_95=major,
        allowed=allowed,
        failed=major > allowed,
    )
