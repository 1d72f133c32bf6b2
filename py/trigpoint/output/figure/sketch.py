"""The small sketch of where the point's sights go."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from trigpoint.methods.figure.lines import INNER, OUTER
from trigpoint.methods.figure.marks import Mark, State
from trigpoint.model.arrays import Floats
from trigpoint.output.drawing.frame import Frame
from trigpoint.output.drawing.pen import (
    CANVAS,
    CAUTION,
    INK,
    MUTED,
    arrow,
    disc,
    scale_bar,
    shortened,
    stroke,
    triangle,
)
from trigpoint.output.drawing.room import Room
from trigpoint.output.figure.marks import MOST_LABELS, key_of
from trigpoint.output.figure.showing import Showing
from trigpoint.output.notation import round_up
from trigpoint.output.svg import Markup, element, escaped


def sketch_panel(showing: Showing, width: float, height: float) -> Markup:
    """Arrows show which way a direction was observed, two ticks a measured length, and an arc an angle."""
    figure = showing.figure
    marks = sorted(figure.separate, key=lambda mark: mark.state == State.ON)
    points = list(dict.fromkeys([figure.point, *(point for mark in marks for point in mark.source.route)]))
    places = np.array([figure.place_of(point) for point in points])
    frame = Frame.around(places if len(points) > 1 else np.add(places, [[-10], [10]]), width, height - 10, 24)
    pixels, room = dict(zip(points, frame.pixel(places), strict=True)), Room(width, height)

    shapes: list[Markup] = []
    if circle := figure.danger_circle:
        ring = disc(frame.pixel(circle.centre), circle.radius * frame.scale, "none", CAUTION, 1.25)
        shapes.append(
            element("g", ring, element("title", "The danger circle"), stroke_dasharray="5 4", class_="danger")
        )
    colours = {}
    for mark in marks:
        path = [pixels[point] for point in mark.source.route]
        colour = showing.hues(mark) if mark.state == State.ON else MUTED
        if mark.source.kind != "angle":
            colours[mark.source.route[0]] = colour
        for leg in pairwise(path):
            room.cross_out(*leg)
        sight = stroke(path, colour, 1.25, stroke_dasharray=None if mark.state == State.ON else "2 4")
        shapes.append(element("g", sight, _signs(mark, path, colour), data_mark=key_of(mark)))

    units = figure.units
    step = round_up(width / 9 / frame.scale / units.metres)
    length = step * units.metres * frame.scale
    room.take((length / 2 + 35, height - 12), (length + 60, 14))
    shapes.append(scale_bar(10, height - 12, length, f"{step:g} {units.lengths}"))
    adjusted, names = figure.adjustment.solution.adjusted, figure.adjustment.job.points.names
    for point in points:
        room.take(pixels[point], (11, 11))
        if point == figure.point:
            shapes.append(disc(pixels[point], 4.5, INK, CANVAS))
        elif adjusted[point, :2].any():
            shapes.append(disc(pixels[point], 3, CANVAS, colours.get(point, INK), 1.25))
        else:
            shapes.append(triangle(pixels[point], 4.2, colours.get(point, INK), CANVAS))
    ends = {figure.point, *(mark.source.route[0] for mark in marks)}
    for point in [point for point in points if point in ends or not figure.is_node][:MOST_LABELS]:
        size = 13 if point == figure.point else 11
        shapes.append(
            room.label(shortened(names[point]), pixels[point], size, colours.get(point, INK), gap=7, bold=True)
        )
    return escaped(shapes)


def _signs(mark: Mark, path: list[Floats], colour: str) -> Iterator[Markup]:
    kind = mark.source.kind
    if len(path) < 2 or min(math.dist(*leg) for leg in pairwise(path)) < 16:
        return
    far, near = path[:2]
    along = (near - far) / math.dist(far, near)
    if kind in (INNER, OUTER, "azimuth"):
        tip, sense = (0.68 * far + 0.32 * near, 1) if kind == OUTER else (0.42 * far + 0.58 * near, -1)
        yield arrow(tip - 11 * sense * along, tip, colour, 1.25)
    elif kind in ("distance", "slope"):
        across = np.array([along[1], -along[0]]) * 4
        for shift in (-1.75, 1.75):
            middle = 0.55 * far + 0.45 * near + shift * along
            yield stroke([middle - across, middle + across], colour, 1.25)
    elif kind == "angle" and len(path) == 3:
        first, last = (math.atan2(arm[1] - near[1], arm[0] - near[0]) for arm in (far, path[2]))
        turns = first + np.linspace(0, (last - first) % math.tau, 24)
        radius = 12 + 3 * (mark.source.numbers[0] % 3)
        yield stroke(near + radius * np.c_[np.cos(turns), np.sin(turns)], colour, 1.25)
