"""Warnings about a result that stands, but is worth less than it seems."""

from collections.abc import Iterator

import numpy as np

from trigpoint.analysis.relative import observed_lines
from trigpoint.analysis.results import Adjustment
from trigpoint.engine.weakness import resected, tolerable
from trigpoint.model.arrays import Flags
from trigpoint.model.faults import Fault

SLENDER = 30.0
"""A resection's ellipse longer than this many times its width is near the danger circle."""
VAGUE = 0.01
"""An ellipse longer than this share of the point's longest sight is too large to pass unremarked."""


def cautions(adjustment: Adjustment) -> Iterator[Fault]:
    job, solution, precision = adjustment.job, adjustment.solution, adjustment.precision
    if not solution.degrees_of_freedom:
        yield Fault(
            "There is no redundancy, so nothing is checked, and precision is a priori. Add observations to check."
        )
    elif precision.factor < 0.01:
        yield Fault(
            "The observations fit almost exactly, so the scaled standard deviations are near zero and mean little. "
            "Choose a priori precision to see what the sigmas give."
        )
    slender = resected(solution.cofactors.network) & (precision.ellipses.major > SLENDER * precision.ellipses.minor)
    for flags, message in (
        (
            slender,
            "Near the danger circle, and so weak along it: {}. Measure a distance, or sight a point off the circle.",
        ),
        (
            _vague(adjustment) & ~slender,
            "Very weakly determined, with an ellipse over a hundredth of the sights: {}. Add observations there.",
        ),
    ):
        if len(points := np.flatnonzero(flags)):
            yield job.point_fault(int(points[0]), message.format(job.points.in_words(points)))


def _vague(adjustment: Adjustment) -> Flags:
    """Weak against a neighbour too: the far end of a tunnel has a large ellipse, but nothing wrong with it."""
    network, fit = adjustment.solution.cofactors.network, adjustment.solution.cofactors.fit
    longest = network.sight_range(network.coordinates(fit.values))[1]
    major = adjustment.precision.ellipses.major
    vague = (longest > 0) & (major > VAGUE * longest * adjustment.precision.factor)
    if not vague.any():
        return np.asarray(vague)
    on_ground = fit.weights.sigmas / network.evaluate(fit.values)[1].per_metre()
    limit = tolerable(network, fit.values, on_ground, VAGUE) * adjustment.precision.factor
    lines = observed_lines(adjustment)
    weaker = np.where(np.nan_to_num(major[lines.start]) > np.nan_to_num(major[lines.end]), lines.start, lines.end)
    relative = np.zeros(network.count)
    np.fmax.at(relative, weaker, lines.ellipses.major)
    return np.asarray(vague & (relative > limit))
