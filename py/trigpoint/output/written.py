"""Observations turned back to the user's own names, axes and sense."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from trigpoint.analysis.results import Adjustment
from trigpoint.model.angles import positive
from trigpoint.model.arrays import Floats, Ints
from trigpoint.model.job import Job
from trigpoint.model.kinds import HORIZONTAL_ANGLES

Words = NDArray[Any]


def point_names(job: Job, points: Ints, none: str | None = None) -> Words:
    """The name of each point, and `none` where the index is `NONE`."""
    return np.array([*job.points.names, none], dtype=object)[points]


def kind_names(job: Job) -> Words:
    """What users call the kind of each observation."""
    _, firsts, which = np.unique(job.observations.kind, return_index=True, return_inverse=True)
    return np.array([job.kind_name(row) for row in firsts], dtype=object)[which]


def written_values(job: Job) -> Floats:
    """The value of each observation, in metres or radians."""
    values = job.observations.value * job.written_signs() + 0.0
    return np.where(job.observations.of(*HORIZONTAL_ANGLES), positive(values), values)


def written_residuals(adjustment: Adjustment) -> tuple[Floats, Floats, Floats]:
    """The residual, standardized residual and estimated error of each observation. A planned job has none."""
    solution, reliability = adjustment.solution, adjustment.reliability
    signs = np.nan if solution.planned else adjustment.job.written_signs()
    return solution.residuals * signs + 0.0, reliability.standardized * signs + 0.0, reliability.error * signs + 0.0


def setup_rows(adjustment: Adjustment) -> tuple[Ints, Ints]:
    """The set-ups that have an orientation, and the first observation of each."""
    observations = adjustment.job.observations
    setups, firsts = np.unique(observations.setup, return_index=True)
    oriented = np.isin(setups, np.flatnonzero(np.isfinite(adjustment.solution.orientations)))
    return setups[oriented], firsts[oriented]
