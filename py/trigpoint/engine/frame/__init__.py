"""A job's frame: the space in which its observations are computed from north, east and height.

The equations and their partials are always those of a plane. A curved frame gives each observation the difference
from its exact value as a correction. Exact partials would break the datum: raising a free network by a metre changes
a 6 km distance by 1 mm, so its defect would go unseen, and its normal equations would be nearly singular.

| Frame | For a job with | Allows for |
|---|---|---|
| `Plane` | Neither of the below | One scale, and curvature in zenith angles |
| `Sphere` | `elevation` or `projection` | Each line's own height, and directions reduced to the chord |
| `Earth` | `crs` | Everything, exactly, in geocentric space |
"""

from collections.abc import Callable
from dataclasses import replace
from weakref import WeakKeyDictionary

from trigpoint.engine.frame.cautions import after, before
from trigpoint.engine.frame.plane import Corrections, Plane
from trigpoint.engine.solution import Solution
from trigpoint.model.faults import JobError
from trigpoint.model.job import Job
from trigpoint.model.kinds import BASELINES

__all__ = ["Corrections", "Plane", "frame_of", "framed", "solved_in_frame"]

_FRAMES: WeakKeyDictionary[Job, Plane] = WeakKeyDictionary()


def frame_of(job: Job) -> Plane:
    """The frame of a job that is `framed`, as that of a solution is."""
    if job not in _FRAMES:
        _FRAMES[job] = _new_frame(job)
    return _FRAMES[job]


def _new_frame(job: Job) -> Plane:
    reductions = job.settings.reductions
    if reductions.crs:
        from trigpoint.engine.frame.earth import Earth

        return Earth(job)
    if reductions.projection or reductions.mean_height is not None:
        from trigpoint.engine.frame.sphere import Sphere

        return Sphere(job)
    return Plane(reductions)


def framed(job: Job) -> Job:
    """The job as the engine takes it, row for row: baselines and GNSS positions are along the grid's axes.

    Any other job is returned as it is. Raises `JobError` for one that lacks the grid or the place that it needs.
    """
    reductions = job.settings.reductions
    if not (reductions.crs or reductions.geoid is not None or job.geographic or job.observations.of(*BASELINES).any()):
        return job
    from trigpoint.engine.frame.gnss import on_grid_axes

    return on_grid_axes(job)


def solved_in_frame(job: Job, solve: Callable[[Job], Solution]) -> Solution:
    """What a solver makes of the framed job, with all that there is to say of the frame."""
    said = before(job)
    try:
        solution = solve(framed(job))
        if solution.job.observations.turned.any():
            from trigpoint.engine.frame.gnss import turned_again

            solution = solve(better) if (better := turned_again(solution)) else solution
        return replace(solution, findings=(*solution.findings, *said, *after(solution, frame_of(solution.job))))
    except JobError as error:
        # Coordinates in the wrong zone or order are the likeliest reason for any failure.
        if outside := [each for each in said if each.code == "outside-grid-area"]:
            raise error.with_faults([*error.faults, *outside]) from None
        raise
