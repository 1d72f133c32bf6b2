"""A plan of small vectors at points, magnified, with a scale bar of their own: misfits, or movements."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from trigpoint.analysis.results import Ellipses
from trigpoint.model.arrays import Flags, Floats, Ints
from trigpoint.model.units import Units
from trigpoint.model.wording import phrase
from trigpoint.output.document import Picture
from trigpoint.output.drawing import pen
from trigpoint.output.drawing.frame import Frame
from trigpoint.output.drawing.key import Entry, arrow_entry, key, scale_entry
from trigpoint.output.drawing.room import Room
from trigpoint.output.svg import Markup, drawing, element, placed

LONGEST = 64.0
"""Pixels, for the longest arrow or ellipse: fewer where the points are many."""
MOST_LABELS = 60
MOST_DRAWN = 3000


@dataclass(frozen=True)
class Symbol:
    """How the points of one sort are drawn. Sorts differ in shape, and not in colour alone."""

    shape: str
    """triangle, disc, ring, square or cross."""
    colour: str
    meaning: str


@dataclass(frozen=True, eq=False)
class Vectors:
    names: Sequence[str]
    places: Floats
    """North and east."""
    shifts: Floats
    """North, east and up; NaN for none."""
    symbols: Sequence[Symbol]
    marked: Flags
    """Drawn in the colour of a fault, and labelled first."""
    ellipses: Ellipses | None = None
    bars: Floats | None = None
    """Half the width of each height's interval."""
    trails: Sequence[Floats] = ()
    """The shifts at the epochs in between."""
    schematic: bool = False


@dataclass(frozen=True)
class Window:
    """A picture on a screen, whose height is given and into which the user may have zoomed."""

    height: float
    """With the key."""
    zoom: float = 1.0
    x: float = 0.0
    y: float = 0.0
    """A pixel of the whole plan goes to `zoom` times itself, plus `x` and `y`."""


def arrow_picture(vectors: Vectors, units: Units, width: float, caption: str, window: Window | None = None) -> Picture:
    """North is up, and heights point up the page too, dashed."""
    known = np.flatnonzero(np.isfinite(vectors.places).all(axis=1))
    known = known[np.argsort(~vectors.marked[known], kind="stable")]
    # In a low window, arrows of full length would leave the network no room.
    longest = min(LONGEST, window.height / 7) if window else LONGEST
    scale = _scale(vectors, longest / max(1, math.sqrt(min(len(known), MOST_DRAWN) / 100)))
    entries = list(_entries(vectors, known, units, scale))
    ground_words = " " + phrase("key-ground", unit=units.lengths)
    if window:
        # Room is left for the widest scale bar, so that the plan keeps its height as it is zoomed.
        key_height = key([*entries, Entry(Markup(), f"0.005{ground_words}", 100)], 4, width)[1]
        whole = Frame.across(vectors.places[known], width, (window.height - key_height,) * 2, longest + 14)
        frame = replace(whole, height=window.height - key_height).zoomed(window.zoom, window.x, window.y)
    else:
        frame = Frame.across(vectors.places[known], width, (2 * LONGEST + 90, max(0.55 * width, 360)), LONGEST + 14)
    pixels = frame.pixel(vectors.places)
    drawn = known[((pixels[known] >= 0) & (pixels[known] <= frame.size)).all(axis=1)][:MOST_DRAWN]
    if not vectors.schematic:
        entries.append(scale_entry(frame.scale * units.metres, ground_words))
    below, height = key(entries, frame.height + 4, width)
    ground = pen.box(0, 0, width, frame.height, pen.CANVAS, stroke=pen.RULE)
    # The inner drawing clips the marks, which the page moves as one while it waits for a new picture.
    marks = element("g", _marks(vectors, drawn, frame, scale), class_="marks")
    clipped = element("svg", marks, width=width, height=frame.height)
    north = None if vectors.schematic else pen.north_arrow(width - 18, 20)
    return Picture(drawing(width, window.height if window else height, caption, ground, clipped, north, below), caption)


def _marks(vectors: Vectors, drawn: Ints, frame: Frame, scale: float) -> Iterator[Markup]:
    """The first of `drawn` lie on top, and have the first choice of room for their names."""
    pixels, shifts = frame.pixel(vectors.places), np.nan_to_num(vectors.shifts) * scale
    for at in drawn[::-1]:
        yield from _vector(vectors, at, pixels[at], shifts[at], scale)
        yield _symbol(vectors.symbols[at], pixels[at])
    room = Room(frame.width, frame.height)
    for at in drawn[: 2 * MOST_LABELS]:
        room.take(pixels[at], (10, 10))
        room.cross_out(pixels[at], pixels[at] + shifts[at, [1, 0]] * (1, -1))
        room.cross_out(pixels[at], pixels[at] - np.array([0, shifts[at, 2]]))
    for at in drawn if len(drawn) <= MOST_LABELS else drawn[vectors.marked[drawn]][: MOST_LABELS // 2]:
        yield room.label(pen.shortened(vectors.names[at]), pixels[at], 11, bold=bool(vectors.marked[at]))


def _entries(vectors: Vectors, known: Ints, units: Units, scale: float) -> Iterator[Entry]:
    for each in dict.fromkeys(vectors.symbols[at] for at in known[::-1]):
        yield Entry(_symbol(each, np.array([8.0, 0.0])), each.meaning, 16)
    if np.isfinite(vectors.shifts[:, 0]).any():
        yield arrow_entry(pen.BLUE, phrase("key-in-plan"))
    if np.isfinite(vectors.shifts[:, 2]).any():
        yield arrow_entry(pen.BLUE, phrase("key-in-height"), "4 2")
    symbol, size = units.small_length
    yield scale_entry(scale * size, " " + phrase("key-arrows", unit=symbol), pen.BLUE)


def _scale(vectors: Vectors, pixels: float) -> float:
    """Pixels for a metre of shift, such that the longest takes so many."""
    sizes = [np.hypot(*np.nan_to_num(each[:, :2]).T) for each in (vectors.shifts, *vectors.trails)]
    sizes += [np.abs(vectors.shifts[:, 2]), *([] if vectors.bars is None else [vectors.bars])]
    longest = max(float(np.nan_to_num(each).max(initial=0)) for each in sizes)
    if vectors.ellipses and np.isfinite(vectors.ellipses.major).any():
        # One weak point must not shrink all the arrows.
        longest = max(longest, 2 * float(np.nanmedian(vectors.ellipses.major)))
    return pixels / max(longest, 1e-4)


def _vector(vectors: Vectors, at: int, foot: Floats, shift: Floats, scale: float) -> Iterator[Markup]:
    colour = pen.SUSPECT if vectors.marked[at] else pen.BLUE
    if vectors.ellipses and 0 < (major := vectors.ellipses.major[at] * scale) < 10 * LONGEST:
        turned = placed(foot[0], foot[1], math.degrees(vectors.ellipses.bearing[at]))
        minor = max(float(vectors.ellipses.minor[at] * scale), 0.3)
        yield element("ellipse", rx=minor, ry=float(major), transform=turned, fill="none", stroke=pen.MUTED)
    if vectors.bars is not None and 0 < (half := vectors.bars[at] * scale) < 10 * LONGEST:
        yield pen.stroke(foot + np.array([(0, -half), (0, half)]), pen.RULE, 3)
        for side in (-half, half):
            yield pen.stroke(foot + np.array([(-4, side), (4, side)]), pen.MUTED)
    steps = [each[at, [1, 0]] * (scale, -scale) for each in vectors.trails if np.isfinite(each[at, 0])]
    if steps and np.isfinite(vectors.shifts[at, 0]):
        yield pen.stroke([foot, *(foot + step for step in steps), foot + shift[[1, 0]] * (1, -1)], pen.SIGHT)
    yield pen.arrow(foot, foot + shift[[1, 0]] * (1, -1), colour, 1.75)
    yield pen.arrow(foot, foot - np.array([0, shift[2]]), colour, 1.75, "4 2")


def _symbol(symbol: Symbol, at: Floats) -> Markup:
    if symbol.shape == "triangle":
        return pen.triangle(at, 3.6, symbol.colour, symbol.colour)
    if symbol.shape == "square":
        return pen.box(at[0] - 3.5, at[1] - 3.5, 7, 7, symbol.colour)
    if symbol.shape == "cross":
        return pen.cross(at, symbol.colour)
    return pen.disc(at, 3.2, symbol.colour if symbol.shape == "disc" else pen.PAPER, symbol.colour)
