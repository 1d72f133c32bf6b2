"""The squared paper under the figure, with its scale bar and north arrow."""

import math

import numpy as np

from trigpoint.model.units import Units
from trigpoint.output.drawing.frame import Frame
from trigpoint.output.drawing.pen import MUTED, SIGHT, haloed, north_arrow, scale_bar, text, text_width
from trigpoint.output.drawing.room import Room
from trigpoint.output.notation import round_up
from trigpoint.output.svg import Markup, element, escaped, number

SQUARE = 48
"""The least side of a numbered square, in pixels."""


def squared_paper(frame: Frame, units: Units, room: Room) -> tuple[Markup, Markup]:
    """The grid, to go under everything, and its lettering, to go over. It counts from T₀ along the job's axes."""
    symbol, unit = units.small_length
    if symbol == "mm" and SQUARE / frame.scale > 0.5:
        symbol, unit = "m", 1.0
    step = round_up(SQUARE / frame.scale / unit)
    side = step * unit * frame.scale
    origin = frame.pixel(np.zeros(2))

    def rulings(axis: int, spacing: float) -> list[tuple[int, float]]:
        counts = range(math.ceil(-origin[axis] / spacing), math.floor((frame.size[axis] - origin[axis]) / spacing) + 1)
        return [(count, origin[axis] + count * spacing) for count in counts]

    def grid(spacing: float, opacity: float) -> Markup:
        down = "".join(f"M{number(x)} 0V{number(frame.height)}" for _, x in rulings(0, spacing))
        across = "".join(f"M0 {number(y)}H{number(frame.width)}" for _, y in rulings(1, spacing))
        return element("path", d=down + across, stroke=SIGHT, stroke_opacity=opacity, stroke_width=1)

    def figures(count: int) -> str:
        return f"{count * step:+g}".replace("-", "−") if count else "0"

    northward, eastward = units.to_axes[:2, :2].sum(axis=0).astype(int).tolist()
    east = [
        text(figures(eastward * count), x, frame.height - 9, 9.5, MUTED, anchor="middle")
        for count, x in rulings(0, side)
        if 34 < x < frame.width - 16
    ]
    north = [
        text(figures(-northward * count), 5, y, 9.5, MUTED)
        for count, y in rulings(1, side)
        if 12 < y < frame.height - 44
    ]
    label = f"{step:g} {symbol}"
    reach = side + text_width(label, 11) + 20
    room.take((reach / 2, frame.height - 30), (reach, 18))
    room.take((frame.width / 2, frame.height - 8), (frame.width, 12))
    room.take((12, frame.height / 2), (24, frame.height))
    # The page has its zoom buttons in this corner.
    room.take((frame.width - 22, frame.height - 52), (30, 62))
    room.take((frame.width - 22, 28), (22, 42))
    lettering = [haloed(east, north), scale_bar(12, frame.height - 30, side, label), north_arrow(frame.width - 22, 23)]
    return element("g", grid(side / 5, 0.07), grid(side, 0.17), class_="grid"), escaped(lettering)
