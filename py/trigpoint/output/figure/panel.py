"""The main panel: the error figure at large scale."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from trigpoint.methods.figure.constructions import Dot, Step
from trigpoint.methods.figure.figure import AGREEMENT, Ellipse
from trigpoint.methods.figure.marks import Line, active, strong, total_weights
from trigpoint.output.drawing.frame import Frame
from trigpoint.output.drawing.pen import (
    CANVAS,
    INK,
    MUTED,
    SUSPECT,
    arrow,
    cross,
    disc,
    haloed,
    shortened,
    stroke,
    text,
    text_width,
)
from trigpoint.output.drawing.room import Room
from trigpoint.output.figure.marks import bands, enclosed, key_of, oval, strokes, tags
from trigpoint.output.figure.paper import squared_paper
from trigpoint.output.figure.showing import Showing
from trigpoint.output.notation import round_up
from trigpoint.output.svg import Markup, element, escaped

MOST_NAMED_VECTORS = 8


def figure_panel(showing: Showing, frame: Frame) -> Markup:
    """Everything inside the frame, from the paper upward."""
    room = Room(frame.width, frame.height)
    grid, lettering = squared_paper(frame, showing.figure.units, room)
    tints = [*bands(showing, frame, edges=False), enclosed(showing, frame)]
    marks = list(strokes(showing, frame, room))
    room.take(frame.pixel(np.zeros(2)), (12, 12))
    at_rest = showing.answered and showing.step is None
    if showing.answered:
        room.take(frame.pixel(showing.stage.point), (16, 16))
    vectors = list(_residuals(showing, frame, room)) if at_rest else []
    drawn = list(_step(showing, showing.step, frame, room)) if showing.step else []
    ellipses = list(_ellipses(showing, frame, room)) if showing.answered else []
    points = list(_points(showing, frame, room))
    names = list(_residual_names(showing, frame, room)) if at_rest else []
    labels = list(tags(showing, frame, room))
    return escaped(
        [
            element("g", tints, opacity=0.45 if showing.step else None),
            grid,
            element("g", bands(showing, frame, edges=True), marks, opacity=0.5 if showing.step else None),
            element("g", _contours(showing, frame, room), class_="contours") if at_rest and showing.contours else None,
            ellipses,
            element("g", vectors, names, class_="at-rest"),
            element("g", drawn, class_="construction"),
            points,
            lettering,
            labels,
        ]
    )


def _ellipses(showing: Showing, frame: Frame, room: Room) -> Iterator[Markup]:
    figure = showing.figure
    point = figure.rigorous.point
    if figure.network_ellipse:
        yield oval(frame, point, figure.network_ellipse, fill="none", stroke=INK, stroke_dasharray="5 4")
    if ellipse := figure.ellipse:
        yield oval(frame, point, ellipse, fill="none", stroke=INK, stroke_width=1.5, class_="error-ellipse")
        turns = np.linspace(0, math.tau, 17)
        rim = (ellipse.major * np.cos(turns) + 1j * ellipse.minor * np.sin(turns)) * np.exp(1j * ellipse.bearing)
        for ends in pairwise(frame.pixel(point + np.c_[rim.real, rim.imag])):
            room.cross_out(*ends)


def _contours(showing: Showing, frame: Frame, room: Room) -> Iterator[Markup]:
    """Where [pvv] exceeds its least by 1, 4, 9… times a round number, which spaces them evenly."""
    stage = showing.stage
    unit = Ellipse.of_weights(total_weights(stage.marks))
    least = stage.square_sum()
    spacing = round_up(30 / (unit.minor * frame.scale))
    across = np.array([-math.sin(unit.bearing), math.cos(unit.bearing)]) * unit.minor
    for count in range(1, int(np.hypot(*frame.size) / 2 / (spacing * unit.minor * frame.scale)) + 2):
        size = count * spacing
        contour = Ellipse(unit.major * size, unit.minor * size, unit.bearing)
        yield oval(frame, stage.point, contour, fill="none", stroke=MUTED, stroke_opacity=0.55, stroke_width=0.7)
        spots = [stage.point + side * size * across for side in (1, -1)]
        if spots := [frame.pixel(spot) for spot in spots if frame.shows(spot, 24)]:
            words = f"{least + size**2:.1f}" if least + size**2 < 100 else f"{least + size**2:.0f}"
            x, y = room.choose(np.array(spots), np.array([text_width(words, 9.5), 10]), lines=0)
            yield haloed(text(words, x, y, 9.5, MUTED, anchor="middle"))


def _residuals(showing: Showing, frame: Frame, room: Room) -> Iterator[Markup]:
    point = showing.stage.point
    start = frame.pixel(point)
    for mark in active(showing.stage.marks):
        if not frame.shows(mark.foot(point)):
            continue
        end, colour = frame.pixel(mark.foot(point)), showing.hues(mark)
        shapes = [arrow(start, end, colour, 2.25)]
        if isinstance(mark, Line) and math.dist(start, end) > 34:
            back, along = (start - end) / math.dist(start, end) * 9, frame.vector(mark.along) / frame.scale * 9
            shapes.append(stroke([end + along, end + along + back, end + back], colour, 0.75))
        room.cross_out(start, end)
        yield element("g", shapes, data_mark=key_of(mark))


def _residual_names(showing: Showing, frame: Frame, room: Room) -> Iterator[Markup]:
    point = showing.stage.point
    for mark in strong(showing.stage.marks)[:MOST_NAMED_VECTORS]:
        length = math.dist(mark.foot(point), point)
        if length * frame.scale > 30 and frame.shows(mark.foot(point)):
            is_line = isinstance(mark, Line)
            words = f"{'Δ' if is_line else 'v'} {showing.figure.units.small_text(length)}"
            yield room.beside(
                words, frame.pixel(point), frame.pixel(mark.foot(point)), showing.hues(mark), beyond=is_line
            )


def _points(showing: Showing, frame: Frame, room: Room) -> Iterator[Markup]:
    """T₀ and the point, with the points of the other stages and the job's where they differ from it."""
    figure, stage = showing.figure, showing.stage
    start, found, name = frame.pixel(np.zeros(2)), frame.pixel(stage.point), shortened(figure.name)
    yield element("g", disc(start, 4, CANVAS, INK), class_="approximate-point")
    if showing.answered:
        rigorous = frame.pixel(figure.rigorous.point)
        if stage is not figure.rigorous:
            yield stroke([found, rigorous], INK, 1)
            yield disc(rigorous, 2.75, INK)
            room.take(rigorous, (8, 8))
        yield element("g", disc(found, 5.5, INK, CANVAS, 2), class_="point")
        yield (
            room.label(name, found, 17, gap=9, bold=True)
            if stage is figure.rigorous
            else escaped(
                [room.label(f"{name} {stage.name}", found, 13, gap=9, bold=True), room.label("rigorous", rigorous, 11)]
            )
        )
    if not showing.hidden and figure.departure > AGREEMENT and frame.shows(figure.place_of(figure.point)):
        in_job = frame.pixel(figure.place_of(figure.point))
        room.take(in_job, (12, 12))
        yield escaped([cross(in_job, INK), room.label("in the job", in_job, 11, gap=8)])
    if frame.shows(np.zeros(2)):
        yield room.label("T₀", start, 14, gap=6)


def _step(showing: Showing, step: Step, frame: Frame, room: Room) -> Iterator[Markup]:
    """The shapes of one step of a construction, then their labels."""
    labels = []
    for shape in step.shapes:
        if isinstance(shape, Dot):
            at = frame.pixel(shape.place)
            room.take(at, (9, 9))
            labels.append((shape.label, at, INK, 13))
            yield disc(at, 3.75, INK, CANVAS)
            continue
        pixels = frame.pixel(np.array(shape.places))
        colour = showing.hues(shape.mark) if shape.mark else SUSPECT if shape.style == "gap" else INK
        room.cross_out(pixels[0], pixels[-1])
        if math.dist(pixels[0], pixels[-1]) > 14:
            labels.append((shape.label, 0.35 * pixels[0] + 0.65 * pixels[-1], colour, 12))
        if shape.style == "side":
            yield stroke(pixels, colour, 2.5, stroke_linecap="round")
        elif shape.style == "guide":
            yield stroke(pixels, colour, 1.1, stroke_dasharray="5 3")
        else:
            yield arrow(pixels[0], pixels[-1], colour, 2.25, "5 3" if shape.style == "gap" else None)
    for words, at, colour, size in labels:
        if words and np.all((at > 0) & (at < frame.size)):
            yield room.label(words, at, size, colour, bold=True)
