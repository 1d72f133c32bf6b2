"""Critical values. They come from `scipy.special`, since `scipy.stats` takes seconds to load in a browser."""

import math

from scipy.special import chdtri, fdtri, ndtri, stdtrit

POWER = 0.8


def normal(risk: float) -> float:
    """Two-sided.

    >>> round(normal(0.05), 3)
    1.96
    """
    return -float(ndtri(risk / 2))


def chi_square(risk: float, freedom: int) -> float:
    """The value exceeded with this probability.

    >>> round(chi_square(0.05, 8), 3)
    15.507
    """
    return float(chdtri(freedom, risk))


def tau(risk: float, freedom: int) -> float:
    """Pope's τ, two-sided. With one degree of freedom every τ is 1, and nothing can exceed it.

    >>> round(tau(0.05, 8), 3)
    1.885
    """
    if freedom < 2:
        return 1.0
    student = float(stdtrit(freedom - 1, risk / 2))
    return math.sqrt(freedom * student**2 / (freedom - 1 + student**2))


def multiplier(confidence: float, dimensions: int, freedom: int | None) -> float:
    """From a standard interval or ellipse to a confidence one; `freedom` is that of an estimated sigma.

    >>> round(multiplier(0.95, 2, None), 3), round(multiplier(0.95, 2, 8), 3)
    (2.448, 2.986)
    """
    if freedom is None:
        return math.sqrt(chi_square(1 - confidence, dimensions))
    return math.sqrt(dimensions * float(fdtri(dimensions, freedom, confidence)))


def risk_of_each(risk: float, tests: int) -> float:
    """Šidák's level for each of many tests, so that the chance of any false alarm is at most `risk`."""
    return -math.expm1(math.log1p(-risk) / max(tests, 1))


def detectable_shift(risk: float) -> float:
    """Baarda's δ₀: the mean of w at which a test of this level fires with probability `POWER`.

    >>> round(detectable_shift(0.001), 2)
    4.13
    """
    return normal(risk) + float(ndtri(POWER))
