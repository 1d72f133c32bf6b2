"""Checks that a file's sights can be put to before any adjustment."""

import math
from statistics import median

import numpy as np

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.records import Setup, Shot, known
from trigpoint.formats.field.starts import Entry, Pose, fits, station_entry
from trigpoint.model.angles import DEGREE, signed
from trigpoint.model.builder import NAN
from trigpoint.model.faults import Edit, remedy

AGREEMENT = 0.01
"""Metres. With `AGREEMENT_PER_METRE`, it allows for rounding and for a projection in the instrument."""
AGREEMENT_PER_METRE = 5e-4
WRONG_HEIGHT = 0.1
"""Metres by which the two ways along a line must disagree, refraction aside, to show a wrong height."""
CLOSING = 0.15
"""Metres within which two stations are probably one mark."""
STEEP = 20 * DEGREE
"""From the plumb line. Few surveys are mostly steeper."""


def check_vertical_zero(sights: list[Shot], book: FieldBook) -> None:
    """Angles of elevation, read as zenith angles, point at the sky."""
    if 2 * sum(abs(math.sin(shot.zenith)) < math.sin(STEEP) for shot in sights) > len(sights):
        book.warn(sights[0].line, "sights-nearly-vertical")


def check_shots(sets: list[Setup], book: FieldBook) -> set[int]:
    """Compare each shot with the coordinates that the instrument computed from it, and give the lines that miss."""
    misses = [pair for setup in sets for pair in _misses(setup, book.grid_scale)]
    far = [(shot, miss) for shot, miss in misses if miss > AGREEMENT + AGREEMENT_PER_METRE * shot.reach]
    if far:
        largest, points = (
            book.units.small_text(max(miss for _, miss in far)),
            dict.fromkeys(shot.target for shot, _ in far),
        )
        book.warn(
            far[0][0].line, "shots-miss-record", points=points, missed=len(far), count=len(misses), largest=largest
        )
    elif misses:
        largest = book.units.small_text(max(miss for _, miss in misses))
        book.note("shots-match-record", count=len(misses), largest=largest)
    return {shot.line for shot, _ in far}


def _misses(setup: Setup, scale: float) -> list[tuple[Shot, float]]:
    shots = [shot for shot in setup.shots if known(shot.place[0] + shot.place[1] + shot.direction + shot.reach)]
    if not shots or not known(setup.place[0] + setup.place[1]):
        return []
    turns = [shot.orientation(setup.place, shot.place) for shot in shots]
    orientation = setup.orientation
    if not known(orientation):
        orientation = turns[0] + median(signed(turn - turns[0]) for turn in turns)
    misses = []
    for shot in shots:
        north, east, up = shot.end(setup.place, orientation, scale)
        # Whether the instrument allowed for curvature is not recorded.
        vertical = abs(up - shot.place[2]) - shot.drop
        flat = math.hypot(north - shot.place[0], east - shot.place[1])
        misses.append((shot, vertical if vertical > flat else flat))
    return misses


def check_reciprocal_rises(sets: list[Setup], book: FieldBook) -> None:
    """A wrong instrument or target height shows where a line is measured both ways, and would bend the plan too."""
    sights = {
        (setup.station, shot.target): shot
        for setup in sets
        for shot in setup.shots
        if known(shot.rise) and not shot.off
    }
    for (station, target), shot in sights.items():
        if (back := sights.get((target, station))) and back.line > shot.line:
            gap = abs(shot.rise + back.rise)
            if gap > WRONG_HEIGHT + shot.drop:
                book.warn(shot.line, "rises-disagree", points=(station, target), gap=book.units.small_text(gap))


def record_places(poses: list[Pose], missed: set[int], book: FieldBook) -> None:
    """Hand on the instrument's coordinates, to check the result by. Dummies are named instead.

    `missed` has the lines of shots that already failed a check against their own station.
    """
    dummies: dict[str, None] = {}
    done: set[str] = set()
    for pose in poses:
        entries: dict[str, Entry] = {}
        for setup in sorted(pose.body.zeros, key=lambda setup: setup.line):
            place, line = station_entry(setup, book)
            if known(place[0] + place[1]) and not fits(pose, setup.station, place) and _made_up(setup, book):
                dummies[setup.station] = None
                continue
            entries[setup.station] = place, line
            for shot in setup.shots:
                if known(shot.place[0]) and not shot.off and shot.line not in missed:
                    entries.setdefault(shot.target, (shot.place, shot.line))
        entries |= {name: book.stored[name] for name in pose.body.places if name in book.stored and name not in entries}
        for name, ((north, east, up), line) in entries.items():
            if name not in done and name not in dummies and known(north + east) and len(entries) > 1:
                book.builder.record(name, (north, east, up or NAN), line, pose.frame)
                done.add(name)
    if dummies:
        book.note("recorded-placeholders", points=dummies)


def _made_up(setup: Setup, book: FieldBook) -> bool:
    """Whether a station's coordinates are whole metres or feet, or another station's."""
    north, east, _ = station_entry(setup, book)[0]
    whole = all(abs(value / book.units.metres - round(value / book.units.metres)) < 1e-6 for value in (north, east))
    return whole or any(each.station != setup.station and each.place[:2] == (north, east) for each in book.setups)


def suggest_closings(poses: list[Pose], book: FieldBook) -> None:
    """Data collectors give a traverse's closing point a new name, so the loop stays open."""
    sets = sorted(((setup, pose) for pose in poses for setup in pose.body.zeros), key=lambda each: each[0].line)
    marks: dict[str, tuple[complex, int]] = {}
    for setup, pose in sets:
        for name in (setup.station, setup.backsight.target if setup.backsight else ""):
            if name in pose.body.places:
                marks.setdefault(name, (pose.at(name), setup.line))
    sights = {(setup.station, shot.target) for setup, _ in sets for shot in setup.shots}
    sighted = {target for _, target in sights}
    names, places = list(marks), np.array([place for place, _ in marks.values()])
    for at, second in enumerate(names[1:], 1):
        gaps = np.abs(places[:at] - places[at])
        first = names[gaps.argmin()]
        # A free station is wherever the tripod happened to stand.
        if gaps.min() < CLOSING and second in sighted and sights.isdisjoint({(first, second), (second, first)}):
            join = remedy("join-marks", Edit("same", points=(first, second)), first=first, second=second)
            blanks = {"first": first, "second": second, "gap": book.units.small_text(gaps.min())}
            book.warn(marks[second][1], "stations-coincide", points=(first, second), remedies=[join], **blanks)
