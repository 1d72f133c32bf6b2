"""Finds the set-ups that a GSI file does not mark, from the coordinates that the instrument computed."""

import math
from dataclasses import replace
from itertools import pairwise

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.records import NOWHERE, Place, Setup, Shot, known
from trigpoint.model.builder import NAN

MOVED = 0.25
"""Metres. More than rounding and a projection's scale make of a long shot."""
RAISED = 0.005
"""Metres. More than rounding and curvature make of a height."""
SAME_MARK = 0.01
"""Metres within which a station is the stored point at its place."""


def resection_shots(setup: Setup, computed: bool) -> list[Shot]:
    """Take from a set-up the last shots, if they were made from the next station to find its place.

    Leica's free station records them before its station line, and without coordinates, there being none yet.
    """
    count = next((at for at, shot in enumerate(reversed(setup.shots)) if known(shot.place[0])), len(setup.shots))
    count = min(count, sum(shot.line >= setup.line for shot in setup.shots))  # not the last station's own resection
    if count < 2 or not (count < len(setup.shots) or (computed and not setup.station)):
        return []
    setup.shots, taken = setup.shots[:-count], setup.shots[-count:]
    return taken


def find_moves(book: FieldBook) -> None:
    """Split each set-up where its shots' coordinates show that the instrument stood somewhere else."""
    book.setups = [part for setup in book.setups for part in _split(setup, book)]
    named = [(setup.station, setup.place) for setup in book.setups if setup.station]
    named += [(name, place) for name, (place, _) in book.stored.items()]
    named += [(shot.target, shot.place) for setup in book.setups for shot in setup.shots]
    for at, setup in enumerate(book.setups):
        if not setup.station and known(setup.place[0]) and not (at == 0 and book.choices.first_station):
            _identify(setup, named, book)
        _infer_heights(setup, book)


def _origin(shot: Shot) -> Place:
    """Where the instrument stood, its circle being oriented."""
    north, east, up = shot.end((0.0, 0.0, 0.0), 0.0)
    return shot.place[0] - north, shot.place[1] - east, shot.place[2] - up


def _near(one: Place, other: Place, limit: float = MOVED) -> bool:
    return math.dist(one[:2], other[:2]) < limit


def _split(setup: Setup, book: FieldBook) -> list[Setup]:
    origins = {at: origin for at, shot in enumerate(setup.shots) if known((origin := _origin(shot))[0])}
    steady = [_near(one, other) for one, other in pairwise(origins.values())]
    if not origins or 2 * sum(steady) < len(steady):
        return [setup]  # the circle was not oriented, or the axes are not east and north
    parts = [replace(setup, shots=[])]
    if not known(setup.place[0]):
        parts[0].place, parts[0].orientation = _rounded(next(iter(origins.values()))), 0.0
    # A lone shot that is out has an offset; a move needs the next shot as a witness.
    confirmed = {at for at, witnessed in zip(origins, steady, strict=False) if witnessed}
    for at, shot in enumerate(setup.shots):
        if at in confirmed and not _near(origins[at], parts[-1].place):
            if setup.station and at == min(origins) and not _is_another(origins[at], setup, book):
                # No shot was made from the place on the station line, so that is at fault.
                parts[0].place = _rounded(origins[at])
                book.note("station-place-from-shots", points=[setup.station])
            else:
                parts.append(Setup("", shot.line, _rounded(origins[at]), 0.0))
                book.warn(shot.line, "instrument-moved")
        parts[-1].shots.append(shot)
    return parts


def _is_another(place: Place, setup: Setup, book: FieldBook) -> bool:
    """Whether a point of another name lies there, and none of the station's own."""
    shots = [shot for each in book.setups for shot in each.shots if _near(shot.place, place)]
    names = {shot.target for shot in shots} | {name for name, (at, _) in book.stored.items() if _near(at, place)}
    return bool(names) and setup.station not in names


def _rounded(place: Place) -> Place:
    return round(place[0], 3), round(place[1], 3), round(place[2], 3)


def _identify(setup: Setup, named: list[tuple[str, Place]], book: FieldBook) -> None:
    """Name a station after the point at its place."""
    name, place = next((each for each in named if _near(each[1], setup.place, SAME_MARK)), ("", NOWHERE))
    if name and setup.shots:
        book.note("station-identified", points=[name], count=len(setup.shots))
        setup.station, setup.place = name, place


def _infer_heights(setup: Setup, book: FieldBook) -> None:
    """Where the instrument's height is not recorded, the heights that it computed give it away."""
    height = NAN
    for shot in setup.shots:
        if not known(shot.instrument_height):
            implied = _origin(shot)[2] - setup.place[2]
            if known(implied) and not abs(implied - height) < RAISED:
                height = round(implied, 3) + 0.0
                book.note("instrument-heights-inferred")
            shot.instrument_height = height
