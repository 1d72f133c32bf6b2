"""Seeded surveys of known truth. The formulas here are written apart from the engine's, to check it."""

import math
import random
from dataclasses import replace
from itertools import pairwise

import numpy as np

from trigpoint.model.angles import ARC_SECOND
from trigpoint.model.builder import JobBuilder
from trigpoint.model.job import NONE, Role
from trigpoint.model.kinds import ANGULAR, COORDINATES, VECTORS, Kind

SHAPES = ("plane", "spatial", "levelling", "triangulation", "trilateration", "angles", "vectors", "mixed")


def true_value(kind, station, target, back=None, heights=(0.0, 0.0)):
    """What a perfect instrument reads between these places, with its zero to the north."""
    north, east, up = (b - a for a, b in zip(station, target, strict=True))
    raised = up + heights[1] - heights[0]
    if kind in (Kind.DIRECTION, Kind.AZIMUTH):
        return math.atan2(east, north) % math.tau
    if kind == Kind.ANGLE:
        return (true_value(Kind.AZIMUTH, station, target) - true_value(Kind.AZIMUTH, station, back)) % math.tau
    if kind == Kind.DISTANCE:
        return math.hypot(north, east)
    if kind == Kind.SLOPE:
        return math.hypot(north, east, raised)
    if kind == Kind.ZENITH:
        return math.acos(raised / math.hypot(north, east, raised))
    if kind in COORDINATES:
        return target[COORDINATES.index(kind)]
    return up if kind == Kind.LEVEL else (north, east, raised)[VECTORS.index(kind)]


class Survey:
    """Observes named points (north, east and perhaps up) with noise of `noise` times each sigma."""

    def __init__(self, truth, seed=0, noise=1.0, **settings):
        self.truth = {name: (*place, 0.0)[:3] for name, place in truth.items()}
        self.dimensions = max(map(len, truth.values()))
        self.chance, self.noise = random.Random(seed), noise
        self.builder = JobBuilder("survey")
        self.builder.settings = replace(self.builder.settings, **settings)
        self._line = 0

    def line(self):
        self._line += 1
        return self._line

    def declare(self, names, role=Role.FREE, axes=None, off=0.0):
        """Give coordinates, `off` metres wrong, on some of the axes 0, 1 and 2."""
        axes = range(self.dimensions) if axes is None else axes
        for name in names.split():
            turn = self.chance.uniform(0, math.tau)
            errors = off * math.cos(turn), off * math.sin(turn), off * math.sin(3 * turn) / 10
            given = [self.truth[name][axis] + errors[axis] if axis in axes else math.nan for axis in range(3)]
            roles = [role if axis in axes else Role.FREE for axis in range(3)]
            self.builder.declare(name, given, roles, self.line())
        return self

    def fix(self, names, axes=None):
        return self.declare(names, Role.FIXED, axes)

    def observe(self, kind, station, targets, sigma=None, back=None, heights=(0.0, 0.0)):
        """One observation to each target. Directions make one set."""
        sigma = sigma or (3 * ARC_SECOND if kind in ANGULAR else 0.003)
        setup = self.builder.new_setup() if kind == Kind.DIRECTION else NONE
        zero = self.chance.uniform(0, math.tau) if kind == Kind.DIRECTION else 0.0
        for target in targets.split():
            value = true_value(kind, self.truth[station], self.truth[target], self.truth.get(back), heights)
            value += self.chance.gauss(0, sigma) * self.noise - zero
            self.builder.observe(
                kind,
                station,
                target,
                value % math.tau if kind in ANGULAR else value,
                sigma,
                back=back,
                setup=setup,
                instrument_height=heights[0],
                target_height=heights[1],
                line=self.line(),
            )
        return self

    def directions(self, station, targets):
        return self.observe(Kind.DIRECTION, station, targets)

    def distances(self, station, targets):
        return self.observe(Kind.DISTANCE, station, targets)

    def levels(self, station, targets):
        return self.observe(Kind.LEVEL, station, targets)

    def polar(self, station, targets):
        return self.directions(station, targets).distances(station, targets)

    def spatial(self, station, targets, heights=(1.55, 1.3)):
        self.directions(station, targets).observe(Kind.SLOPE, station, targets, heights=heights)
        return self.observe(Kind.ZENITH, station, targets, heights=heights)

    def job(self):
        return self.builder.build()

    def errors(self, solution):
        """Adjusted minus true coordinates; NaN where there is no result."""
        return solution.coordinates - np.array([self.truth[name] for name in solution.job.points.names])


def scattered(chance, count, spacing=200.0):
    """Points on a jittered grid, far from the origin as real ones are."""
    side = math.ceil(math.sqrt(count))
    return {
        f"P{at}": (
            5e6 + (at // side + chance.uniform(-0.3, 0.3)) * spacing,
            5e5 + (at % side + chance.uniform(-0.3, 0.3)) * spacing,
            chance.uniform(180, 220),
        )
        for at in range(count)
    }


def random_survey(seed, shape="plane", count=9, fixed=3, given=True, noise=1.0, **settings):
    """A redundant network in which each point observes its five nearest neighbours."""
    chance = random.Random(seed)
    truth = scattered(chance, count)
    survey = Survey(truth, seed, noise, **settings)
    names, places = list(truth), np.array(list(truth.values()))
    axes = {"levelling": (2,), "spatial": (0, 1, 2), "vectors": (0, 1, 2), "mixed": (0, 1, 2)}.get(shape, (0, 1))
    side = math.ceil(math.sqrt(count))
    control = list(dict.fromkeys([names[0], names[-1], names[side - 1], *names[::-1]]))[:fixed]
    survey.fix(" ".join(control), axes)
    if given:
        survey.declare(" ".join(name for name in names if name not in control), axes=axes, off=0.05)
    for at, station in enumerate(names):
        near = [names[other] for other in np.argsort(np.linalg.norm(places - places[at], axis=1))[1:6]]
        targets, some = " ".join(near), " ".join(near[:3])
        kind = chance.choice(["plane", "spatial", "angles"]) if shape == "mixed" else shape
        if kind in ("plane", "triangulation"):
            survey.directions(station, targets)
        if kind == "angles":
            for back, ahead in pairwise(near):
                survey.observe(Kind.ANGLE, station, ahead, back=back)
        if kind in ("plane", "angles", "trilateration"):
            survey.distances(station, targets if kind == "trilateration" else some)
        if kind == "spatial":
            survey.spatial(station, targets, (chance.uniform(1.4, 1.7), chance.uniform(1.2, 2)))
        if shape in ("levelling", "mixed"):
            survey.levels(station, " ".join(near[:4]))
        if kind == "vectors":
            for target in near[:4]:
                for component in VECTORS:
                    survey.observe(component, station, target)
    return survey


def random_traverse(seed, stations=5, oriented=True, noise=1.0):
    """A bent traverse from B to C through new points with no coordinates, oriented on A and D."""
    chance = random.Random(seed)
    names = ["A", "B", *(f"T{at}" for at in range(stations)), "C", "D"]
    place, bearing, truth = complex(5e6, 5e5), chance.uniform(0, math.tau), {}
    for name in names:
        truth[name] = place.real, place.imag
        bearing += chance.uniform(-0.9, 0.9)
        place += chance.uniform(100, 400) * complex(math.cos(bearing), math.sin(bearing))
    survey = Survey(truth, seed, noise).fix("A B C D" if oriented else "B C")
    route = names if oriented else names[1:-1]
    for back, station, ahead in zip(route, route[1:], route[2:], strict=False):
        survey.observe(Kind.ANGLE, station, ahead, back=back)
    for station, ahead in pairwise(names[1:-1]):
        survey.distances(station, ahead)
    return survey
