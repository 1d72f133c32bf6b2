"""Refuses observations and points that can mean nothing, whichever format they came from."""

from collections.abc import Iterator

import numpy as np

from trigpoint.engine.equations import sight_lengths
from trigpoint.engine.network import fixed_coordinates
from trigpoint.model.angles import TURN
from trigpoint.model.arrays import Flags, Floats
from trigpoint.model.faults import Edit, Fault, JobError, finding, remedy
from trigpoint.model.job import NONE, Job, Observations
from trigpoint.model.kinds import COORDINATES, HORIZONTAL_ANGLES, LENGTHS, Kind

COINCIDENT = 1e-4
"""Metres in plan within which two points have no bearing between them."""
FARTHEST = 1e9
"""Metres. Beyond this a coordinate's rounding passes a tenth of a micrometre."""
SIGMA_RANGE = 1e-14, 1e9
"""Below this a sigma is finer than the rounding of its own value."""


def screen(job: Job) -> None:
    """Raise a `JobError` with every such fault."""
    if not len(job.observations):
        raise JobError(finding("no-observations"))
    if faults := [*_observation_faults(job), *_point_faults(job)]:
        raise JobError(sorted(faults, key=lambda fault: (fault.file, fault.line)))


def _observation_faults(job: Job) -> Iterator[Fault]:
    observations = job.observations
    station, target, back, value = observations.station, observations.target, observations.back, observations.value
    repeated = ((station == target) & ~observations.of(*COORDINATES)) | (back == station) | (back == target)
    sizes = np.abs([value, observations.instrument_height, observations.target_height, observations.length])
    control = np.where(fixed_coordinates(job), job.points.given, np.nan)
    beyond_reason = (observations.sigma < SIGMA_RANGE[0]) | (observations.sigma > SIGMA_RANGE[1])
    rules = {
        "same-point-twice": repeated,
        "sigma-not-positive": observations.sigma <= 0,
        "sigma-beyond-reason": (observations.sigma > 0) & beyond_reason,
        "length-not-positive": observations.of(*LENGTHS) & (value <= 0),
        "line-length-negative": observations.length < 0,
        "observation-too-large": (sizes > FARTHEST).any(axis=0),
        "zenith-out-of-range": observations.of(Kind.ZENITH) & ((value < 0) | (value > TURN)),
        "direction-without-setup": observations.of(Kind.DIRECTION) & (observations.setup == NONE),
        "points-coincide": coincident(observations, control) & ~repeated,
    }
    for code, broken in rules.items():
        for row in np.flatnonzero(broken & ~observations.excluded).tolist():
            yield refusal(job, row, code)


def refusal(job: Job, row: int, code: str, **blanks: object) -> Fault:
    """A fault in one observation, which switching it off would mend."""
    off = remedy("switch-observation-off", Edit("off", rows=(int(row),)))
    return job.fault(row, code, observation=job.describe(row), remedies=[off], **blanks)


def coincident(observations: Observations, coordinates: Floats) -> Flags:
    """The observations that need a bearing between two points at one place."""
    together, angles = sight_lengths(observations, coordinates) < COINCIDENT, np.flatnonzero(observations.back != NONE)
    arms = (coordinates[observations.back[angles]] - coordinates[observations.station[angles]]).T
    together[angles] |= np.hypot(arms[0], arms[1]) < COINCIDENT
    return np.asarray(together & observations.of(*HORIZONTAL_ANGLES, Kind.DISTANCE))


def _point_faults(job: Job) -> Iterator[Fault]:
    points = job.points
    rules = {
        "fixed-coordinate-missing": fixed_coordinates(job) & np.isnan(points.given),
        "coordinate-too-large": np.abs(points.given) > FARTHEST,
    }
    for code, broken in rules.items():
        for point in np.flatnonzero(broken.any(axis=1)).tolist():
            yield job.point_fault(point, code)
