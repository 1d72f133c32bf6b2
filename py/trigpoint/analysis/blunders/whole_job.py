"""Slips in the units or axes of a whole job."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trigpoint.analysis.blunders.causes import FOOT
from trigpoint.analysis.blunders.evidence import LINEAR, TRY_EVERY_ONE, in_use, quick_fit
from trigpoint.engine.divergence import robust_errors
from trigpoint.model.angles import DEGREE, GON
from trigpoint.model.job import Job
from trigpoint.model.kinds import ANGULAR, LENGTHS, VECTORS, Kind

SIZED = (*LENGTHS, Kind.LEVEL, *VECTORS)
RESCALINGS = (
    (ANGULAR, GON / DEGREE, "The angles seem to be in gon, read as degrees. Write 'angles gon'."),
    (ANGULAR, DEGREE / GON, "The angles seem to be in degrees, read as gon. Write 'angles deg'."),
    (SIZED, FOOT, "The lengths seem to be in feet and the coordinates in metres. Convert one or the other."),
    (SIZED, 1 / FOOT, "The lengths seem to be in metres and the coordinates in feet. Convert one or the other."),
    ((Kind.LEVEL,), -1.0, "All height differences seem to be reversed: write each as the rise from the first point."),
)
SWAPPED = (
    "North and east seem to be swapped in the coordinates, or the angles run the other way. Check the 'axes' line."
)


def whole_job_cause(job: Job, ratio: float | None) -> str:
    """A slip whose undoing takes away nearly all of a gross misfit, or nothing."""
    for variant, cause in _undone(job):
        square_sum, freedom = quick_fit(variant)
        if freedom > 0 and math.sqrt(square_sum / freedom) < min(30, (ratio or math.inf) / 20):
            return cause
    return ""


def _undone(job: Job) -> Iterator[tuple[Job, str]]:
    observations, points = job.observations, job.points
    angles_agree = _angles_agree(job)
    for kinds, factor, cause in RESCALINGS:
        if (rows := observations.of(*kinds)).any() and not (kinds is ANGULAR and angles_agree):
            values = np.where(rows, observations.value * factor, observations.value)
            yield replace(job, observations=replace(observations, value=values)), cause
    swapped = replace(points, given=points.given[:, [1, 0, 2]], roles=points.roles[:, [1, 0, 2]])
    yield replace(job, points=swapped), SWAPPED


def _angles_agree(job: Job) -> bool:
    """Whether a large, strong network proves its angle unit right. Starting it in a wrong one would take long."""
    network = in_use(job)
    angular = network.observations.of(*ANGULAR)
    if angular.sum() <= TRY_EVERY_ONE or len(network.rows) < 1.5 * len(network.unknowns):
        return False
    return bool((robust_errors(network)[1][angular] < LINEAR).mean() > 0.95)
