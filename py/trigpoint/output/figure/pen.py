"""Colours and small shapes. Pixels run right and down."""

import math
import unicodedata
from collections.abc import Sequence
from itertools import cycle

import numpy as np

from trigpoint.methods.figure.figure import ErrorFigure
from trigpoint.methods.figure.marks import Mark
from trigpoint.model.arrays import Floats
from trigpoint.output.svg import Content, Markup, element, placed, polyline

INK = "var(--ink, #1a2129)"
MUTED = "var(--muted, #56606b)"
RULE = "var(--rule, #dcdfdc)"
PAPER = "var(--paper, #ffffff)"
CANVAS = "var(--canvas, #fbfbf8)"
PANEL = "var(--panel, #f4f5f3)"
SIGHT = "var(--sight, #8793a0)"
SUSPECT = "var(--suspect, #b7261c)"
CAUTION = "var(--caution, #805400)"
ENCLOSED = "var(--figure-enclosed, #fdeab4)"
HUES = (
    "var(--series-1, #0b5cad)",
    "var(--series-2, #a84a00)",
    "var(--series-3, #0b6e69)",
    "var(--series-4, #7440ab)",
    "var(--figure-5, #ad2a72)",
    "var(--figure-6, #56700a)",
    "var(--figure-7, #4a5878)",
)
FONT = "Inter, system-ui, sans-serif"
LONGEST_NAME = 18


class Hues:
    """One colour for each neighbouring point, the same in every panel and whatever is switched off."""

    def __init__(self, figure: ErrorFigure) -> None:
        names = dict.fromkeys(mark.source.name for mark in figure.separate)
        self._colours = dict(zip(names, cycle(HUES)))

    def __call__(self, mark: Mark) -> str:
        return self._colours[mark.source.name]


def shortened(name: str) -> str:
    """A name that fits on a drawing. The end is kept, since that is where names in a series differ.

    >>> shortened("North abutment, prism 12")
    'North ab… prism 12'
    """
    return name if len(name) <= LONGEST_NAME else f"{name[:8]}…{name[-9:]}"


def text_width(words: str, size: float) -> float:
    """About how wide some text is in a sans-serif face, erring on the wide side."""

    def share(sign: str) -> float:
        if unicodedata.east_asian_width(sign) in "WF" or sign in "MWmw…→":
            return 0.95
        return 0.32 if sign in "ijlrtf .,:;'′|[]()·" else 0.69 if sign.isupper() else 0.6

    return size * sum(map(share, words))


def text(
    words: Content, x: float, y: float, size: float = 12, fill: str = INK, *, anchor: str = "start", bold: bool = False
) -> Markup:
    """Text whose middle is at the height y."""
    return element(
        "text",
        words,
        x=float(x),
        y=float(y + 0.35 * size),
        font_size=size,
        fill=fill,
        text_anchor=None if anchor == "start" else anchor,
        font_weight="600" if bold else None,
    )


def haloed(*texts: Content) -> Markup:
    """Text that stays legible over lines."""
    halo = {"stroke": CANVAS, "stroke_width": "3.5", "stroke_linejoin": "round", "stroke_opacity": "0.85"}
    return element("g", texts, paint_order="stroke", **halo)


def stroke(points: Sequence[Floats] | Floats, colour: str, width: float = 1, **more: str | float | None) -> Markup:
    return element("path", d=polyline(points), fill="none", stroke=colour, stroke_width=width, **more)


def arrow(start: Floats, end: Floats, colour: str, width: float = 2, dashes: str | None = None) -> Markup:
    """An arrow whose tip is exactly at `end`. A short one gets a smaller head."""
    length = math.dist(start, end)
    if length < 0.5:
        return Markup("")
    head = min(4 + 2.6 * width, 0.7 * length)
    barbs = [(length, 0), (length - head, 0.4 * head), (length - 0.8 * head, 0), (length - head, -0.4 * head)]
    shaft = np.array([(0, 0), (length - 0.75 * head, 0)])
    return element(
        "g",
        stroke(shaft, colour, width, stroke_dasharray=dashes),
        element("path", d=polyline(barbs) + "Z", fill=colour),
        transform=placed(start[0], start[1], math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))),
    )


def disc(centre: Floats, radius: float, fill: str, outline: str | None = None, width: float = 1.5) -> Markup:
    x, y = map(float, centre)
    return element("circle", cx=x, cy=y, r=radius, fill=fill, stroke=outline, stroke_width=width if outline else None)


def cross(centre: Floats, colour: str) -> Markup:
    shape = element("path", d="M-5 -5L5 5M-5 5L5 -5", stroke=colour, stroke_width=1.75)
    return element("g", shape, transform=placed(*centre))


def box(x: float, y: float, width: float, height: float, fill: str, **more: str | float | None) -> Markup:
    return element("rect", x=float(x), y=float(y), width=float(width), height=float(height), fill=fill, **more)


def scale_bar(x: float, y: float, length: float, label: str) -> Markup:
    """Starting at x, in two halves, with its label on the right."""
    outline = box(x, y - 2.5, length, 5, CANVAS, stroke=INK, stroke_width=1)
    return element("g", outline, box(x, y - 2.5, length / 2, 5, INK), haloed(text(label, x + length + 7, y, 11)))


def north_arrow(x: float, y: float) -> Markup:
    needle = element("path", d="M0 -11L5 8L0 4.5L-5 8Z", fill=INK)
    return element("g", needle, haloed(text("N", 0, 17, 10, anchor="middle", bold=True)), transform=placed(x, y))


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is at least this.

    >>> round_step(0.13), round_step(5), round_step(51)
    (0.2, 5.0, 100.0)
    """
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
