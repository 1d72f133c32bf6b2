"""Jobs for the figure's tests: the examples, and seeded random surveys of one or more new points."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from trigpoint.analysis.adjustment import adjust
from trigpoint.formats.jobtext.read import read_job
from trigpoint.model.angles import ARC_SECOND
from trigpoint.model.builder import JobBuilder
from trigpoint.model.job import Correlation, Role
from trigpoint.model.kinds import ANGULAR, COORDINATES, VECTORS, Kind

EXAMPLES = Path(__file__).parents[2] / "examples"


def example_text(number):
    (path,) = EXAMPLES.glob(f"{number}-*.trig")
    return path.read_text(encoding="utf-8")


def adjusted(text):
    return adjust(read_job(text))


def example(number):
    return adjusted(example_text(number))


class Survey:
    """A new point T amid control points P0, P1…, observed with errors."""

    def __init__(self, seed, count=None, spatial=False, **settings):
        self.random = np.random.default_rng(seed)
        self.builder = JobBuilder()
        self.builder.settings = replace(self.builder.settings, **settings)
        self.spatial = spatial
        self.true = {}
        self.place("T", self.random.normal((5000, 540_000, 100)), Role.FREE)
        count = count or int(self.random.integers(3, 7))
        bearings = (np.arange(count) + self.random.uniform(0.2, 0.8, count)) * math.tau / max(count, 3)
        self.around = [f"P{at}" for at in range(count)]
        for name, bearing in zip(self.around, bearings + self.random.uniform(0, math.tau), strict=True):
            offset = self.random.uniform(300, 1500) * np.array([math.cos(bearing), math.sin(bearing), 0])
            self.place(name, self.true["T"] + offset + (0, 0, self.random.uniform(-80, 80)), None)

    def place(self, name, true, role):
        self.true[name] = np.array(true, dtype=float)
        if role is not None:
            given = self.true[name] + (self.random.normal(0, 0.02, 3) if role == Role.FREE else 0)
            kept = 3 if self.spatial else 2
            self.builder.declare(name, (*given[:kept], math.nan)[:3], (role,) * kept + (Role.FREE,) * (3 - kept))

    def control(self, role=Role.FIXED, names=None):
        for name in names or self.around:
            self.place(name, self.true[name], role)
        return self

    def observe(self, kind, station, target, back=None, zero=0.0, **more):
        north, east, up = line = self.true[target] - (0 if kind in COORDINATES else self.true[station])
        if back:
            behind = self.true[back] - self.true[station]
            zero = math.atan2(behind[1], behind[0])
        value = {
            Kind.DISTANCE: math.hypot(north, east),
            Kind.SLOPE: math.hypot(north, east, up),
            Kind.ZENITH: math.atan2(math.hypot(north, east), up),
            Kind.LEVEL: up,
            **dict(zip(VECTORS + COORDINATES, [*line, *line], strict=True)),
        }.get(kind, (math.atan2(east, north) - zero) % math.tau)
        sigma = self.random.uniform(2, 8) * (ARC_SECOND if kind in ANGULAR else 0.002)
        return self.builder.observe(
            kind, station, target, value + self.random.normal(0, sigma), sigma, back=back, **more
        )

    def directions(self, station, targets):
        setup, zero = self.builder.new_setup(), self.random.uniform(0, math.tau)
        return [self.observe(Kind.DIRECTION, station, target, zero=zero, setup=setup) for target in targets]

    def intersection(self, rounds=1):
        for station in self.around:
            self.directions(station, [name for name in self.around if name != station][:2] + ["T"] * rounds)
        return self

    def resection(self):
        self.directions("T", self.around)
        return self

    def each(self, *kinds):
        for kind in kinds:
            for name in self.around:
                self.observe(kind, *self.random.permutation(["T", name]).tolist())
        return self

    def angles(self):
        first, second, third = self.around[:3]
        self.observe(Kind.ANGLE, "T", second, back=first)
        self.observe(Kind.ANGLE, "T", third, back=second)
        self.observe(Kind.ANGLE, first, "T", back=second)
        self.observe(Kind.ANGLE, third, first, back="T")
        return self

    def correlate(self, rows):
        spread = self.random.normal(size=(len(rows), len(rows) + 2))
        spread /= np.linalg.norm(spread, axis=1, keepdims=True)
        sigmas = self.builder.build().observations.sigma[rows]
        self.builder.correlations.append(Correlation(np.array(rows), spread @ spread.T * np.outer(sigmas, sigmas)))
        return self

    def adjusted(self):
        return adjust(self.builder.build())
