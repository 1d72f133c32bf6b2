"""Draws the lines of position and the traverses' positions, with their bands and labels."""

import math
from collections.abc import Iterator

import numpy as np

from trigpoint.methods.figure.figure import APPROXIMATE, Ellipse
from trigpoint.methods.figure.marks import Line, Mark, Position, State, strong
from trigpoint.model.arrays import Floats
from trigpoint.output.drawing.frame import Frame
from trigpoint.output.drawing.pen import (
    CANVAS,
    MUTED,
    PAPER,
    SUSPECT,
    arrow,
    box,
    disc,
    shortened,
    stroke,
    text,
    text_width,
)
from trigpoint.output.drawing.room import Room
from trigpoint.output.figure.framing import chord, triangles
from trigpoint.output.figure.hues import ENCLOSED
from trigpoint.output.figure.showing import Showing
from trigpoint.output.svg import Content, Markup, element, placed, polyline

MOST_LABELS = 20
TAG_HEIGHT = 20


def key_of(mark: Mark) -> str:
    """How the page finds a mark's shapes in every panel."""
    return " ".join(map(str, mark.source.numbers))


def oval(frame: Frame, place: Floats, ellipse: Ellipse, **style: str | float | None) -> Markup:
    x, y = frame.pixel(place)
    turned = placed(x, y, math.degrees(ellipse.bearing) - 90)
    return element("ellipse", rx=ellipse.major * frame.scale, ry=ellipse.minor * frame.scale, transform=turned, **style)


def enclosed(showing: Showing, frame: Frame) -> Markup:
    """The figure itself. It hides the bands' tints, which would pile up into mud just where the eye goes."""
    # All run the same way round, so that one path fills their union once.
    pixels = map(frame.pixel, triangles(showing.figure, showing.stage))
    turned = (corners if np.linalg.det(corners[1:] - corners[0]) > 0 else corners[::-1] for corners in pixels)
    outline = "".join(polyline(corners) + "Z" for corners in turned)
    return element("path", d=outline, fill=ENCLOSED, fill_opacity=0.92, class_="enclosed") if outline else Markup("")


def bands(showing: Showing, frame: Frame, edges: bool) -> Iterator[Markup]:
    """±σ about each of the heaviest marks: its tint, which is paler the more it floods the panel, or its edges."""
    marks = strong(showing.stage.marks)[:MOST_LABELS] if showing.bands else []
    span = float(np.hypot(*frame.size))
    for mark in marks:
        colour, opacity = showing.hues(mark), min(0.07, 0.4 / len(marks))
        if isinstance(mark, Position):
            shape = oval(frame, mark.place, Ellipse.of_weights(mark.weights))
        elif (half := mark.sigma * frame.scale) < span and chord(frame, mark, -half):
            x, y = frame.pixel(mark.foot(frame.centre))
            turned = placed(x, y, math.degrees(math.atan2(mark.along[1], mark.along[0])) - 90)
            opacity *= min(1.0, frame.height / 9 / half)
            shape = element("rect", transform=turned, x=-span, y=-half, width=2 * span, height=2 * half)
        else:
            continue
        style: dict[str, str | float] = {"fill": colour, "fill_opacity": f"{opacity:.3f}"}
        if edges:
            style = {"fill": "none", "stroke": colour, "stroke_opacity": min(0.4, 2 / len(marks)), "stroke_width": 0.7}
            style["stroke_dasharray"] = "1.5 2.5"
        yield element("g", shape, class_="band", data_mark=key_of(mark), **style)


def is_stray(showing: Showing, mark: Mark) -> bool:
    stray = showing.figure.stray
    return not showing.hidden and len(stray) == 1 and stray[0] in mark.source.numbers


def strokes(showing: Showing, frame: Frame, room: Room) -> Iterator[Markup]:
    """The marks themselves. Before correction for do, moved lines are left as dashed ghosts."""
    figure, stage = showing.figure, showing.stage
    if stage not in (figure.stage(APPROXIMATE), figure.rigorous):
        for before in figure.stage(APPROXIMATE).marks:
            if isinstance(before, Line) and before.slide.any() and (ends := chord(frame, before)):
                yield stroke(ends, showing.hues(before), 1, stroke_dasharray="5 4", class_="before")
    heavy = set(strong(stage.marks))
    for mark in stage.marks:
        on = mark.state == State.ON
        colour = showing.hues(mark) if on else MUTED
        shapes: list[Content] = [element("title", mark.source.label)]
        if isinstance(mark, Position):
            shapes.append(disc(frame.pixel(mark.place), 5.5, colour if on else CANVAS, CANVAS if on else colour))
            room.take(frame.pixel(mark.place), (12, 12))
        elif ends := chord(frame, mark):
            if is_stray(showing, mark):
                shapes.append(stroke(ends, SUSPECT, 8, stroke_opacity=0.2))
            width = 1.1 if mark not in heavy else 2.6 if len(mark.source.numbers) > 1 else 1.6
            shapes.append(stroke(ends, colour, width, stroke_dasharray=None if on else "2 5"))
            room.cross_out(*ends)
        yield element("g", shapes, class_="mark", data_mark=key_of(mark))


def tags(showing: Showing, frame: Frame, room: Room) -> Iterator[Markup]:
    """A label on each mark. One that lies outside the frame is pointed to from the edge."""
    figure, stage = showing.figure, showing.stage
    heavy = strong(stage.marks)
    # A label on a corner would hide the figure's shape, and belong to two lines.
    for corner in np.unique(np.reshape(triangles(figure, stage), (-1, 2)), axis=0):
        room.take(frame.pixel(corner), (10, 10))
    singled_out = [mark for mark in stage.marks if is_stray(showing, mark) or mark.state == State.OFF]
    for mark in list(dict.fromkeys([*singled_out, *heavy, *stage.marks]))[:MOST_LABELS]:
        kind = mark.source.kind + {State.ON: "", State.IDLE: ", no weight"}.get(mark.state, f", {mark.state}")
        kind += " ⚠\ufe0e" if is_stray(showing, mark) else ""
        foot = mark.foot(frame.centre)
        ends = chord(frame, mark, 14) if isinstance(mark, Line) else None
        if ends and isinstance(mark, Line):
            # The end that faces the other point comes first, so that the labels lie as in the sketch.
            facing = mark.along @ figure.place_of(mark.source.route[0]) > 0
            near, far = ends[::-1] if facing else ends
            length = math.dist(near, far)
            along = np.linspace(0, length, int(length / 12) + 2)
            spots = near + (far - near) * along[:, None] / length
            dislike = 1.6 * np.minimum(along, length - along + 10)
            # On a steep line a label may also fly to one side, like a flag on its pole.
            if abs(mark.along[0]) > 0.6:
                aside = np.array([_tag_width(mark, kind) / 2 - 9, 0])
                spots, dislike = (
                    np.vstack([spots, spots + aside, spots - aside]),
                    np.r_[dislike, np.tile(dislike + 25, 2)],
                )
            yield _tag(showing, mark, kind, spots, room, dislike)
        elif frame.shows(foot):
            outward = frame.vector(foot - stage.point) + 1e-9
            turns = math.atan2(outward[1], outward[0]) + np.array([0, 0.7, -0.7, 1.4, -1.4, 2.1, -2.1, 3.1])
            reach = np.array([_tag_width(mark, kind) / 2 + 12, 22])
            yield _tag(showing, mark, kind, frame.pixel(foot) + reach * np.c_[np.cos(turns), np.sin(turns)], room)
        elif mark in heavy or mark.state in (State.OFF, State.EXCLUDED):
            outward = frame.vector(foot - frame.centre)
            edge = frame.size / 2 + outward / np.max(np.abs(outward) / (frame.size / 2 - 4))
            outward /= np.hypot(*outward)
            away = figure.units.small_text(math.dist(mark.foot(stage.point), stage.point))
            yield arrow(edge - 30 * outward, edge, MUTED, 1.5)
            room.take(edge - 12 * outward, (20, 20))
            width = _tag_width(mark, f"{kind}, {away} away")
            spots = edge - 42 * outward + np.array([(0, shift) for shift in (0, 22, -22, 44, -44, 66, -66)])
            spots[:, 0] = np.clip(
                spots[:, 0] - outward[0] * (width / 2 - 12), width / 2 + 2, frame.width - width / 2 - 2
            )
            yield _tag(showing, mark, f"{kind}, {away} away", spots, room)


def _tag_width(mark: Mark, kind: str) -> float:
    return text_width(shortened(mark.source.name), 12) + text_width(f" {kind}", 10.5) + 17


def _tag(showing: Showing, mark: Mark, kind: str, centres: Floats, room: Room, dislike: Floats | None = None) -> Markup:
    name, on = shortened(mark.source.name), mark.state == State.ON
    width = _tag_width(mark, kind)
    x, y = room.choose(centres, np.array([width, TAG_HEIGHT]), 26, dislike)
    colour = showing.hues(mark) if on else MUTED
    outline = SUSPECT if is_stray(showing, mark) else CANVAS if on else colour
    corner = x - width / 2, y - TAG_HEIGHT / 2
    words = [element("tspan", name, font_weight="650"), element("tspan", f" {kind}", font_size=10.5)]
    return element(
        "g",
        box(*corner, width, TAG_HEIGHT, colour if on else CANVAS, rx=TAG_HEIGHT / 2, stroke=outline, stroke_width=1.25),
        text(words, x, y, 12, PAPER if on else colour, anchor="middle"),
        class_="tag",
        data_mark=key_of(mark),
    )
