"""Directions typed in both faces, as a field book has them."""

import math
from dataclasses import replace

import numpy as np

from trigpoint.model.angles import DEGREE, positive, signed
from trigpoint.model.job import Job
from trigpoint.model.kinds import Kind

COLLIMATION = DEGREE / 2
"""Far more than two faces ever differ by, and far less than a wrong target does."""


def in_one_face(job: Job) -> Job:
    """Turn each direction that lies half a circle from its set-up's first reading of the same target."""
    each = job.observations
    rows = np.flatnonzero(each.of(Kind.DIRECTION))
    sights = each.setup[rows].astype(np.int64) * len(job.points) + each.target[rows]
    _, first, which = np.unique(sights, return_index=True, return_inverse=True)
    apart = np.nan_to_num(each.value[rows] - each.value[rows[first[which]]])
    turned = rows[np.abs(signed(apart)) > math.pi - COLLIMATION]
    if not len(turned):
        return job
    value = each.value.copy()
    value[turned] = positive(value[turned] + math.pi)
    return replace(job, observations=replace(each, value=value))
