"""Angle arithmetic. Angles are radians, and bearings run clockwise from north."""

import math
from typing import TypeVar

import numpy as np

from trigpoint.model.arrays import Floats

TURN = 2 * math.pi
DEGREE = TURN / 360
GON = TURN / 400
MIL = TURN / 6400
ARC_SECOND = DEGREE / 3600
CC = GON / 10_000

Angle = TypeVar("Angle", float, Floats)


def signed(angle: Angle) -> Angle:
    """The same angle within half a turn of zero.

    >>> round(signed(359 * DEGREE) / DEGREE, 9)
    -1.0
    """
    # Taking off whole turns leaves a small angle untouched; shifting by half a turn would round it.
    if isinstance(angle, np.ndarray):  # its `//` works out the remainder too, at twenty times the cost
        return np.asarray(angle - TURN * np.floor((angle + math.pi) / TURN))
    return angle - TURN * ((angle + math.pi) // TURN)


def positive(angle: Angle, period: float = TURN) -> Angle:
    """The same angle in [0, period).

    >>> positive(-1e-20)
    0.0
    """
    # One remainder rounds a tiny negative angle up to the period itself.
    return angle % period % period


def sexagesimal(angle: float, decimals: int) -> tuple[str, int, int, str]:
    """Sign, degrees, minutes and written seconds, rounded as a whole so that 60 never appears.

    >>> sexagesimal(-0.49999999 * DEGREE, 1)
    ('-', 0, 30, '00.0')
    """
    steps = 10**decimals
    total = round(abs(angle) / ARC_SECOND * steps)
    minutes, seconds = divmod(total, 60 * steps)
    width = 3 + decimals if decimals else 2
    sign = "-" if angle < 0 and total else ""
    return sign, minutes // 60, minutes % 60, f"{seconds / steps:0{width}.{decimals}f}"
