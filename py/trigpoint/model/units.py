"""A job's own units and axes, and their conversion to and from metres, radians and north-east-up."""

from dataclasses import dataclass

import numpy as np

from trigpoint.model.angles import ARC_SECOND, CC, DEGREE, GON, MIL, sexagesimal
from trigpoint.model.arrays import Floats

ANGLE_UNITS = {"dms": DEGREE, "deg": DEGREE, "ddd.mmss": DEGREE, "gon": GON, "mil": MIL}
LENGTH_UNITS = {"m": 1.0, "ft": 0.3048, "usft": 1200 / 3937}
COMPASS = {"north": (1, 0, 0), "east": (0, 1, 0), "south": (-1, 0, 0), "west": (0, -1, 0)}


@dataclass(frozen=True)
class Units:
    """How the user writes and reads numbers. Nothing inside a job depends on it."""

    angles: str = "dms"
    lengths: str = "m"
    axes: tuple[str, str] = ("north", "east")
    """Where x and y point."""
    clockwise: bool = True
    """The sense of directions, angles and azimuths as written."""

    @property
    def metres(self) -> float:
        """The length unit."""
        return LENGTH_UNITS[self.lengths]

    @property
    def radians(self) -> float:
        """The angle unit."""
        return ANGLE_UNITS[self.angles]

    @property
    def sense(self) -> int:
        """The factor between a horizontal angle as written and the same angle clockwise."""
        return 1 if self.clockwise else -1

    @property
    def to_axes(self) -> Floats:
        """The orthogonal matrix M with (x, y, z) = M (north, east, up).

        >>> Units(axes=("east", "south")).to_axes @ [1.0, 2.0, 3.0]
        array([ 2., -1.,  3.])
        """
        return np.array([COMPASS[self.axes[0]], COMPASS[self.axes[1]], (0, 0, 1)], dtype=float)

    @property
    def axis_order(self) -> list[int]:
        """Which of north, east and up (0, 1, 2) each of x, y and z runs along."""
        return [0, 1, 2] if self.axes[0] in ("north", "south") else [1, 0, 2]

    def xyz(self, north_east_up: Floats) -> Floats:
        """Rows of coordinates on the job's axes, still in metres. A NaN stays in its own column."""
        return np.asarray(north_east_up[..., self.axis_order] * self.to_axes.sum(axis=1) + 0.0)

    def north_east_up(self, xyz: Floats) -> Floats:
        """The inverse of `xyz`."""
        return np.asarray((xyz * self.to_axes.sum(axis=1))[..., self.axis_order] + 0.0)

    @property
    def small_angle(self) -> tuple[str, float]:
        """The symbol and size of the unit for angular residuals and standard deviations."""
        return {"gon": ("cc", CC), "mil": ("mil", MIL)}.get(self.angles, ("″", ARC_SECOND))

    @property
    def small_length(self) -> tuple[str, float]:
        """The symbol and size of the unit for linear residuals and standard deviations."""
        return ("mm", 0.001) if self.lengths == "m" else (self.lengths, self.metres)

    def angle_text(self, angle: float, decimals: int = 1) -> str:
        """An angle in the job's notation, about as fine as `decimals` places of a second.

        >>> Units().angle_text(12.5 * DEGREE), Units(angles="gon").angle_text(90 * DEGREE)
        ('12-30-00.0', '100.00000')
        """
        if self.angles in ("dms", "ddd.mmss"):
            sign, degrees, minutes, seconds = sexagesimal(angle, decimals)
            if self.angles == "dms":
                return f"{sign}{degrees}-{minutes:02}-{seconds}"
            return f"{sign}{degrees}.{minutes:02}{seconds.replace('.', '')}"
        return f"{angle / self.radians:z.{decimals + (3 if self.angles == 'mil' else 4)}f}"

    def length_text(self, length: float, decimals: int = 4) -> str:
        """A length or coordinate in the job's unit, without the unit's name."""
        return f"{length / self.metres:z.{decimals}f}"

    def small_text(self, value: float, *, angular: bool = False) -> str:
        """A residual or standard deviation with its unit.

        >>> Units().small_text(0.0123), Units().small_text(2 * ARC_SECOND, angular=True)
        ('12.3 mm', '2.0″')
        """
        symbol, size = self.small_angle if angular else self.small_length
        decimals = 1 if symbol in ("mm", "cc", "″") else 3
        return f"{value / size:z.{decimals}f}{'' if symbol == '″' else ' '}{symbol}"

    def size_text(self, size: float, *, angular: bool = False) -> str:
        """An error of any size, in the small unit or the full one.

        >>> Units().size_text(0.04), Units().size_text(18.0), Units().size_text(DEGREE, angular=True)
        ('40.0 mm', '18.000 m', '1-00-00')
        """
        if abs(size) < (0.001 if angular else 1):
            return self.small_text(size, angular=angular)
        if angular:
            return self.angle_text(size, 0) + ("" if self.angles in ("dms", "ddd.mmss") else f" {self.angles}")
        return f"{self.length_text(size, 3)} {self.lengths}"
