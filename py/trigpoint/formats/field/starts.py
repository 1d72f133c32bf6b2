"""The instrument's own coordinates: which of them agree with the sights, and so where each body lies."""

import cmath
from dataclasses import dataclass, field

import numpy as np

from trigpoint.formats.field.bodies import Body, consensus, in_plan, moved, turning
from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.records import Place, Setup, known
from trigpoint.model.builder import NAN
from trigpoint.model.fitting import Similarity, consensus_in_height

PLACEHOLDER = 1.0
"""Metres by which recorded coordinates must miss the sights to be in another system."""
COPIED = 1e-4
"""Metres. Two stations whose coordinates agree to the last digit were given one dummy place."""
Entry = tuple[Place, int]
"""Coordinates, and their line."""


@dataclass(eq=False)
class Pose:
    """How a body lies among the instrument's coordinates."""

    body: Body
    fit: Similarity = field(default_factory=Similarity)
    lift: float = NAN
    agreeing: dict[str, Entry] = field(default_factory=dict)
    """The recorded coordinates that bear it out."""
    oriented: bool = False
    """Its bearing is recorded too."""
    copied: bool = False
    """It rests on coordinates that another station has as well, which the operator left in place."""

    frame: str = ""
    """Names the system of its recorded coordinates, where that is not the file's main one."""

    def at(self, name: str) -> complex:
        return moved(self.fit, self.body.places[name])

    def place(self, name: str) -> Place:
        return self.at(name).real, self.at(name).imag, self.body.heights.get(name, NAN) + self.lift


def station_entry(setup: Setup, book: FieldBook) -> Entry:
    return (setup.place, setup.line) if known(setup.place[0]) else book.stored.get(setup.station, (setup.place, 0))


def copied_stations(sets: list[Setup], book: FieldBook) -> set[Setup]:
    """The sets whose station has the very coordinates of an earlier one."""
    first: dict[tuple[float, ...], str] = {}
    return {
        setup
        for setup in sets
        if known((place := station_entry(setup, book)[0])[0] + place[1])
        and first.setdefault((round(place[0] / COPIED), round(place[1] / COPIED)), setup.station) != setup.station
    }


def pose_of(body: Body, copied: set[Setup], book: FieldBook) -> Pose:
    """Keyed points and stations vote first: shots only repeat the place of their station, dummy or not."""
    sets = sorted(body.zeros, key=lambda setup: (setup in copied, setup.line))
    keyed = {name: book.stored[name] for name in body.places if name in book.stored}
    for setup in sets:
        keyed.setdefault(setup.station, station_entry(setup, book))
    keyed = {name: entry for name, entry in keyed.items() if known(entry[0][0] + entry[0][1])}
    shots = [(shot.target, (shot.place, shot.line)) for setup in sets for shot in setup.shots if not shot.off]
    pose = Pose(body)
    pose.fit, agree = consensus(body.places, {name: in_plan(place) for name, (place, _) in keyed.items()}, PLACEHOLDER)
    pose.oriented = bool(agree)
    if not agree:
        # A station outranks a stored point, and an oriented one any other.
        placed = [setup for setup in sets if known(station_entry(setup, book)[0][0])]
        first = min(placed or sets, key=lambda setup: (setup in copied, not known(_orientation(setup, book))))
        anchor = first.station if placed or not keyed else next(iter(keyed))
        place = station_entry(first, book)[0] if placed else keyed[anchor][0] if keyed else (0.0, 0.0, 0.0)
        orientation = _orientation(first, book)
        pose.oriented, pose.copied = known(orientation), first in copied
        turn = (orientation if pose.oriented else 0.0) - body.zeros[first]
        pose.fit = turning(turn, body.places[anchor], in_plan(place))
    stations = [(setup.station, station_entry(setup, book)) for setup in sets]
    for name, entry in (*keyed.items(), *stations, *shots):
        if name in body.places and name not in pose.agreeing and fits(pose, name, entry[0]):
            pose.agreeing[name] = entry
    _settle_heights(pose)
    return pose


def fits(pose: Pose, name: str, place: Place) -> bool:
    """Whether recorded coordinates are in the pose's system. Far out, a grid's scale counts too."""
    reach = abs(pose.body.places[name] - next(iter(pose.body.places.values())))
    return abs(pose.at(name) - in_plan(place)) < PLACEHOLDER + 0.002 * reach


def _orientation(setup: Setup, book: FieldBook) -> float:
    """As recorded, or else from the coordinates of a target."""
    if known(setup.orientation):
        return setup.orientation
    here = station_entry(setup, book)[0]
    for shot in setup.shots:
        there = shot.place if known(shot.place[0]) else book.stored.get(shot.target, (shot.place, 0))[0]
        length = abs(in_plan(there) - in_plan(here))
        if length > PLACEHOLDER and known(shot.direction) and not abs(length - shot.reach) > PLACEHOLDER:
            return shot.orientation(here, there)
    return NAN


def _settle_heights(pose: Pose) -> None:
    """Keep the heights that most agree on. A height of 0 is often none, and counts only where there is no other."""
    heights = {name: place[2] for name, (place, _) in pose.agreeing.items() if known(place[2])}
    carried = {name: up - pose.body.heights[name] for name, up in heights.items() if name in pose.body.heights}
    votes = [lift for name, lift in carried.items() if heights[name]] or [*carried.values()][:1]
    if not votes:
        return
    pose.lift, _ = consensus_in_height(np.array(votes), PLACEHOLDER)
    for name, lift in carried.items():
        # A height of 0 is believed only if the sights give just that.
        if abs(lift - pose.lift) > (PLACEHOLDER if heights[name] else 0.01):
            (north, east, _), line = pose.agreeing[name]
            pose.agreeing[name] = (north, east, NAN), line


def starts_of(pose: Pose, book: FieldBook) -> dict[str, Entry]:
    """The coordinates that agree, and enough beside them for a free network to lie as it did in the instrument."""
    starts, body = dict(pose.agreeing), pose.body
    first = min(body.zeros, key=lambda setup: setup.line)
    anchor = next(iter(starts), first.station)
    lift = pose.lift if known(pose.lift) else -body.heights.get(anchor, NAN)
    farthest = max(body.places, key=lambda name: abs(body.places[name] - body.places[anchor]))
    for name in (anchor, farthest) if len(starts) < 2 else ():
        north, east, up = (*pose.place(name)[:2], body.heights.get(name, NAN) + lift)
        starts.setdefault(name, (rounded((north, east, up), book), first.line))
    return starts


def rounded(place: Place, book: FieldBook) -> Place:
    north, east, up = (round(value / book.units.metres, 4) * book.units.metres for value in place)
    return north, east, up


def bearing(start: complex, end: complex) -> float:
    return cmath.phase(end - start)
