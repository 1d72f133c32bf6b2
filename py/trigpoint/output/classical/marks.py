"""What the pictures of the classical methods are drawn with. Places on a drawing are rows of x and y in pixels."""

import math
from collections.abc import Sequence

import numpy as np

from trigpoint.model.arrays import Floats
from trigpoint.output.notation import round_down
from trigpoint.output.svg import Markup, element, placed, polyline

WIDTH = 720
INK = "var(--ink, #1a2129)"
MUTED = "var(--muted, #56606b)"
SIGHT = "var(--sight, #8793a0)"
GRID = "var(--rule, #dcdfdc)"
PAPER = "var(--paper, #ffffff)"
BLUE = "var(--series-1, #0b5cad)"
ORANGE = "var(--series-2, #a84a00)"
GREEN = "var(--series-3, #0b6e69)"
PURPLE = "var(--series-4, #7440ab)"
LETTER = 6.2
"""About the width of one, for laying out text that cannot be measured."""
LINE_HEIGHT = 18
FLIP = np.array([[0.0, -1.0], [1.0, 0.0]])
"""From north and east to right and down."""


def fitted(places: Floats, width: float, margin: float) -> tuple[Floats, float, float]:
    """Rows of north and east laid out across this width: their pixels, the pixels to a unit, and the height taken."""
    flat = places @ FLIP
    low, span = flat.min(axis=0), np.ptp(flat, axis=0)
    room = np.array([width, min(480.0, 1.2 * width)]) - 2 * margin
    scale = 1 / (float((span / room).max()) or 1.0)
    height = max(float(span[1]) * scale + 2 * margin, 220.0)
    return (flat - low - span / 2) * scale + [width / 2, height / 2], scale, height


def line(
    places: Sequence[Sequence[float] | Floats] | Floats, colour: str, width: float = 1, dashes: str | None = None
) -> Markup:
    return element(
        "path",
        d=polyline(places),
        fill="none",
        stroke=colour,
        stroke_width=width,
        stroke_dasharray=dashes,
        stroke_linejoin="round",
    )


def arrow(start: Floats, step: Floats, colour: str, width: float = 1.5, dashes: str | None = None) -> Markup:
    length = float(np.hypot(*step))
    head = min(7.0, length)
    return element(
        "g",
        line([(0, 0), (length - head / 2, 0)], colour, width, dashes),
        element(
            "path",
            d=polyline([(length, 0), (length - head, -head / 2.4), (length - head, head / 2.4)]) + "Z",
            fill=colour,
        ),
        transform=placed(start[0], start[1], math.degrees(math.atan2(step[1], step[0]))),
    )


def label(text: str, x: float, y: float, colour: str = INK, anchor: str = "middle") -> Markup:
    """Text centred on its height, kept legible over lines."""
    halo = {"stroke": PAPER, "stroke_width": "3", "stroke_linejoin": "round", "paint_order": "stroke"}
    return element("text", text, x=x, y=y + 4, fill=colour, text_anchor=anchor, **halo)


def station(place: Floats, *, control: bool) -> Markup:
    if control:
        return element("path", d="M0 -7L6 4L-6 4Z", transform=placed(*place), fill=INK, stroke=PAPER)
    return element("circle", cx=place[0], cy=place[1], r=3, fill=PAPER, stroke=INK, stroke_width=1.3)


def north_arrow(width: float) -> list[Markup]:
    return [arrow(np.array([width - 16.0, 44.0]), np.array([0.0, -24.0]), MUTED, 1), label("N", width - 16, 10, MUTED)]


def legend(entries: Sequence[tuple[Markup, float, str]], top: float, width: float) -> tuple[list[Markup], float]:
    """Samples, each drawn from the origin to its width, with their meanings, in rows. Also where they end."""
    marks, x, y = [], 8.0, top + LINE_HEIGHT / 2
    for sample, extent, text in entries:
        needed = extent + 6 + LETTER * len(text)
        if x > 8 and x + needed > width:
            x, y = 8.0, y + LINE_HEIGHT
        marks.append(element("g", sample, label(text, extent + 6, 0, MUTED, "start"), transform=placed(x, y)))
        x += needed + 16
    return marks, y + LINE_HEIGHT


def sample_arrow(colour: str, text: str, dashes: str | None = None) -> tuple[Markup, float, str]:
    return arrow(np.zeros(2), np.array([24.0, 0.0]), colour, 1.5, dashes), 24, text


def scale_bar(pixels_per_unit: float, words: str, colour: str = INK) -> tuple[Markup, float, str]:
    """A legend entry for a bar of round length, which is put in place of {} in the words."""
    length = round_down(80 / pixels_per_unit)
    extent = length * pixels_per_unit
    return line([(0, -3), (0, 2), (extent, 2), (extent, -3)], colour), extent, words.format(f"{length:g}")
