"""What the figure's panel must take in, and which part of each line it shows."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from trigpoint.methods.figure.figure import ErrorFigure, Stage
from trigpoint.methods.figure.marks import Line, Position, State, crossing, cut, strong
from trigpoint.model.arrays import Floats
from trigpoint.output.drawing.frame import SMALLEST, Frame

OUTREACH = 3.2
"""How many times further out than the lines themselves a corner may lie, and still be shown."""
MOST_MARKS = 9
"""Only so many of the heaviest marks shape the enclosed figure."""
SLIVER = 0.02
"""Lines that cross at a smaller sine than this enclose nothing worth shading."""


def chord(frame: Frame, line: Line, margin: float = 0) -> tuple[Floats, Floats] | None:
    """The pixels at which a line enters and leaves the frame, running along it; None if it misses."""
    middle, direction = frame.pixel(line.foot(frame.centre)), frame.vector(line.along) / frame.scale
    first, last = -math.inf, math.inf
    for at, rate, size in zip(middle, direction, frame.size, strict=True):
        if abs(rate) > 1e-9:
            low, high = sorted([(margin - at) / rate, (size - margin - at) / rate])
            first, last = max(first, low), min(last, high)
        elif not margin <= at <= size - margin:
            return None
    return (middle + first * direction, middle + last * direction) if first < last else None


def _core(figure: ErrorFigure) -> list[Floats]:
    """The point at every stage, its feet on the marks that matter, and the narrowest band."""
    point, marks = figure.rigorous.point, strong(figure.rigorous.marks)
    least = max(SMALLEST, 0.7 * min((mark.sigma for mark in marks if isinstance(mark, Line)), default=0.0))
    feet = [mark.foot(point) for mark in marks]
    return [point - least, point + least, *(stage.point for stage in figure.stages), *feet]


def _radius(figure: ErrorFigure) -> float:
    return max(math.dist(place, figure.rigorous.point) for place in _core(figure))


def triangles(figure: ErrorFigure, stage: Stage) -> list[Floats]:
    """The corners of each triangle that three lines make, or three positions. Their union is the enclosed figure.

    Two lines that are nearly parallel add a long sliver, which is left out unless there is little else.
    """
    marks = strong(stage.marks)
    lines = [mark for mark in marks if isinstance(mark, Line)][:MOST_MARKS]
    places = [mark.place for mark in marks if isinstance(mark, Position)][:MOST_MARKS]
    corners = {pair: crossing(*pair) for pair in combinations(lines, 2) if cut(*pair) > SLIVER}
    found = [
        np.array([corners[pair] for pair in combinations(three, 2)])
        for three in combinations(lines, 3)
        if all(pair in corners for pair in combinations(three, 2))
    ]
    reaches = [np.hypot(*(triangle - stage.point).T).max() for triangle in found]
    limit = max(OUTREACH * _radius(figure), min(reaches, default=0.0))
    near = [triangle for triangle, reach in zip(found, reaches, strict=True) if reach <= limit]
    return near + [np.array(three) for three in combinations(places, 3)]


def essentials(figure: ErrorFigure, wanted: Sequence[Floats] = ()) -> list[Floats]:
    """What the figure's panel must show, the same at every stage, and as much of `wanted` as is not far out."""
    point, reach = figure.rigorous.point, OUTREACH * _radius(figure)
    corners = [corner for triangle in triangles(figure, figure.rigorous) for corner in triangle]
    places = [
        *_core(figure),
        *(0.08 * point + 0.92 * corner for corner in corners if math.dist(corner, point) <= 2 * reach),
    ]
    for ellipse in filter(None, (figure.ellipse, figure.network_ellipse)):
        cosine, sine = math.cos(ellipse.bearing), math.sin(ellipse.bearing)
        half = np.hypot(ellipse.major * np.array([cosine, sine]), ellipse.minor * np.array([sine, cosine]))
        # Near the danger circle the long ellipse is the whole story.
        half *= min(1.0, reach * (12 if figure.danger_circle else 1) / max(ellipse.major, SMALLEST))
        places += [point - half, point + half]
    switched_off = [mark.foot(point) for mark in figure.rigorous.marks if mark.state != State.ON]
    extras = [*wanted, *switched_off, figure.place_of(figure.point)]
    return [np.zeros(2), *places, *(place for place in extras if math.dist(place, point) <= 1.5 * reach)]


def steady(previous: Frame, fresh: Frame, places: Sequence[Floats]) -> Frame:
    """Keep the earlier frame while it serves, so that switching a line off moves the point and not the paper."""
    serves = fresh.scale < 2.5 * previous.scale and all(previous.shows(place, 8) for place in places)
    return previous if serves else fresh
