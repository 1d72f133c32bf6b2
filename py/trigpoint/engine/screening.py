"""Refuses observations and points that can mean nothing, whichever format they came from."""

from collections.abc import Iterator

import numpy as np

from trigpoint.engine.network import fixed_coordinates
from trigpoint.model.angles import TURN
from trigpoint.model.arrays import Flags, Floats
from trigpoint.model.faults import Fault, JobError
from trigpoint.model.job import NONE, Job, Observations
from trigpoint.model.kinds import COORDINATES, HORIZONTAL_ANGLES, LENGTHS, Kind

COINCIDENT = 1e-4
"""Metres in plan within which two points have no bearing between them."""
FARTHEST = 1e9
"""Metres. Beyond this a coordinate's rounding passes a tenth of a micrometre."""
SIGMA_RANGE = 1e-14, 1e9


def screen(job: Job) -> None:
    """Raise a `JobError` with every such fault."""
    if not len(job.observations):
        raise JobError(
            "There are no observations to adjust. Add some, such as a station with directions and distances."
        )
    if faults := [*_observation_faults(job), *_point_faults(job)]:
        raise JobError(sorted(faults, key=lambda fault: (fault.file, fault.line)))


def _observation_faults(job: Job) -> Iterator[Fault]:
    observations = job.observations
    station, target, back, value = observations.station, observations.target, observations.back, observations.value
    repeated = ((station == target) & ~observations.of(*COORDINATES)) | (back == station) | (back == target)
    sizes = np.abs([value, observations.instrument_height, observations.target_height, observations.length])
    control = np.where(fixed_coordinates(job), job.points.given, np.nan)
    rules = (
        (repeated, "names the same point twice. Correct one of the names."),
        (observations.sigma <= 0, "has a sigma that is zero or negative. Give a positive one, or none."),
        (
            (observations.sigma > 0) & ((observations.sigma < SIGMA_RANGE[0]) | (observations.sigma > SIGMA_RANGE[1])),
            "has a sigma beyond all reason. Check its unit.",
        ),
        (observations.of(*LENGTHS) & (value <= 0), "is zero or negative. Correct it, or switch it off."),
        (observations.length < 0, "has a negative length. Correct it."),
        ((sizes > FARTHEST).any(axis=0), "has a value too large for any survey. Check its digits."),
        (observations.of(Kind.ZENITH) & ((value < 0) | (value > TURN)), "is not a zenith angle: straight up is 0."),
        (observations.of(Kind.DIRECTION) & (observations.setup == NONE), "belongs to no station. Put one above it."),
        (coincident(observations, control) & ~repeated, COINCIDENT_ADVICE),
    )
    for broken, advice in rules:
        for row in np.flatnonzero(broken & ~observations.excluded).tolist():
            yield job.fault(row, f"The {job.describe(row)} {advice}")


COINCIDENT_ADVICE = (
    "joins points at the same place, so it has no direction. "
    "Check their names and coordinates, and remove any that are only placeholders."
)


def coincident(observations: Observations, coordinates: Floats) -> Flags:
    """The observations that need a bearing between two points at one place."""
    ahead, behind = (
        np.linalg.norm((coordinates[end] - coordinates[observations.station])[:, :2], axis=1) < COINCIDENT
        for end in (observations.target, observations.back)
    )
    needs_bearing = observations.of(*HORIZONTAL_ANGLES, Kind.DISTANCE)
    return np.asarray(needs_bearing & (ahead | (behind & (observations.back != NONE))))


def _point_faults(job: Job) -> Iterator[Fault]:
    points = job.points
    rules = (
        (fixed_coordinates(job) & np.isnan(points.given), "is fixed in a coordinate that is not given. Give it."),
        (np.abs(points.given) > FARTHEST, "has a coordinate too large for any survey. Check its digits."),
    )
    for broken, advice in rules:
        for point in np.flatnonzero(broken.any(axis=1)).tolist():
            yield job.point_fault(point, f"Point {points.names[point]} {advice}")
