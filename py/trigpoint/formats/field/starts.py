"""The instrument's own coordinates: a check on the reduction, and starting values where they make sense."""

import math
from statistics import median

import numpy as np

from trigpoint.formats.field.book import NOWHERE, FieldBook, Place, Setup, Shot, curvature_angle, known
from trigpoint.model.angles import signed
from trigpoint.model.builder import NAN
from trigpoint.model.faults import counted, listed

AGREEMENT = 0.01
"""Metres. With `AGREEMENT_PER_METRE`, it allows for rounding and for a projection in the instrument."""
AGREEMENT_PER_METRE = 5e-4
PLACEHOLDER = 1.0
"""Metres by which recorded coordinates must miss a sight to be taken for dummies."""
CLOSING = 0.15
"""Metres within which two stations are probably one mark."""


def check_shots(sets: list[Setup], book: FieldBook) -> None:
    """Compare each shot with the coordinates that the instrument computed from it."""
    misses = [pair for setup in sets for pair in _misses(setup, book.grid_scale)]
    far = [(shot, miss) for shot, miss in misses if miss > AGREEMENT + AGREEMENT_PER_METRE * shot.reach]
    if far:
        book.warn(
            far[0][0].line,
            f"{counted(len(far), 'shot')} of {len(misses)} miss the instrument's own coordinates, by up to "
            f"{book.units.small_text(max(miss for _, miss in far))}: {listed([shot.target for shot, _ in far])}. "
            "Look for offsets, heights or a set-up that the file does not record.",
        )
    elif misses:
        largest = book.units.small_text(max(miss for _, miss in misses))
        book.note(f"The instrument's own coordinates agree with {counted(len(misses), 'shot')} within {largest}.")


def _misses(setup: Setup, scale: float) -> list[tuple[Shot, float]]:
    shots = [shot for shot in setup.shots if known(shot.place[0] + shot.place[1] + shot.direction + shot.reach)]
    if not shots or not known(setup.place[0] + setup.place[1]):
        return []
    turns = [_orientation(setup.place, shot.place, shot) for shot in shots]
    orientation = setup.orientation
    if not known(orientation):
        orientation = turns[0] + median(signed(turn - turns[0]) for turn in turns)
    misses = []
    for shot in shots:
        north, east, up = polar(setup.place, orientation, shot, scale)
        # Whether the instrument allowed for curvature is not recorded.
        vertical = abs(up - shot.place[2]) - curvature_angle(shot.reach) * shot.reach
        flat = math.hypot(north - shot.place[0], east - shot.place[1])
        misses.append((shot, vertical if vertical > flat else flat))
    return misses


def _orientation(station: Place, target: Place, shot: Shot) -> float:
    return math.atan2(target[1] - station[1], target[0] - station[0]) - shot.first_face_direction


def polar(station: Place, orientation: float, shot: Shot, scale: float = 1.0) -> Place:
    """Where a shot ends."""
    bearing, reach = orientation + shot.first_face_direction, shot.reach * scale
    return station[0] + reach * math.cos(bearing), station[1] + reach * math.sin(bearing), station[2] + shot.rise


def _stale_stations(sets: list[Setup], book: FieldBook) -> set[tuple[str, float, float]]:
    """The stations that have an earlier one's coordinates, which the operator left in place."""
    first: dict[tuple[float, float], str] = {}
    recorded = [(setup.station, *_recorded(setup, book)[:2]) for setup in sets]
    return {(name, north, east) for name, north, east in recorded if first.setdefault((north, east), name) != name}


def _recorded(setup: Setup, book: FieldBook) -> Place:
    return setup.place if known(setup.place[0]) else book.stored.get(setup.station, (NOWHERE, 0))[0]


class Starts:
    """Takes recorded coordinates in the order of the survey, but none that contradict the sights."""

    def __init__(self, sets: list[Setup], book: FieldBook) -> None:
        self.places: dict[str, tuple[Place, int]] = {}
        self._book = book
        self._dummies: dict[str, None] = {}
        self._stale = _stale_stations(sets, book)
        self._sights: dict[str, list[tuple[str, float, float]]] = {}
        for setup in sets:
            for shot in setup.shots:
                self._sights.setdefault(setup.station, []).append((shot.target, shot.reach, -shot.rise))
                self._sights.setdefault(shot.target, []).append((setup.station, shot.reach, shot.rise))
        for setup in sets:
            self._take(setup)
        if self._dummies:
            book.note(f"The recorded coordinates of {listed([*self._dummies])} do not fit the sights, and are ignored.")
        self._suggest_closings(sets)

    def _take(self, setup: Setup) -> None:
        stored = self._book.stored
        recorded = _recorded(setup, self._book)
        self._offer(setup.station, recorded, setup.line)
        station = self._place(setup.station)
        in_frame = math.dist(station[:2], recorded[:2]) < PLACEHOLDER
        for shot in setup.shots:
            if shot.target in stored:
                self._offer(shot.target, *stored[shot.target])
            elif in_frame:
                self._offer(shot.target, shot.place, shot.line)
        self._orient(setup, station)

    def _place(self, name: str) -> Place:
        return self.places.get(name, (NOWHERE, 0))[0]

    def _offer(self, name: str, place: Place, line: int) -> None:
        if name in self.places or not known(place[0] + place[1]):
            return
        north, east, up = place
        if (name, north, east) in self._stale:
            self._dummies[name] = None
            return
        for other, reach, rise in self._sights.get(name, ()):
            there = self._place(other)
            if abs(math.dist(place[:2], there[:2]) - reach) > PLACEHOLDER + 0.002 * reach:
                self._dummies[name] = None
                return
            if abs(up - there[2] - rise) > PLACEHOLDER + 0.002 * reach:
                up = NAN
        self.places[name] = (north, east, up), line
        self._dummies.pop(name, None)

    def _orient(self, setup: Setup, station: Place) -> None:
        """Give a lone placed station a neighbour, so that a free network lies as it did in the instrument."""
        measured = [shot for shot in setup.shots if known(shot.direction + shot.reach)]
        if not (measured and known(station[0])) or any(shot.target in self.places for shot in measured):
            return
        turns = [_orientation(station, self._place(shot.target), shot) for shot in setup.shots]
        first = 0.0 if len(self.places) == 1 else NAN
        orientation = next(filter(known, (*turns, setup.orientation, first)), NAN)
        longest = max(measured, key=lambda shot: shot.reach)
        north, east, up = (round(value, 4) for value in polar(station, orientation, longest, self._book.grid_scale))
        self._offer(longest.target, (north, east, up), longest.line)

    def _suggest_closings(self, sets: list[Setup]) -> None:
        """Data collectors give a traverse's closing point a new name, so the loop stays open."""
        stations = dict.fromkeys(setup.station for setup in sets)
        backsights = dict.fromkeys(setup.backsight.target for setup in sets if setup.backsight)
        where = {name: place for name in stations | backsights if known((place := self._place(name))[0])}
        names, places = list(where), np.array([place[:2] for place in where.values()])
        for at in range(1, len(names)):
            gaps = np.hypot(*(places[:at] - places[at]).T)
            if gaps.min() < CLOSING and names[gaps.argmin()] not in [name for name, *_ in self._sights.get(names[at], ())]:
                first, second = sorted((names[gaps.argmin()], names[at]), key=lambda name: self.places[name][1])
                self._book.warn(
                    self.places[second][1],
                    f"{second} lies {self._book.units.small_text(gaps.min())} from {first}. "
                    f"If they are one mark, close the loop with the line: same {first} {second}",
                )
