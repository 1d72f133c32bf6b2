"""Critical values."""

import math
from functools import lru_cache, partial

from trigpoint.analysis.distributions import chi_square_tail, exceeded_with, fisher_tail, normal_tails, student_tails

POWER = 0.8


@lru_cache
def normal(risk: float) -> float:
    """Two-sided.

    >>> round(normal(0.05), 3)
    1.96
    """
    return exceeded_with(risk, normal_tails)


@lru_cache
def chi_square(risk: float, freedom: int) -> float:
    """The value exceeded with this probability.

    >>> round(chi_square(0.05, 8), 3)
    15.507
    """
    return exceeded_with(risk, partial(chi_square_tail, freedom=freedom))


@lru_cache
def student(risk: float, freedom: int) -> float:
    """Two-sided.

    >>> round(student(0.05, 8), 3)
    2.306
    """
    return exceeded_with(risk, partial(student_tails, freedom=freedom))


def tau(risk: float, freedom: int) -> float:
    """Pope's τ, two-sided. With one degree of freedom every τ is 1, and nothing can exceed it.

    >>> round(tau(0.05, 8), 3)
    1.885
    """
    if freedom < 2:
        return 1.0
    square = student(risk, freedom - 1) ** 2
    return math.sqrt(freedom * square / (freedom - 1 + square))


def multiplier(confidence: float, dimensions: int, freedom: int | None) -> float:
    """From a standard interval or ellipse (1 or 2 dimensions) to a confidence one.

    `freedom` is that of an estimated sigma.

    >>> round(multiplier(0.95, 2, None), 3), round(multiplier(0.95, 2, 8), 3)
    (2.448, 2.986)
    """
    if freedom is None:
        return math.sqrt(chi_square(1 - confidence, dimensions))
    if dimensions == 1:
        return student(1 - confidence, freedom)
    return math.sqrt(freedom * math.expm1(-2 * math.log1p(-confidence) / freedom))


@lru_cache(maxsize=1024)
def critical_square(risk: float, dimensions: int, freedom: int | None) -> float:
    """What a sum of so many squares exceeds with this probability: χ², or m × F where the sigma is estimated.

    >>> round(critical_square(0.05, 3, None), 3), round(critical_square(0.05, 3, 10) / 3, 3)
    (7.815, 3.708)
    """
    if freedom is None:
        return chi_square(risk, dimensions)
    return dimensions * exceeded_with(risk, partial(fisher_tail, first=dimensions, second=freedom))


@lru_cache
def detectable_square(risk: float, dimensions: int, freedom: int | None) -> float:
    """The non-centrality λ at which such a sum exceeds its critical value with probability `POWER`.

    Its tail is a Poisson mixture of central ones. Baarda's nomogram has 17.07 for one dimension at 0.1 %.

    >>> round(detectable_square(0.001, 1, None), 2)
    17.07
    """
    critical = critical_square(risk, dimensions, freedom)

    def power(size: float) -> float:
        mean, total, found = size / 2, 0.0, 0.0
        spread = math.sqrt(mean)
        # The weights are smooth, so two terms to a standard deviation give the sum.
        for count in range(max(int(mean - 6 * spread), 0), int(mean + 6 * spread) + 8, max(int(spread / 2), 1)):
            weight, wider = math.exp(count * math.log(mean) - mean - math.lgamma(count + 1)), dimensions + 2 * count
            tail = (
                chi_square_tail(critical, wider) if freedom is None else fisher_tail(critical / wider, wider, freedom)
            )
            total, found = total + weight, found + weight * tail
        return found / total

    # The power is nearly straight in √λ here, so secants from the normal approximation settle in a few steps.
    old, new = math.sqrt(critical) + 0.5, math.sqrt(critical) + 1.0
    before = power(old**2)
    while abs(new - old) > 1e-6 * new:
        now = power(new**2)
        old, new, before = new, new + (POWER - now) * (new - old) / (now - before), now
    return new**2


def risk_of_each(risk: float, tests: int) -> float:
    """Šidák's level for each of many tests, so that the chance of any false alarm is at most `risk`."""
    return -math.expm1(math.log1p(-risk) / max(tests, 1))


def detectable_shift(risk: float) -> float:
    """Baarda's δ₀: the mean of w at which a test of this level fires with probability `POWER`.

    >>> round(detectable_shift(0.001), 2)
    4.13
    """
    return normal(risk) + normal(2 * (1 - POWER))
