"""Upper tails of the normal, χ², Student and Fisher distributions, and their inverse.

SciPy has these, but loading its special functions would add an eighth to the page's start-up.
The continued fractions are 8.9.2 and 8.17.22 of NIST's DLMF; the tests compare them with SciPy.
"""

import math
from collections.abc import Callable, Iterator
from itertools import count

PRECISION = 1e-15


def normal_tails(value: float) -> float:
    """The chance of a size above this, on either side."""
    return math.erfc(value / math.sqrt(2))


def chi_square_tail(value: float, freedom: int) -> float:
    """The chance of a χ² above this."""
    shape, half = freedom / 2, value / 2
    front = math.exp(shape * math.log(half) - half - math.lgamma(shape))
    if half > shape + 1:
        steps = ((-step * (step - shape), half + 2 * step + 1 - shape) for step in count(1))
        return front / _continued(half + 1 - shape, steps)
    total = term = 1 / shape
    while term > PRECISION * total:
        shape += 1
        term *= half / shape
        total += term
    return 1 - front * total


def student_tails(value: float, freedom: int) -> float:
    """The chance of a t of a size above this, on either side."""
    return fisher_tail(value**2, 1, freedom)


def fisher_tail(value: float, first: int, second: int) -> float:
    """The chance of an F above this, with so many degrees of freedom above and below the line."""
    a, b, share, rest = (
        second / 2,
        first / 2,
        second / (second + first * value),
        first * value / (second + first * value),
    )
    front = math.exp(a * math.log(share) + b * math.log(rest) + math.lgamma(a + b) - math.lgamma(a) - math.lgamma(b))
    if share < (a + 1) / (a + b + 2):
        return front / (a * _continued(1.0, _beta_steps(a, b, share)))
    return 1 - front / (b * _continued(1.0, _beta_steps(b, a, rest)))


def _beta_steps(a: float, b: float, share: float) -> Iterator[tuple[float, float]]:
    for step in count():
        if step:
            yield step * (b - step) * share / ((a + 2 * step - 1) * (a + 2 * step)), 1.0
        yield -(a + step) * (a + b + step) * share / ((a + 2 * step) * (a + 2 * step + 1)), 1.0


def _continued(first: float, steps: Iterator[tuple[float, float]]) -> float:
    """first + a₁/(b₁ + a₂/(b₂ + …)), by Lentz's method."""
    value, above, below = first, first, 0.0
    for numerator, denominator in steps:
        above, below = denominator + numerator / above, 1 / (denominator + numerator * below)
        value *= above * below
        if abs(above * below - 1) < 4 * PRECISION:
            break
    return value


def exceeded_with(risk: float, tail: Callable[[float], float]) -> float:
    """The positive value at which a falling tail equals the risk.

    The bracket is halved on a logarithmic scale until it is narrow, and then cut where the tail's chord meets the
    risk. That is the Illinois method: an end that stays twice has its height halved, so that both close in.
    """
    low, high, above, below, moved = 1e-30, 1e30, 1.0, -risk, 0
    while high > low * (1 + 1e-13):
        middle = math.sqrt(low * high)
        narrow = high < 2 * low and above - below < min(risk, 1 - risk)
        if narrow and low < (cut := low + (high - low) * above / (above - below)) < high:
            middle = cut
        excess = tail(middle) - risk
        if abs(excess) <= 1e-13 * min(risk, 1 - risk):
            return middle
        if excess > 0:
            low, above, below, moved = middle, excess, below / (1 + (narrow and moved > 0)), 1
        else:
            high, below, above, moved = middle, excess, above / (1 + (narrow and moved < 0)), -1
    return high
