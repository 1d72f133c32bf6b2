"""What pulls on the point: lines of position, and the positions that traverses give.

Places are north and east in metres from the approximate point T₀.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from trigpoint.model.arrays import Floats

SINGULAR = 1e-12
"""The ratio of least to greatest weight below which a point is not fixed: its ellipse is a million to one."""
FAINT = 1e-3
"""A mark with less than this share of the weight in the weakest direction does not shape the drawing."""


class State(StrEnum):
    ON = "on"
    OFF = "off"
    """Switched off in the figure alone."""
    EXCLUDED = "excluded"
    """Switched off in the job."""
    IDLE = "idle"
    """Used up in finding an orientation or the height, so it does not pull."""


@dataclass(frozen=True, eq=False)
class Source:
    """The observations behind a mark."""

    numbers: tuple[int, ...]
    """As on the computation sheet, from 1. Only a two-way line has several."""
    name: str
    """Of the point at the other end."""
    kind: str
    """In a word, such as "inner" or "distance"."""
    route: tuple[int, ...]
    """The job's points along the sight or traverse, for the sketch."""

    @property
    def label(self) -> str:
        return f"{self.name} {self.kind}"


@dataclass(frozen=True, eq=False)
class Line:
    """The places p at which an observation has no residual: normal · p = offset."""

    source: Source
    state: State
    normal: Floats
    """The unit vector along which the computed value grows."""
    offset: float
    sigma: float
    """Across the line, in metres."""
    slide: Floats
    """How the offset changes with the do of each set of inner directions."""

    @property
    def along(self) -> Floats:
        return np.array([self.normal[1], -self.normal[0]])

    @cached_property
    def weights(self) -> Floats:
        return np.outer(self.normal, self.normal) / self.sigma**2

    def distance(self, place: Floats) -> float:
        """Δ, with the sign of the residual."""
        return float(self.normal @ place - self.offset)

    def foot(self, place: Floats) -> Floats:
        return place - self.distance(place) * self.normal


@dataclass(frozen=True, eq=False)
class Position:
    """Where one traverse alone would put the node."""

    source: Source
    state: State
    place: Floats
    weights: Floats
    """The inverse of its covariance."""
    length: float

    def foot(self, place: Floats) -> Floats:
        return self.place


Mark = Line | Position


def active(marks: Sequence[Mark]) -> list[Mark]:
    return [mark for mark in marks if mark.state == State.ON]


def weight(mark: Mark) -> float:
    """w = 1/σ². A position weighs as two lines at right angles."""
    return float(np.trace(mark.weights))


def strong(marks: Sequence[Mark]) -> list[Mark]:
    """The active marks that matter, heaviest first."""
    least = FAINT * np.linalg.eigvalsh(total_weights(marks))[0]
    return sorted((mark for mark in active(marks) if weight(mark) >= least), key=weight, reverse=True)


def total_weights(marks: Sequence[Mark]) -> Floats:
    return sum((mark.weights for mark in active(marks)), np.zeros((2, 2)))


def multiplier(marks: Sequence[Mark]) -> float:
    """K = 4/[w], with which moving half the gap always brings the point nearer."""
    total = float(np.trace(total_weights(marks)))
    return 4 / total if total else 0.0


def pulls(marks: Sequence[Mark], place: Floats) -> Floats:
    """The vectors K·w·Δ from a place, a row for each active mark. Their sum is the gap f."""
    vectors = [mark.weights @ (mark.foot(place) - place) for mark in active(marks)]
    return multiplier(marks) * np.reshape(vectors, (-1, 2))


def in_turn(marks: Sequence[Mark], point: Floats) -> list[Mark]:
    """The active marks by the bearing of their vectors at the point, so that the closed polygon is convex."""
    marks = active(marks)
    north, east = pulls(marks, point).T
    return [marks[at] for at in np.argsort(np.arctan2(east, north))]


def square_sum(marks: Sequence[Mark], place: Floats) -> float:
    """[wΔΔ] at a place."""
    return sum(float((to := mark.foot(place) - place) @ mark.weights @ to) for mark in active(marks))


def balance(marks: Sequence[Mark], near: Floats) -> Floats:
    """The place where [wΔ] = 0. Where there is a whole line of them, the nearest to `near`."""
    normal = multiplier(marks) * total_weights(marks)
    return np.asarray(near + np.linalg.pinv(normal, rcond=SINGULAR) @ pulls(marks, near).sum(axis=0))


def cut(first: Line, second: Line) -> float:
    """The sine of the angle at which two lines cross."""
    return abs(float(first.normal @ second.along))


def crossing(first: Line, second: Line) -> Floats:
    return np.asarray(np.linalg.solve([first.normal, second.normal], [first.offset, second.offset]), dtype=float)
