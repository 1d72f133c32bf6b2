"""The statistics of a solution."""

import math
from dataclasses import replace

import numpy as np

from trigpoint.analysis.precision import precision_of
from trigpoint.analysis.quantiles import chi_square
from trigpoint.analysis.reliability import reliability_of
from trigpoint.analysis.results import Adjustment, GlobalTest, Reliability
from trigpoint.engine.solution import Solution
from trigpoint.engine.solve import Progress, solve
from trigpoint.model.arrays import Flags
from trigpoint.model.job import Job
from trigpoint.model.kinds import SIGHTS


def assess(job: Job, progress: Progress | None = None, *, settled: bool = False) -> Adjustment:
    """Solve a job and compute its precision, tests and reliability, with no verdict. Raises `JobError`."""
    solution = solve(job, progress, settled=settled)
    freedom = solution.degrees_of_freedom
    ratio = math.sqrt(solution.square_sum / freedom) if freedom and not solution.planned else None
    test = None
    if ratio is not None:
        risk = 1 - job.settings.confidence
        lower, upper = (math.sqrt(chi_square(tail, freedom) / freedom) for tail in (1 - risk / 2, risk / 2))
        test = GlobalTest(lower, upper, lower <= ratio <= upper)
    precision = precision_of(solution, ratio)
    reliability = reliability_of(solution, ratio, precision.factor)
    side_shots = _side_shots(solution, reliability)
    return Adjustment(solution, ratio, test, precision, reliability, side_shots, "", "", solution.findings)


def restarted(adjustment: Adjustment) -> Job:
    """Its job, starting from the result and without what was left out. That keeps the same of any mirror images."""
    solution = adjustment.solution
    points = solution.job.points
    points = replace(points, given=np.where(solution.adjusted, solution.coordinates, points.given))
    return replace(solution.job.excluding(~solution.used), points=points)


def _side_shots(solution: Solution, reliability: Reliability) -> Flags:
    observations = solution.cofactors.network.observations
    count, target = len(solution.coordinates), observations.target
    polar = observations.of(*SIGHTS)
    some_station = np.zeros(count, dtype=np.intp)
    some_station[target] = observations.station
    more = ~polar | ~reliability.unchecked[solution.used] | (observations.station != some_station[target])
    needed = np.zeros(count + 1, dtype=bool)
    needed[observations.station] = needed[observations.back] = needed[target[more]] = True
    return np.asarray(solution.adjusted[:, :2].all(axis=1) & ~needed[:-1])
