"""Error ellipses from covariances."""

import math

import numpy as np

from trigpoint.analysis.results import Ellipses
from trigpoint.model.angles import positive
from trigpoint.model.arrays import Floats


def ellipses_of(covariances: Floats) -> Ellipses:
    """The standard ellipses of a stack of north-east covariance matrices.

    >>> ellipses = ellipses_of(np.array([[[1.0, 0.0], [0.0, 4.0]]]))
    >>> ellipses.major, ellipses.minor, np.degrees(ellipses.bearing)
    (array([2.]), array([1.]), array([90.]))
    """
    north, east, both = covariances[:, 0, 0], covariances[:, 1, 1], covariances[:, 0, 1]
    mean, spread = (north + east) / 2, np.hypot((north - east) / 2, both)
    major, minor = np.sqrt(np.maximum(mean + spread, 0)), np.sqrt(np.maximum(mean - spread, 0))
    return Ellipses(major, minor, positive(np.arctan2(2 * both, north - east) / 2, math.pi))
