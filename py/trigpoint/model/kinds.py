"""The kinds of observation."""

from enum import IntEnum


class Kind(IntEnum):
    """A vector is three observations, and an observed position one for each coordinate."""

    DIRECTION = 0
    ANGLE = 1
    AZIMUTH = 2
    DISTANCE = 3
    SLOPE = 4
    ZENITH = 5
    LEVEL = 6
    VECTOR_NORTH = 7
    VECTOR_EAST = 8
    VECTOR_UP = 9
    NORTH = 10
    EAST = 11
    HEIGHT = 12

    @property
    def family(self) -> str:
        """The word under which its default standard deviation and its variance component go."""
        if self in VECTORS:
            return "vector"
        return "coordinate" if self in COORDINATES else self.name.lower()


HORIZONTAL_ANGLES = (Kind.DIRECTION, Kind.ANGLE, Kind.AZIMUTH)
ANGULAR = (*HORIZONTAL_ANGLES, Kind.ZENITH)
LENGTHS = (Kind.DISTANCE, Kind.SLOPE)
VECTORS = (Kind.VECTOR_NORTH, Kind.VECTOR_EAST, Kind.VECTOR_UP)
COORDINATES = (Kind.NORTH, Kind.EAST, Kind.HEIGHT)
IN_PLAN = (*ANGULAR, *LENGTHS, *VECTORS[:2], *COORDINATES[:2])
IN_HEIGHT = (Kind.SLOPE, Kind.ZENITH, Kind.LEVEL, Kind.VECTOR_UP, Kind.HEIGHT)
