"""What an instrument records: shots in set-ups, and staff readings in runs. All in metres and radians."""

import math
from dataclasses import dataclass, field
from enum import Enum

from trigpoint.model.angles import TURN
from trigpoint.model.builder import NAN
from trigpoint.model.settings import Reductions

Place = tuple[float, float, float]
"""North, east and up; NaN where not recorded."""
NOWHERE: Place = (NAN, NAN, NAN)
EARTH = Reductions()


def known(value: float) -> bool:
    """Whether a value was recorded."""
    return not math.isnan(value)


@dataclass(slots=True, eq=False)
class Shot:
    """One pointing of a total station, on either face. NaN marks what was not recorded."""

    target: str
    line: int
    direction: float = NAN
    zenith: float = NAN
    slope: float = NAN
    distance: float = NAN
    """Horizontal. It counts only where there is no slope distance."""
    instrument_height: float = NAN
    target_height: float = NAN
    place: Place = NOWHERE
    """Where the instrument put the target."""
    face: int = 0
    """1 or 2 where the file says so. It counts only where there is no zenith angle."""
    description: str = ""
    ppm: float = 0.0
    """The atmospheric correction, where the file leaves open whether the distance has it."""
    aimed_at: str = ""
    """The point that a check shot was aimed at, which it was not stored under."""
    off: bool = False
    """It goes into the job switched off."""
    zenith_off: bool = False
    run: int = 0
    """The same for shots whose names count on from one to the next; 0 for a name that stands alone."""
    mark: int = 0
    """Tells apart shots to one point that are too far apart for a mean."""

    @property
    def second_face(self) -> bool:
        return self.zenith > math.pi if known(self.zenith) else self.face == 2

    @property
    def first_face_direction(self) -> float:
        return self.direction - math.pi if self.second_face else self.direction

    @property
    def first_face_zenith(self) -> float:
        return TURN - self.zenith if self.second_face else self.zenith

    @property
    def heights(self) -> tuple[float, float]:
        """Of instrument and target, 0 where not recorded."""
        instrument, target = self.instrument_height, self.target_height
        return instrument if known(instrument) else 0.0, target if known(target) else 0.0

    @property
    def reach(self) -> float:
        """The horizontal length."""
        return self.slope * abs(math.sin(self.zenith)) if known(self.slope) else self.distance

    @property
    def rise(self) -> float:
        """From mark to mark."""
        instrument, target = self.heights
        return self.slope * math.cos(self.zenith) + self.drop + instrument - target

    @property
    def drop(self) -> float:
        """What curvature and refraction add to the rise."""
        return curvature_angle(self.reach) * self.reach

    def end(self, station: Place, orientation: float, scale: float = 1.0) -> Place:
        """Where it ends."""
        bearing, reach = orientation + self.first_face_direction, self.reach * scale
        return station[0] + reach * math.cos(bearing), station[1] + reach * math.sin(bearing), station[2] + self.rise

    def orientation(self, station: Place, target: Place) -> float:
        """The bearing of the circle's zero, if it ran between these places."""
        return math.atan2(target[1] - station[1], target[0] - station[0]) - self.first_face_direction

    def aim(self, distance: float, rise: float) -> None:
        """Take a sight that the instrument has reduced to a horizontal distance and a rise between the marks."""
        if not (distance > 0 and known(rise)):
            self.distance = distance
            return
        instrument, target = self.heights
        climb = rise - instrument + target
        self.direction, self.slope = self.first_face_direction, math.hypot(distance, climb)
        self.zenith = math.atan2(distance, climb) + curvature_angle(distance)


def curvature_angle(distance: float) -> float:
    """By how much curvature and refraction make a zenith angle larger than on a flat earth."""
    return (1 - EARTH.refraction) * distance / (2 * EARTH.radius)


def horizontal(slope: float, zenith: float) -> float:
    """The length of a sight at its mean height, from the zenith angle at its middle."""
    return slope * math.sin(zenith - curvature_angle(slope * math.sin(zenith)))


@dataclass(eq=False)
class Setup:
    """Shots from one station, with the circle in one position as far as the file tells."""

    station: str
    """Empty where the file names none."""
    line: int
    place: Place = NOWHERE
    orientation: float = NAN
    """The bearing of the circle's zero, as the instrument had it."""
    backsight: Shot | None = None
    """The circle as set on the backsight, which stands in if that is never shot."""
    shots: list[Shot] = field(default_factory=list)
    evidence: str = ""
    """The code of the finding on what showed this set-up, where no record marks it."""

    def recorded_end(self, shot: Shot, scale: float) -> Place:
        """Where the instrument put a shot, or would have."""
        return shot.place if known(shot.place[0]) else shot.end(self.place, self.orientation, scale)

    @property
    def sights(self) -> list[Shot]:
        """The shots, and the backsight."""
        return [self.backsight, *self.shots] if self.backsight and self.backsight not in self.shots else self.shots

    @property
    def names(self) -> list[str]:
        return [self.station, *(shot.target for shot in self.sights)]


class Sight(Enum):
    BACK = "backsight"
    FORE = "foresight"
    SIDE = "intermediate sight"


@dataclass(slots=True)
class Reading:
    """One reading of a staff; negative where it hung upside down."""

    sight: Sight
    point: str
    value: float
    distance: float
    line: int
    height: float = NAN
    """The instrument's own height for the point. It marks the last reading of a set-up."""
    description: str = ""


@dataclass
class Run:
    """A line of levels."""

    height: float = NAN
    """At its start, as entered; often arbitrary."""
    readings: list[Reading] = field(default_factory=list)
    closing: float = NAN
    closing_line: int = 0
    line: int = 0
    name: str = ""
