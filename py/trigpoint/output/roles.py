"""What part each point plays in an adjustment."""

import numpy as np

from trigpoint.engine.solution import Solution
from trigpoint.model.arrays import Flags
from trigpoint.model.job import Role
from trigpoint.model.kinds import COORDINATES


def observed_axes(solution: Solution) -> Flags:
    """Which of north, east and up of each point are used as observations."""
    observations = solution.job.observations
    observed = np.zeros(solution.coordinates.shape, dtype=bool)
    for axis, kind in enumerate(COORDINATES):
        observed[observations.target[observations.of(kind) & solution.used], axis] = True
    return observed


def control_axes(solution: Solution) -> Flags:
    """Which of north, east and up of each point are control: fixed, held or weighted."""
    given = np.isin(solution.job.points.roles, (Role.FIXED, Role.HELD)) | observed_axes(solution)
    return np.asarray(given & np.isfinite(solution.coordinates))


def point_roles(solution: Solution, *, in_height: bool = False) -> list[str]:
    """Each point is control, datum, new or loose. One that is adjusted in plan goes by that, unless asked."""
    counts = np.isfinite(solution.coordinates)
    if in_height:
        counts[:, :2] = False
    else:
        counts[:, 2] &= ~solution.adjusted[:, :2].any(axis=1)
    control = (control_axes(solution) & counts).any(axis=1)
    datum = ((solution.job.points.roles == Role.DATUM) & counts).any(axis=1) & bool(solution.datum.defects)
    return list(np.select([~counts.any(axis=1), control, datum], ["loose", "control", "datum"], "new").tolist())
