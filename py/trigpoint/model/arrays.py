"""Names for the array types used throughout."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]


def any_in_row(values: Flags | Floats) -> Flags:
    """Which rows hold anything that is true or not zero, such as which points have a free coordinate."""
    return np.asarray(values.any(axis=tuple(range(1, values.ndim))))
