"""Finds set-ups at which the numbering of detail points began again, so that old names mean new points."""

import math
from collections import Counter

from trigpoint.formats.field.book import Place, Renamer, Setup, Shot, known

ELSEWHERE = 1.0
"""Metres. Errors along a traverse do not add up to this."""
LEAST_RESTART = 3
"""Fewer points that land elsewhere are more likely blunders, which the adjustment should show."""


def separate_restarts(sets: list[Setup], renamer: Renamer) -> None:
    """Carry rough coordinates through the set-ups, and rename the runs of single shots that land elsewhere."""
    stations = {setup.station for setup in sets}
    places: dict[str, Place] = {}
    for setup in sets:
        first = not places
        station = places.get(setup.station, setup.place if known(setup.place[0]) or not first else (0.0, 0.0, 0.0))
        anchors = [shot for shot in setup.shots if shot.target in stations and shot.target in places]
        turns = (shot.orientation(station, places[shot.target]) for shot in anchors)
        orientation = next(filter(known, (*turns, setup.orientation)), 0.0 if first else math.nan)
        ends = [(shot, end) for shot in setup.shots if known((end := shot.end(station, orientation))[0])]
        misses = [(shot, math.dist(end[:2], places[shot.target][:2])) for shot, end in ends if shot.target in places]
        oriented = bool(setup.backsight and setup.backsight.target in places and setup.station in places)
        if not (first or oriented or any(miss < ELSEWHERE for _, miss in misses)):
            continue  # nothing vouches for this set-up's place
        for shot in _strays(setup, misses, stations):
            shot.target = renamer.another(shot.target, shot.line)
        places.setdefault(setup.station, station)
        for shot, end in ends:
            places.setdefault(shot.target, end)


def _strays(setup: Setup, misses: list[tuple[Shot, float]], stations: set[str]) -> list[Shot]:
    shots = Counter(shot.target for shot in setup.shots)
    strays = [
        shot for shot, miss in misses if miss > ELSEWHERE and shots[shot.target] == 1 and shot.target not in stations
    ]
    return strays if len(strays) >= LEAST_RESTART else []
