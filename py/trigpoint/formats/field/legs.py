"""Pairs staff readings into set-ups of the level, in whatever order they were taken."""

from dataclasses import dataclass, field
from statistics import fmean

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.records import Reading, Run, Sight, known
from trigpoint.model.builder import NAN


@dataclass
class Leg:
    """One set-up of a level."""

    backs: list[Reading] = field(default_factory=list)
    fores: list[Reading] = field(default_factory=list)
    sides: list[Reading] = field(default_factory=list)

    @property
    def start(self) -> str:
        return self.backs[0].point

    @property
    def end(self) -> str:
        return self.fores[0].point

    def rise_to(self, readings: list[Reading]) -> float:
        return fmean(back.value for back in self.backs) - fmean(reading.value for reading in readings)

    def length_to(self, readings: list[Reading]) -> float:
        return _mean_distance(self.backs) + _mean_distance(readings)

    @property
    def height(self) -> float:
        """The instrument's own height for the foresight."""
        return next((reading.height for reading in (*self.fores, *self.backs) if known(reading.height)), NAN)


def _mean_distance(readings: list[Reading]) -> float:
    return fmean([reading.distance for reading in readings if reading.distance >= 0] or [NAN])


def legs_of(run: Run, book: FieldBook) -> list[Leg]:
    """The set-ups of a run. One with intermediate sights may lack a foresight."""
    closed_by_heights = any(known(each.height) for each in run.readings if each.sight != Sight.SIDE)
    legs: list[Leg] = []
    for pair in _pairs(run.readings):
        last = legs[-1] if legs else None
        if last and _repeats(last, pair, closed_by_heights):
            last.backs += pair.backs
            last.fores += pair.fores
            last.sides += pair.sides
        elif pair.backs and (pair.fores or pair.sides):
            legs.append(pair)
        elif last and pair.fores:
            book.warn(pair.fores[0].line, "foresight-follows-foresight")
            legs[-1:] = [Leg(last.backs, pair.fores, last.sides + last.fores + pair.sides)]
        else:
            for reading in (*pair.backs, *pair.fores, *pair.sides):
                book.skip(reading.line, "backsight-alone" if reading.sight == Sight.BACK else "foresight-alone")
    return legs


def _repeats(leg: Leg, pair: Leg, closed_by_heights: bool) -> bool:
    """Whether a pair is the second half of a set-up read as BFFB, BFBF or the like."""
    if not leg.fores or known(leg.height):
        return False
    if not (pair.backs and pair.fores):
        return bool(pair.fores) and pair.end == leg.end
    return (pair.start, pair.end) == (leg.start, leg.end) and (leg.start != leg.end or closed_by_heights)


def _pairs(readings: list[Reading]) -> list[Leg]:
    """Cut the readings wherever backsights and foresights balance, or the staff moves."""
    pairs: list[Leg] = []
    pair, complete = Leg(), True
    for reading in readings:
        if reading.sight == Sight.SIDE and pairs:
            pair.sides.append(reading)
            continue
        own = pair.backs if reading.sight == Sight.BACK else pair.fores
        moved = bool(own) and (own[0].point != reading.point or bool(pair.sides and not pair.fores))
        # A foresight and then a backsight on one named point are a change point, not a set-up.
        turned = reading.sight == Sight.BACK and not pair.backs and bool(pair.fores) and _named(pair.end, reading.point)
        if complete or moved or turned:
            pair = Leg()
            pairs.append(pair)
        {Sight.BACK: pair.backs, Sight.FORE: pair.fores, Sight.SIDE: pair.sides}[reading.sight].append(reading)
        balanced = len(pair.backs) == len(pair.fores)
        complete = balanced or (known(reading.height) and bool(pair.backs and pair.fores))
    return pairs


def _named(one: str, other: str) -> bool:
    return one == other and one not in ("", "0")
