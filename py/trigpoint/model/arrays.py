"""Names for the array types used throughout, and small helpers for them."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import count
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Texts = NDArray[np.object_]
Item = TypeVar("Item", bound=Hashable)


def numbered(items: Sequence[Item]) -> tuple[list[Item], Ints]:
    """The distinct items in order of appearance, and which of them each item is.

    >>> distinct, which = numbered(["b", "a", "b"])
    >>> distinct, which.tolist()
    (['b', 'a'], [0, 1, 0])
    """
    numbers: dict[Item, int] = defaultdict(count().__next__)
    which = np.fromiter(map(numbers.__getitem__, items), np.intp, len(items))
    return list(numbers), which


def any_in_row(values: Flags | Floats) -> Flags:
    """Which rows hold anything that is true or not zero, such as which points have a free coordinate."""
    if values.ndim == 2 and values.shape[1] == 3:  # NumPy is twenty times slower along so short an axis
        return np.asarray(np.logical_or(np.logical_or(values[:, 0], values[:, 1]), values[:, 2]))
    return np.asarray(values.any(axis=tuple(range(1, values.ndim))))


def pair_keys(one: Ints, other: Ints, count: int = 1 << 32) -> Ints:
    """One number for each pair of points, whichever comes first. `divmod` by `count` gives the two back.

    It has 64 bits, where the browser's own integers have 32.

    >>> pair_keys(np.array([2, 7]), np.array([7, 2]), 10).tolist()
    [27, 27]
    """
    return np.asarray(np.minimum(one, other).astype(np.int64) * count + np.maximum(one, other))
