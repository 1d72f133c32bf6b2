"""Rough geometry before any adjustment: sets as rigid figures, joined into bodies wherever their sights agree.

A place in plan is north + i·east, so that multiplying by e^(iα) adds α to every bearing.
"""

import cmath
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from statistics import median

import numpy as np

from trigpoint.formats.field.records import Place, Setup, known
from trigpoint.model.builder import NAN
from trigpoint.model.fitting import Similarity, consensus_in_plan

AGREES = 0.15
"""Metres. With `PER_METRE` of a figure's size, it allows for a hand-held pole, and for a grid's scale."""
PER_METRE = 1e-3
SHORTEST_BASE = 0.3
"""Metres. Two points closer than this are perhaps one mark, and give no direction."""


def in_plan(place: Place) -> complex:
    return complex(place[0], place[1])


def moved(fit: Similarity, place: complex) -> complex:
    return fit.factor * place + fit.shift


def turning(angle: float, start: complex, end: complex) -> Similarity:
    """The motion that turns by this angle, and takes one place to the other."""
    factor = cmath.rect(1, angle)
    return Similarity(factor, end - factor * start)


def consensus(
    own: Mapping[str, complex], other: Mapping[str, complex], tolerance: float = AGREES
) -> tuple[Similarity, list[str]]:
    """The rigid fit of the most points that two figures share, and their names: none unless two or more agree."""
    names = [name for name in own if name in other]
    if len(names) < 2:
        return Similarity(), []
    start, end = (np.array([(each[name].real, each[name].imag) for name in names]) for each in (own, other))
    fit, agree = consensus_in_plan(start, end, tolerance + PER_METRE * float(np.hypot(*np.ptp(start, axis=0))))
    if not agree.any() or np.hypot(*np.ptp(start[agree], axis=0)) < SHORTEST_BASE:
        return Similarity(), []
    return fit, [name for name, flag in zip(names, agree, strict=True) if flag]


@dataclass(eq=False)
class Body:
    """Points whose places are known relative to one another, in a frame of their own."""

    places: dict[str, complex] = field(default_factory=dict)
    heights: dict[str, float] = field(default_factory=dict)
    zeros: dict[Setup, float] = field(default_factory=dict)
    """Its sets, each with the bearing of its circle's zero."""
    rays: dict[tuple[str, str], float] = field(default_factory=dict)
    """The bearings of its sights without a distance, by station and target."""
    grounded: bool = False
    """It holds the control."""

    @classmethod
    def of(cls, setup: Setup, scale: float = 1.0) -> "Body":
        body = cls({setup.station: 0j}, {setup.station: 0.0}, {setup: 0.0})
        for shot in setup.shots:
            if shot.off or not known(shot.direction):
                continue
            if known(shot.reach):
                body.places.setdefault(shot.target, cmath.rect(shot.reach * scale, shot.first_face_direction))
            else:
                body.rays.setdefault((setup.station, shot.target), shot.first_face_direction)
            if known(shot.rise):
                body.heights.setdefault(shot.target, shot.rise)
        return body

    def fit_onto(self, other: "Body") -> Similarity | None:
        """How it lies in the other's frame: by common points, or by one and a sight from there to a second."""
        few, many = sorted((self.places, other.places), key=len)
        shared = [name for name in few if name in many]
        fit, agree = consensus({name: self.places[name] for name in shared}, other.places)
        if agree or len(shared) != 1:
            return fit if 2 * len(agree) > len(shared) else None
        (hinge,) = shared
        targets = [target for station, target in (*self.rays, *other.rays) if station == hinge]
        for target in targets:
            if known(turn := other.bearing(hinge, target) - self.bearing(hinge, target)):
                return turning(turn, self.places[hinge], other.places[hinge])
        return None

    def bearing(self, station: str, target: str) -> float:
        if target in self.places and abs(line := self.places[target] - self.places[station]) > SHORTEST_BASE:
            return cmath.phase(line)
        return self.rays.get((station, target), NAN)

    def rename(self, old: str, new: str) -> None:
        if old in self.places:
            self.places[new] = self.places.pop(old)
        if old in self.heights:
            self.heights[new] = self.heights.pop(old)

    def take(self, other: "Body", fit: Similarity) -> None:
        """Add a body that this fit brings into our frame."""
        for name, place in other.places.items():
            self.places.setdefault(name, moved(fit, place))
        if lifts := [self.heights[name] - up for name, up in other.heights.items() if name in self.heights]:
            lift = median(lifts)
            for name, up in other.heights.items():
                self.heights.setdefault(name, up + lift)
        self.zeros |= {setup: zero + fit.rotation for setup, zero in other.zeros.items()}
        for sight, bearing in other.rays.items():
            self.rays.setdefault(sight, bearing + fit.rotation)
        self.grounded |= other.grounded


def ground(control: Mapping[str, Place], names: Iterable[str]) -> list[Body]:
    """The control among these points, as a body."""
    used = {name: control[name] for name in names if name in control}
    places = {name: in_plan(place) for name, place in used.items() if known(place[0] + place[1])}
    heights = {name: place[2] for name, place in used.items() if known(place[2])}
    return [Body(places, heights, grounded=True)] if places else []


def add_body(bodies: list[Body], new: Body) -> None:
    """Join a body to all that it fits, and these in turn to all that they then fit."""
    while True:
        for old in bodies:
            small, large = sorted((new, old), key=lambda body: len(body.places))
            if not large.places.keys().isdisjoint(small.places) and (fit := small.fit_onto(large)):
                large.take(small, fit)
                bodies.remove(old)
                new = large
                break
        else:
            bodies.append(new)
            return
