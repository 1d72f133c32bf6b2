"""Whole columns of numbers as text, digit for digit as `numbers.py` writes them one by one."""

from collections.abc import Callable

import numpy as np

from trigpoint.formats.numbers import format_angles, format_lengths
from trigpoint.model.arrays import Flags, Floats, Texts
from trigpoint.model.units import ANGLE_UNITS

FEW = 200
"""Fewer numbers than this are sooner written one by one."""


def length_texts(lengths: Floats) -> Texts:
    """As `format_lengths`."""
    texts, small = np.empty(len(lengths), dtype=object), np.abs(lengths) < 1e6
    for rows, most in ((small, 8), (~small, 7)):
        texts[rows] = _texts(lengths[rows], 1.0, 3, most, format_lengths)
    return texts


def angle_texts(angles: Floats, unit: str) -> Texts:
    """As `format_angles`."""
    if unit in ("dms", "ddd.mmss"):
        return np.array(format_angles(angles.tolist(), unit), dtype=object)
    return _texts(angles, ANGLE_UNITS[unit], 4, 10, lambda some: format_angles(some, unit))


def _texts(values: Floats, unit: float, fewest: int, most: int, singly: Callable[[list[float]], list[str]]) -> Texts:
    """Rounded to `most` decimals, of which zeros at the end are dropped down to `fewest`."""
    texts = np.empty(len(values), dtype=object)
    scaled = np.fmin(np.abs(values / unit), 1e9) * 10.0**most
    # Below 1e15 the product is right to 1/16, so it rounds as the number itself does unless it is near a half.
    sure = (scaled < 1e15) & (np.abs(scaled - np.rint(scaled)) < 0.4) & (len(values) >= FEW)
    texts[~sure] = singly(values[~sure].tolist())
    if sure.any():
        texts[sure] = _digits(np.rint(scaled[sure]), values[sure] < 0, fewest, most)
    return texts


def _digits(counts: Floats, negative: Flags, fewest: int, most: int) -> list[str]:
    """From counts of the last decimal. Each is a row of characters, with blanks for the zeros that are not written."""
    width = max(len(str(int(counts.max()))), most + 1)
    characters = np.full((width + 3, len(counts)), ord(" "), dtype=np.uint8)  # with the sign, the point and a blank
    characters[-most - 2] = ord(".")
    sign, begun = negative & (counts > 0), np.zeros(len(counts), dtype=bool)
    for place in range(width + 1):
        higher = np.floor(counts / 10)
        digit = (counts - 10 * higher).astype(np.uint8)
        begun |= (digit > 0) | (place >= most - fewest)
        written = begun & ((counts > 0) | (place <= most))
        row = characters[-2 - place - (place >= most)]
        np.copyto(row, digit + ord("0"), where=written)
        if place > most:
            row[sign & ~written] = ord("-")
            sign &= written
        counts = higher
    return characters.T.tobytes().decode("ascii").split()
