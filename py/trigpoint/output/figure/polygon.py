"""The panel of weighted vectors, laid head to tail."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from trigpoint.methods.figure.marks import in_turn, pulls
from trigpoint.model.arrays import Floats
from trigpoint.output.drawing.frame import Frame
from trigpoint.output.drawing.pen import CANVAS, INK, MUTED, SUSPECT, arrow, disc, shortened, text
from trigpoint.output.drawing.room import Room
from trigpoint.output.figure.marks import key_of
from trigpoint.output.figure.showing import Showing
from trigpoint.output.svg import Markup, element, polyline


def _joints(showing: Showing, place: Floats) -> Floats:
    vectors = pulls(in_turn(showing.stage.marks, showing.stage.point), place)
    return np.vstack([np.zeros(2), np.cumsum(vectors, axis=0)])


def polygon_frame(showing: Showing, main: Frame, width: float, height: float) -> Frame:
    """Fits the polygon, but does not magnify one that is next to nothing."""
    frame = Frame.around(_joints(showing, showing.trial), width, height, 0.17 * min(width, height))
    return replace(frame, scale=min(frame.scale, 60 * main.scale))


def polygon_panel(showing: Showing, frame: Frame) -> Markup:
    """The polygon at the point itself, where it closes, or at the trial point of a construction."""
    if showing.hidden or showing.figure.ellipse is None:
        return Markup("")
    pixels, room = frame.pixel(_joints(showing, showing.trial)), Room(frame.width, frame.height)
    sides = list(zip(in_turn(showing.stage.marks, showing.stage.point), pairwise(pixels), strict=True))
    for _, ends in sides:
        room.cross_out(*ends)
    shapes = [element("path", d=polyline(pixels) + "Z", fill=MUTED, fill_opacity=0.07)]
    for mark, (start, end) in sides:
        colour = showing.hues(mark)
        label = room.beside(shortened(mark.source.name), start, end, colour) if math.dist(start, end) > 14 else None
        shapes.append(element("g", arrow(start, end, colour, 2.25), label, data_mark=key_of(mark)))
    if math.dist(pixels[0], pixels[-1]) > 1:
        shapes += [arrow(pixels[0], pixels[-1], SUSPECT, 2.25, "5 3"), room.beside("f", pixels[0], pixels[-1], SUSPECT)]
    shapes.append(disc(pixels[0], 3.25, INK, CANVAS))
    if np.ptp(pixels, axis=0).max() < 2:
        shapes.append(
            text("Every vector is zero here.", frame.width / 2, pixels[0, 1] + 20, 11, MUTED, anchor="middle")
        )
    return element("g", shapes, class_="at-rest")
