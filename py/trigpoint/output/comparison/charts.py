"""Lines over time or along a line, with bands. A gap in the values stays a gap."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from trigpoint.model.arrays import Floats
from trigpoint.model.units import Units
from trigpoint.output.document import Picture
from trigpoint.output.drawing import pen
from trigpoint.output.drawing.key import Entry, key
from trigpoint.output.notation import round_up
from trigpoint.output.svg import drawing, element, polyline

STYLES = ((pen.BLUE, None), (pen.ORANGE, "6 3"), (pen.GREEN, "2 3"))
LEFT, RIGHT, TOP, TITLE, HEIGHT = 58.0, 36.0, 12.0, 14.0, 140.0


class Curve(NamedTuple):
    name: str
    values: Floats
    halves: Floats | None = None
    """Half the width of its band."""


def chart(
    steps: Floats,
    labels: Sequence[str],
    curves: Sequence[Curve],
    units: Units,
    width: float,
    caption: str,
    title: str = "",
) -> Picture:
    """`steps` places the values from left to right. Up to three curves, in metres."""
    symbol, size = units.small_length
    top = TOP + (TITLE if title else 0)
    drawn = [(curve, style) for curve, style in zip(curves, STYLES, strict=False) if np.isfinite(curve.values).any()]
    edges = [
        curve.values + side * (0 if curve.halves is None else curve.halves) for curve, _ in drawn for side in (-1, 1)
    ]
    low, high = min(0.0, float(np.nanmin(edges))) / size, max(0.0, float(np.nanmax(edges))) / size
    tick = round_up(max(high - low, 1e-4 / size) / 5)
    first, last = int(np.floor(low / tick)), max(int(np.ceil(high / tick)), int(np.floor(low / tick)) + 1)
    across = LEFT + (steps - steps.min()) / (np.ptp(steps) or 1) * (width - LEFT - RIGHT)

    def down(values: Floats) -> Floats:
        return np.asarray(top + (last - values / size / tick) / (last - first) * HEIGHT)

    parts = [pen.text(pen.shortened(title), LEFT, TOP, 13, bold=True)] if title else []
    for number in range(first, last + 1):
        y = float(down(np.array(number * tick * size)))
        parts.append(pen.stroke([(LEFT, y), (width - RIGHT, y)], pen.RULE if number else pen.SIGHT))
        parts.append(
            pen.text(f"{number * tick:+g}" if number else f"0 {symbol}", LEFT - 8, y, 11, pen.MUTED, anchor="end")
        )
    taken = -np.inf
    for x, label in zip(across.tolist(), map(pen.shortened, labels), strict=True):
        half = pen.text_width(label, 11) / 2
        if (middle := min(max(x, half), width - half)) - half > taken:
            parts.append(pen.text(label, middle, top + HEIGHT + 13, 11, pen.MUTED, anchor="middle"))
            taken = middle + half + 6
    for curve, (colour, dashes) in drawn:
        for run in _runs(curve.values):
            if curve.halves is not None:
                upper, lower = (
                    np.column_stack([across[run], down(curve.values + side * curve.halves)[run]]) for side in (1, -1)
                )
                parts.append(
                    element("path", d=polyline([*upper, *lower[::-1]]) + "Z", fill=colour, fill_opacity="0.14")
                )
            dots = np.column_stack([across[run], down(curve.values)[run]])
            parts.append(pen.stroke(dots, colour, 1.75, stroke_dasharray=dashes))
            parts += [pen.disc(dot, 2.6, colour) for dot in dots[:200]]
    entries = [
        Entry(pen.stroke([(0, 0), (24, 0)], colour, 1.75, stroke_dasharray=dashes), curve.name)
        for curve, (colour, dashes) in drawn
    ]
    below, height = key(entries, top + HEIGHT + 22, width)
    return Picture(drawing(width, height, caption, parts, below), caption)


def _runs(values: Floats) -> Iterator[slice]:
    ends = np.flatnonzero(np.diff(np.isfinite(values), prepend=False, append=False)).tolist()
    return map(slice, ends[::2], ends[1::2])
