"""Adjusts a job and judges the result."""

import math

import numpy as np

from trigpoint.analysis.precision import precision_of
from trigpoint.analysis.quantiles import chi_square
from trigpoint.analysis.reliability import reliability_of
from trigpoint.analysis.results import Adjustment, GlobalTest, Precision, Reliability
from trigpoint.engine.solution import Solution
from trigpoint.engine.solve import Progress, solve
from trigpoint.engine.weakness import resected
from trigpoint.model.arrays import Flags
from trigpoint.model.faults import Fault, counted, listed
from trigpoint.model.job import Job
from trigpoint.model.kinds import Kind

SLENDER = 30.0
"""A resection's ellipse longer than this many times its width is near the danger circle."""
VAGUE = 0.01
"""So is an ellipse longer than this share of the point's longest sight too large to pass unremarked."""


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
    status, headline = _judged(solution, ratio, test, reliability)
    verdict = " ".join([headline, *_particulars(solution, precision, side_shots)])
    warnings = (*solution.warnings, *_cautions(solution, ratio, precision))
    return Adjustment(solution, ratio, test, precision, reliability, side_shots, status, verdict, warnings)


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


def _judged(
    solution: Solution, ratio: float | None, test: GlobalTest | None, reliability: Reliability
) -> tuple[str, str]:
    if solution.planned:
        return "planned", "Planned: precision is predicted."
    if ratio is None or test is None:
        return "unchecked", "Unchecked: with no redundancy, a blunder would not show."
    suspects = int(reliability.suspect.sum())
    suspected = counted(suspects, "suspect observation")
    if ratio > test.upper:
        also = f", with {suspected}" if suspects else ""
        return "failed", f"Failed: residuals are {ratio:,.1f} times their sigmas{also}."
    if suspects:
        return "failed", f"Failed: {suspected}."
    if ratio < test.lower:
        return "passed", f"Fits better than its sigmas suggest (ratio {ratio:.2f})."
    return "passed", "Passed."


def _particulars(solution: Solution, precision: Precision, side_shots: Flags) -> list[str]:
    job, freedom = solution.job, solution.degrees_of_freedom
    words = [f"{freedom} degree{'' if freedom == 1 else 's'} of freedom."]
    sizes = np.fmax(precision.ellipses.major, np.where(solution.adjusted[:, 2], precision.sigmas[:, 2], np.nan))
    if np.isfinite(sizes[~side_shots]).any():
        sizes[side_shots] = np.nan
    if np.isfinite(sizes).any():
        weakest = int(np.nanargmax(sizes))
        words.append(f"Weakest point {job.points.names[weakest]}, {job.settings.units.small_text(sizes[weakest])}.")
    if solution.datum.defects:
        words.append(f"Free in {listed(list(dict.fromkeys(solution.datum.defects)))}.")
    if left_out := {point for omission in solution.omissions for point in omission.points.tolist()}:
        words.append(f"{counted(len(left_out), 'point')} left out.")
    return words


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
