"""Adjusts a job and judges the result."""

import math

import numpy as np

from trigpoint.analysis.precision import precision_of
from trigpoint.analysis.quantiles import chi_square
from trigpoint.analysis.reliability import reliability_of
from trigpoint.analysis.results import Adjustment, GlobalTest, Precision, Reliability
from trigpoint.analysis.verdict import judged
from trigpoint.engine.solution import Solution
from trigpoint.engine.solve import Progress, solve
from trigpoint.engine.weakness import resected
from trigpoint.model.arrays import Flags
from trigpoint.model.faults import Fault, listed
from trigpoint.model.job import Job
from trigpoint.model.kinds import Kind

SLENDER = 30.0
"""A resection's ellipse longer than this many times its width is near the danger circle."""
VAGUE = 0.01
"""An ellipse longer than this share of the point's longest sight is too large to pass unremarked."""


def adjust(job: Job, progress: Progress | None = None) -> Adjustment:
    """Solve a job and compute its precision, tests and reliability. Raises `JobError`."""
    solution = solve(job, progress)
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
    warnings = (*solution.warnings, *_cautions(solution, ratio, precision))
    return judged(Adjustment(solution, ratio, test, precision, reliability, side_shots, "", "", warnings))


def _side_shots(solution: Solution, reliability: Reliability) -> Flags:
    observations = solution.cofactors.network.observations
    count, target = len(solution.coordinates), observations.target
    polar = observations.of(Kind.DIRECTION, Kind.ANGLE, Kind.AZIMUTH, Kind.DISTANCE, Kind.SLOPE, Kind.ZENITH)
    some_station = np.zeros(count, dtype=np.intp)
    some_station[target] = observations.station
    more = ~polar | ~reliability.unchecked[solution.used] | (observations.station != some_station[target])
    needed = np.zeros(count + 1, dtype=bool)
    needed[observations.station] = needed[observations.back] = needed[target[more]] = True
    return np.asarray(solution.adjusted[:, :2].all(axis=1) & ~needed[:-1])


def _cautions(solution: Solution, ratio: float | None, precision: Precision) -> list[Fault]:
    job, network = solution.job, solution.cofactors.network
    found = []
    if not solution.degrees_of_freedom:
        message = "There is no redundancy, so nothing is checked, and precision is a priori. Add observations to check."
        found.append(Fault(message))
    elif ratio is not None and precision.factor < 0.01:
        message = (
            "The observations fit almost exactly, so the scaled standard deviations are near zero and mean little."
        )
        found.append(Fault(f"{message} Choose a priori precision to see what the sigmas give."))
    major, minor = precision.ellipses.major, precision.ellipses.minor
    slender = resected(network) & (major > SLENDER * minor)
    longest = network.sight_range(solution.coordinates)[1]
    vague = ~slender & (longest > 0) & (major > VAGUE * longest * precision.factor)
    for flags, message in (
        (
            slender,
            "Near the danger circle, and so weak along it: {}. Measure a distance, or sight a point off the circle.",
        ),
        (vague, "Very weakly determined, with an ellipse over a hundredth of the sights: {}. Add observations there."),
    ):
        if len(points := np.flatnonzero(flags)):
            found.append(
                job.point_fault(int(points[0]), message.format(listed([job.points.names[point] for point in points])))
            )
    return found
