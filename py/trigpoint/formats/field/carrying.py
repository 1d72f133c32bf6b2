"""Gives every body a place: where the sights cannot tie one in, it is carried as the instrument recorded it.

It is held by an angle, and perhaps a distance, worked out from the recorded coordinates. Unlike an azimuth or a
position, these hold on whatever grid the control turns out to be. They add no redundancy, so they bend nothing.
"""

import math

from trigpoint.formats.field.bodies import AGREES, SHORTEST_BASE, Body
from trigpoint.formats.field.book import Change, FieldBook
from trigpoint.formats.field.records import known
from trigpoint.formats.field.rigidity import Linkage
from trigpoint.formats.field.starts import (
    Pose,
    bearing,
)
from trigpoint.model.angles import ARC_SECOND, positive, signed
from trigpoint.model.faults import Edit, remedy
from trigpoint.model.kinds import Kind

CARRIED_ANGLE = 30 * ARC_SECOND
CARRIED_PLACE = 0.01
"""Metres. With the angle, far worse than a sight, so that control which is added later overrules what was carried."""


def _link(pose: Pose, other: Pose) -> bool | None:
    """Whether the sights between two bodies bear out their recorded places; None if there are none."""
    verdicts = [
        abs(pose.at(name) - other.at(name)) < 2 * AGREES for name in pose.body.places if name in other.body.places
    ]
    for start, end in ((pose, other), (other, pose)):
        for (station, target), ray in start.body.rays.items():
            if target in end.body.places and target not in start.body.places:
                line = end.at(target) - start.at(station)
                turn = signed(bearing(0, line) - ray - start.fit.rotation)
                verdicts.append(abs(line) > SHORTEST_BASE and abs(turn * line) < 2 * AGREES)
    return all(verdicts) if verdicts else None


def in_frame_of(lead: Pose, part: list[Pose]) -> list[Pose]:
    """The bodies whose recorded coordinates are in the same system."""
    found = [lead]
    for placed in found:
        found += [pose for pose in part if pose not in found and pose.agreeing and _link(pose, placed)]
    return found


def detach_strangers(poses: list[Pose], book: FieldBook) -> None:
    """Set-ups on one dummy place that see each other without a distance cannot be joined. Each keeps its own frame."""
    if book.choices.orientation:
        return
    for pose in poses:
        body = pose.body
        others = [other for other in poses if other is not pose] if pose.copied and not body.grounded else []
        tied = any(not body.places.keys().isdisjoint(other.body.places) for other in others)
        if tied or not book.elsewhere.isdisjoint(setup.station for setup in body.zeros):
            continue
        links = [
            (start.body, sight)
            for other in others
            for start, end in ((pose, other), (other, pose))
            for sight in start.body.rays
            if sight[1] in end.body.places and sight[1] not in start.body.places
        ]
        if len({frozenset(sight) for _, sight in links}) != 1:
            continue  # none, or perhaps a resection
        shots = []
        for owner, (station, target) in dict.fromkeys(links):
            del owner.rays[station, target]
            sets = [setup for setup in owner.zeros if setup.station == station]
            shots += [shot for setup in sets for shot in setup.shots if shot.target == target]
        for shot in shots:
            shot.off = True
        station = next(iter(body.zeros)).station
        far = next(name for name in links[0][1] if name not in body.places)
        change = Change("on", shots=shots)
        book.decide(shots[0].line, "setup-detached", "use-backsight", [change], points=[station], far=far)


class Carrier:
    """Works outwards from the main body of a connected part."""

    def __init__(self, part: list[Pose], main: Pose, book: FieldBook, *, flat: bool) -> None:
        self.part, self.book, self.flat = part, book, flat
        self.placed = [main]
        # What another file names is taken to be fixed there.
        names = (name for pose in part for name in pose.body.places if name in book.elsewhere or name in book.control)
        self.linkage = Linkage([Body(dict.fromkeys(names, 0j)), *(pose.body for pose in part)])

    def carry(self) -> None:
        for base in self.placed:
            for pose in self.part:
                if pose not in self.placed and (agrees := _link(pose, base)) is not None:
                    self.placed.append(pose)
                    if pose.oriented and base.oriented:
                        self._tie(pose, base, agrees)

    def _tie(self, pose: Pose, base: Pose, agrees: bool) -> None:
        body, stations = pose.body, [setup.station for setup in pose.body.zeros]
        hinge = next((name for name in body.places if name in base.body.places), "")
        if not stations or not (hinge or agrees):
            return
        rows = []
        if self.linkage.stop_turning(body, base.body):
            rows.append(self._angle(hinge, base, pose) if hinge else self._angle_from_afar(pose, base))
        if not hinge:
            rows += self._polar(pose, base, stations[0])
        if rows and not hinge and not self.flat:
            rows += self._lift(pose, base, stations[0])
        if not (rows := [row for row in rows if row >= 0]):
            return
        # A sight from the part checks its recorded bearing. If it only stands on the hinge, nothing does.
        checked = agrees and (hinge not in stations or any(setup.backsight for setup in body.zeros) or bool(body.rays))
        code = "part-carried" if checked else "part-carried-unchecked" if agrees else "part-carried-astray"
        release = remedy("drop-carrying", Edit("off", rows=tuple(rows)))
        line = min(setup.line for setup in body.zeros)
        self.book.warn(line, code, points=dict.fromkeys(stations), remedies=[release])

    def _far(self, pose: Pose, place: complex) -> str:
        """A point to take a bearing from. Stations and control come first, since detail points are edited more."""
        names = [name for name in pose.body.places if abs(pose.at(name) - place) > SHORTEST_BASE]
        firm = {setup.station for setup in pose.body.zeros} | self.book.control.keys()
        return max(names, key=lambda name: (name in firm, abs(pose.at(name) - place)), default="")

    def _angle(self, hinge: str, base: Pose, pose: Pose) -> int:
        """The angle at a shared point, from a point of the base to one of the carried body."""
        back, fore = self._far(base, base.at(hinge)), self._far(pose, pose.at(hinge))
        if not (back and fore) or back == fore:
            return -1
        return self._observe(
            pose, hinge, (back, base.at(back) - base.at(hinge)), (fore, pose.at(fore) - pose.at(hinge))
        )

    def _angle_from_afar(self, pose: Pose, base: Pose) -> int:
        station = next(iter(pose.body.zeros)).station
        here = pose.at(station)
        back, fore = self._far(base, here), self._far(pose, here)
        if not (back and fore):
            return -1
        return self._observe(pose, station, (back, base.at(back) - here), (fore, pose.at(fore) - here))

    def _polar(self, pose: Pose, base: Pose, station: str) -> list[int]:
        """The distance and the angle that put a station where it was recorded, as far as no sight does."""
        sighted = (target for _, target in pose.body.rays if target in base.body.places)
        origin = next(sighted, "") or next((name for name, end in base.body.rays if end in pose.body.places), "")
        line, rows = pose.at(station) - base.at(origin), []
        if self.linkage.stop_sliding(pose.body, station, base.body, origin, across=False):
            length, at = round(abs(line) / self.book.grid_scale, 4), next(iter(pose.body.zeros)).line
            rows.append(self.book.builder.observe(Kind.DISTANCE, origin, station, length, CARRIED_PLACE, line=at))
        back = self._far(base, base.at(origin))
        if back and self.linkage.stop_sliding(pose.body, station, base.body, origin, across=True):
            rows.append(self._observe(pose, origin, (back, base.at(back) - base.at(origin)), (station, line)))
        return rows

    def _lift(self, pose: Pose, base: Pose, station: str) -> list[int]:
        """The recorded rise from the backsight. It stands in for the zenith angle of a sight that only orients."""
        backs = [shot for setup in pose.body.zeros for shot in setup.shots if shot.target in base.body.places]
        if not backs or len({shot.target for shot in backs}) > 1:
            return []
        rise = round(pose.place(station)[2] - base.place(backs[0].target)[2], 4)
        if not known(rise):
            return []
        for shot in backs:
            shot.zenith_off = True
        return [
            self.book.builder.observe(Kind.LEVEL, backs[0].target, station, rise, CARRIED_PLACE, line=backs[0].line)
        ]

    def _observe(self, pose: Pose, at: str, back: tuple[str, complex], fore: tuple[str, complex]) -> int:
        angle = round(positive(bearing(0, fore[1]) - bearing(0, back[1])) / ARC_SECOND, 2) * ARC_SECOND
        shorter = min(abs(back[1]), abs(fore[1]))
        sigma = round(math.hypot(CARRIED_ANGLE, CARRIED_PLACE / 2 / shorter) / ARC_SECOND) * ARC_SECOND
        line = min(setup.line for setup in pose.body.zeros)
        return self.book.builder.observe(Kind.ANGLE, at, fore[0], angle, sigma, back=back[0], line=line)
