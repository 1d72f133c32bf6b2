"""What a GNSS receiver recorded of a point."""

import math
from dataclasses import dataclass

import numpy as np

from trigpoint.model.arrays import Floats

Triple = tuple[float, float, float]
UNKNOWN: Triple = (math.nan, math.nan, math.nan)


@dataclass(eq=False)
class Fix:
    """One occupation, by a rover or a base. NaN marks what was not recorded."""

    name: str
    line: int
    position: Triple = UNKNOWN
    """Latitude, longitude and ellipsoidal height of the antenna."""
    antenna: float = 0.0
    """Its height above the mark."""
    place: Triple = UNKNOWN
    """North, east and up of the mark, as the collector computed them."""
    base: "Fix | None" = None
    deltas: Triple = UNKNOWN
    """Geocentric, from the base's antenna to this one."""
    covariance: Floats | None = None
    precision: tuple[float, float] = (math.nan, math.nan)
    """In plan, as a root mean square distance, and in height."""
    fixed: bool = True
    """Its ambiguities were resolved. A float solution may be decimetres out, whatever precision it claims."""
    is_base: bool = False
    description: str = ""

    @property
    def mark(self) -> Triple:
        return self.position[0], self.position[1], self.position[2] - self.antenna

    def set_covariance(self, covariance: Floats) -> None:
        """Receivers write zeros, or too few digits, where they have none. The stated precision then serves."""
        sizes = np.linalg.eigvalsh(covariance)
        # Its axes must be within 1 : 1000 of each other, and the longest between 0.01 mm and 1 km.
        self.covariance = covariance if 1e-6 * sizes[-1] < sizes[0] and 1e-10 < sizes[-1] < 1e6 else None
