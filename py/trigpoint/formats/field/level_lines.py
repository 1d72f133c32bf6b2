"""Level runs as lines of stops: each time that the staff stood somewhere, before it is known which are one point."""

import math
from collections import Counter
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

import numpy as np

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.legs import Leg, legs_of
from trigpoint.formats.field.records import Reading, Run, known
from trigpoint.model.builder import NAN
from trigpoint.model.job import Job
from trigpoint.model.kinds import Kind
from trigpoint.model.names import NUMBER, SERIAL, TURNING_POINT, written_name

STAFF_MOVED = 0.01
"""Metres between two readings from one set-up, beyond which they are not on one mark."""
FINE, COARSE = 0.001, 0.003
"""Metres by which one rise may differ when read again: with a digital level, and with readings in whole millimetres."""
USUAL_SETUP = 50.0
"""Metres, for judging a misclosure where sights have no lengths."""


class Part(Enum):
    START = auto()
    TURN = auto()
    END = auto()
    SIDE = auto()


@dataclass(eq=False, slots=True)
class Stop:
    name: str
    """As written."""
    owner: "Line"
    part: Part
    line: int
    before: "Stop | None" = None
    """Where the backsight stood."""
    rise: float = 0.0
    length: float = NAN
    description: str = ""
    height: float = 0.0
    """Carried along its line, from the height entered there."""
    setups: int = 0
    number: bool = False
    """Its name is of a kind that is handed out again, so only evidence can show which point it is."""
    counted: bool = False
    """Nobody chose its name: the instrument counted on to it, or it only says "turning point"."""
    unchanged: bool = False
    """Its name was left as it was when the staff moved on."""
    point: str = ""
    """Its name in the job."""
    rows: list[int] = field(default_factory=list)

    @property
    def terminal(self) -> bool:
        return self.part in (Part.START, Part.END)

    @property
    def passing(self) -> bool:
        """To all appearances it is only a foot plate."""
        return self.counted and self.part == Part.TURN


@dataclass(eq=False)
class Line:
    """Set-ups of which each starts where the last ended."""

    entered: float = NAN
    """The height keyed in at its start."""
    real: bool = False
    """That height seems to be a benchmark's, and not a round number to begin from."""
    noise: float = FINE
    legs: list[Leg] = field(default_factory=list)
    """Empty for a line of another file."""
    run: Run | None = None
    """The run that it ends."""
    stops: list[Stop] = field(default_factory=list)

    @property
    def setups(self) -> int:
        return self.stops[-1].setups

    @property
    def length(self) -> float:
        ahead = [stop for stop in self.stops if stop.part in (Part.TURN, Part.END)]
        return sum(stop.length if stop.length > 0 else USUAL_SETUP for stop in ahead)

    @cached_property
    def relief(self) -> float:
        """The usual step in height from one stop to the next: millimetres on a floor, and decimetres outdoors."""
        return float(np.median([abs(other.height - one.height) for one, other in pairwise(self.stops)]))

    def begin(self, name: str, line: int, description: str = "") -> Stop:
        height = self.entered if known(self.entered) else 0.0
        self.stops.append(Stop(name, self, Part.START, line, description=description, height=height))
        return self.stops[-1]

    def reach(self, name: str, part: Part, line: int, before: Stop, rise: float, length: float = NAN) -> Stop:
        self.stops.append(
            Stop(name, self, part, line, before, rise, length, "", before.height + rise, before.setups + 1)
        )
        return self.stops[-1]


def is_round(height: float, unit: float) -> bool:
    """Whether it is a height such as 0, 50 or 1000, which surveyors enter where they know none."""
    return abs(math.remainder(height / unit, 10)) < 1e-5


def lines_of(book: FieldBook) -> list[Line]:
    """A book's runs, cut wherever a backsight is not on the foresight before it."""
    lines: list[Line] = []
    unit, step = book.units.metres, 0.001 if book.units.lengths == "m" else 0.01
    for run in book.runs:
        legs = legs_of(run, book)
        whole = all(abs(math.remainder(each.value / unit, step)) < 1e-7 for each in run.readings)
        for at, leg in enumerate(legs):
            if not at or not legs[at - 1].fores or legs[at - 1].end != leg.start:
                entered = NAN if at else run.height
                lines.append(Line(entered, known(entered) and not is_round(entered, unit), COARSE if whole else FINE))
            lines[-1].legs.append(leg)
        if legs:
            lines[-1].run = run
    for line in lines:
        _add_stops(line)
    return lines


def _add_stops(line: Line) -> None:
    def described(readings: list[Reading]) -> str:
        return next((each.description for each in readings if each.description), "")

    first = line.legs[0]
    back = line.begin(first.start, first.backs[0].line)
    for leg in line.legs:
        back.description = back.description or described(leg.backs)
        sights = [(Part.SIDE, [side]) for side in leg.sides]
        sights += [(Part.END if leg is line.legs[-1] else Part.TURN, leg.fores)] if leg.fores else []
        for part, each in sights:
            stop = line.reach(each[0].point, part, each[0].line, back, leg.rise_to(each), leg.length_to(each))
            stop.description = described(each)
        back = line.stops[-1]


def lines_in(job: Job) -> list[Line]:
    """The lines of a file that is already a job, as the order of its height differences shows them."""
    each, names, lines = job.observations, job.points.names, list[Line]()
    back = None
    for row in np.flatnonzero(each.of(Kind.LEVEL) & each.usable).tolist():
        station, target = names[each.station[row]], names[each.target[row]]
        if back is None or station not in (back.point, lines[-1].stops[-1].point):
            given = float(job.points.given[each.station[row], 2])
            lines.append(Line(given, known(given) and not is_round(given, job.settings.units.metres)))
            back = lines[-1].begin(written_name(station), 0)
            back.point = station
        elif station != back.point:
            back = lines[-1].stops[-1]
            back.part = Part.TURN
        lines[-1].reach(written_name(target), Part.SIDE, 0, back, float(each.value[row])).point = target
    for line in lines:
        line.stops[-1].part = Part.END
    return lines


def weigh_names(lines: list[Line]) -> None:
    """Find from the order of events how each stop came by its name."""
    restarted = _restarted_series(lines)
    last = -2
    for line in lines:
        stale = {stop.name for stop in line.stops if _kept_its_name(stop)}
        for stop in line.stops:
            serial = SERIAL.fullmatch(stop.name)
            stop.unchanged = _kept_its_name(stop) or (stop.name in stale and stop.part == Part.TURN)
            stop.counted = bool(
                stop.unchanged or TURNING_POINT.fullmatch(stop.name) or (serial and serial[1] in restarted)
            )
            stop.number = stop.counted or bool(NUMBER.fullmatch(stop.name))
        last = _mark_counts(line, last)


def _kept_its_name(stop: Stop) -> bool:
    return bool(stop.before and stop.before.name == stop.name and abs(stop.rise) > STAFF_MOVED)


def _mark_counts(line: Line, last: int) -> int:
    """Instruments count upwards, from 1 or from the last number of the line before, which this returns in turn."""
    latest: dict[int, tuple[int, Stop]] = {}
    first = True
    for at, stop in enumerate(line.stops):
        closing = stop.part == Part.END and stop.name == line.stops[0].name
        if closing or not (stop.name.isdigit() and NUMBER.fullmatch(stop.name)):
            continue
        number = int(stop.name)
        near = [each for each in (number - 1, number, number + 1) if each in latest]
        if near and max(near, key=lambda each: latest[each][0]) == number - 1:
            stop.counted = latest[number - 1][1].counted = True
        latest[number] = at, stop
        if stop.part != Part.START:
            stop.counted |= first and stop.part != Part.END and number in (1, last + 1)
            first, last = False, number
    return last


def _restarted_series(lines: list[Line]) -> set[str]:
    """Prefixes such as the V of V1, V2, V3, where the series was begun again on other ground.

    One blunder spoils one rise. It takes other points to spoil most of them.
    """
    rises: dict[tuple[str, str], float] = {}
    votes = Counter[str]()
    for line in lines:
        for one, other in pairwise(line.stops):
            this, following = SERIAL.fullmatch(one.name), SERIAL.fullmatch(other.name)
            if this and following and this[1] == following[1] and int(following[2]) == int(this[2]) + 1:
                key, rise = (one.name, other.name), other.height - one.height
                if key in rises:
                    votes[this[1]] += 1 if abs(rise - rises[key]) > 5 * STAFF_MOVED else -1
                rises.setdefault(key, rise)
    return {prefix for prefix, count in votes.items() if count >= 2}
