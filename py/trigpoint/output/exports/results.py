"""What every export of coordinates needs to know."""

import numpy as np

from trigpoint.analysis.results import Adjustment
from trigpoint.model.arrays import Flags
from trigpoint.model.faults import counted, listed
from trigpoint.output.roles import point_roles


def with_results(adjustment: Adjustment) -> Flags:
    """The points that were adjusted or are control. The guessed places of the others must not leave the program."""
    return np.asarray(np.isfinite(adjustment.solution.coordinates).any(axis=1))


def roles(adjustment: Adjustment) -> list[str]:
    """Each point is control, datum, new, a side shot or loose."""
    named = point_roles(adjustment.solution)
    return [
        "side shot" if aside and role == "new" else role
        for role, aside in zip(named, adjustment.side_shots, strict=True)
    ]


def cautions(adjustment: Adjustment) -> tuple[str, ...]:
    """What a bare list of coordinates does not show, and its user must know."""
    names, solution = adjustment.job.points.names, adjustment.solution
    found = []
    if missing := [names[point] for point in np.flatnonzero(~with_results(adjustment))]:
        found.append(f"Not written, for lack of a result: {counted(len(missing), 'point')} ({listed(missing)}).")
    if solution.planned:
        found.append("The job is only planned: these are its rough coordinates.")
    elif solution.datum.defects:
        found.append(f"The network is free in {listed(solution.datum.defects)}: no control ties that down.")
    if adjustment.status == "failed":
        found.append("The adjustment failed its tests. Read the report before these results are used.")
    return tuple(found)
