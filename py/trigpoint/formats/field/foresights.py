"""Finds the foresight on which a station stands, where that was shot under another name."""

import math
import re

from trigpoint.formats.field.bodies import AGREES
from trigpoint.formats.field.book import Change, FieldBook
from trigpoint.formats.field.identity import ALONG, ELSEWHERE
from trigpoint.formats.field.records import NOWHERE, Setup, Shot, known
from trigpoint.model.angles import signed

EXACTLY = 0.003
"""Metres within which a station has a foresight's coordinates: rounding, and the mean of two faces."""
SAME_LEG = 0.015
"""Metres within which a leg is the same from both ends."""


def join_stations(setups: list[Setup], book: FieldBook) -> None:
    """Give each such foresight its station's name. Coordinates are the best evidence, and a code the worst."""
    named: set[str] = set()
    stations: set[str] = set()
    joined, unconfirmed = False, []
    for at, setup in enumerate(setups):
        if setup.station not in named:
            earlier = setups[:at]
            code, found = "station-on-foresight", _by_coordinates(setup, earlier, book)
            if not found:
                code, found = "station-by-leg", _by_leg(setup, earlier)
            if not found:
                code, found = "station-by-description", _by_description(setup, earlier)
            if found and found[1].target not in (*stations, setup.station):
                _join(setup, *found, setups, book, code)
                joined = True
            elif not (found or known(setup.place[0])):
                unconfirmed += [setup for _, shot in _behind(setup, earlier) if shot.target == setup.station][:1]
        stations.add(setup.station)
        named |= {setup.station, *(shot.target for shot in setup.shots if known(shot.reach) and not shot.run)}
    # Where the stations have a numbering of their own, a shot that happens to bear one's number proves nothing.
    for setup in unconfirmed if joined else ():
        if not any(known(shot.reach) for shot in setup.shots if shot.target == setup.sights[0].target):
            book.warn(setup.line, "station-number-unconfirmed", points=[setup.station])


def _by_coordinates(setup: Setup, earlier: list[Setup], book: FieldBook) -> tuple[Setup, Shot] | None:
    here = setup.place
    if not known(here[0]) or any(math.dist(here[:2], each.place[:2]) < EXACTLY for each in earlier):
        return None  # the last station's coordinates may have been left in place
    near = []
    for each in earlier:
        distance = math.dist(here[:2], each.place[:2])
        for shot in each.shots:
            if abs(shot.reach - distance) > ELSEWHERE:
                continue
            end = book.stored.get(shot.target, (NOWHERE, 0))[0]
            gaps = (math.dist(here[:2], place[:2]) for place in (each.recorded_end(shot, book.grid_scale), end))
            near += [(gap, each, shot) for gap in gaps if gap < EXACTLY]
    return min(near, key=lambda each: each[0])[1:] if near else None


def _behind(setup: Setup, earlier: list[Setup]) -> list[tuple[Setup, Shot]]:
    """The shots from the station that this one looks back to."""
    back = (setup.backsight or setup.shots[0]).target
    return [(each, shot) for each in earlier if each.station == back for shot in each.shots if known(shot.reach)]


def _by_leg(setup: Setup, earlier: list[Setup]) -> tuple[Setup, Shot] | None:
    """The one shot from the backsight that has the length and the rise of the sight back to it."""
    back = setup.backsight or setup.shots[0]
    earlier_names = {name for each in earlier for name in each.names}
    resected = len({shot.target for shot in setup.shots if not shot.run} & earlier_names - {back.target}) > 1
    if resected or (known(setup.place[0]) and all(each.place[:2] != setup.place[:2] for each in earlier)):
        return None  # its place is known in a better way
    legs = [
        shot
        for shot in setup.shots
        if shot.target == back.target or abs(signed(shot.first_face_direction - back.first_face_direction)) < ALONG
    ]
    alike = [
        (each, shot)
        for each, shot in _behind(setup, earlier)
        if any(abs(leg.reach - shot.reach) < SAME_LEG and abs(leg.rise + shot.rise) < 2 * SAME_LEG for leg in legs)
    ]
    return alike[-1] if len({shot.target for _, shot in alike}) == 1 else None


def _by_description(setup: Setup, earlier: list[Setup]) -> tuple[Setup, Shot] | None:
    """The one shot from the backsight whose code is the station's name, perhaps after some letters."""
    called = re.compile(rf"[^\W\d]{{0,3}}\W?{re.escape(setup.station)}", re.IGNORECASE)
    alike = [(each, shot) for each, shot in _behind(setup, earlier) if called.fullmatch(shot.description)]
    return alike[-1] if len({shot.target for _, shot in alike}) == 1 else None


def _join(setup: Setup, origin: Setup, foresight: Shot, setups: list[Setup], book: FieldBook, code: str) -> None:
    old, new = foresight.target, setup.station
    if old in book.control and new in book.control:
        return
    if old in book.control or (old in book.elsewhere and new not in book.elsewhere and not foresight.run):
        old, new = new, old
        shots = [shot for each in setups for shot in each.sights if old in (each.station, shot.target)]
        for each in setups:
            each.station = new if each.station == old else each.station
    else:
        shots = [shot for shot in origin.shots if shot.target == old and abs(shot.reach - foresight.reach) < AGREES]
        shots += [shot for shot in origin.shots if shot.target == old and not known(shot.reach)]
    for shot in shots:
        shot.target, shot.run = (new if shot.target == old else shot.target), 0
    if old in book.stored:
        book.stored.setdefault(new, book.stored.pop(old))
    change = Change("rename", (old,), (new,), shots)
    book.decide(setup.line, code, "keep-marks-apart", [change], points=[new], old=old, new=new)
