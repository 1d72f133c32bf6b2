"""Heights with their error bars, a row for each benchmark, so that two or three solutions can be compared."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trigpoint.model.arrays import Floats
from trigpoint.model.units import Units
from trigpoint.output.classical import marks
from trigpoint.output.classical.marks import GRID, INK, LETTER, MUTED, SIGHT, label, line
from trigpoint.output.notation import round_down
from trigpoint.output.svg import Markup, drawing, element

MOST_ROWS = 20
LONGEST_NAME = 14
BAR_SPACING = 8
TOP = 24


class Series(NamedTuple):
    name: str
    colour: str
    dashes: str | None
    offsets: Floats
    """From the height that each row is drawn about."""
    sigmas: Floats


def error_bars(names: Sequence[str], series: Sequence[Series], units: Units, width: float) -> Markup:
    """Of a long list, only the benchmarks that reach farthest."""
    extents = np.max([np.abs(it.offsets) + it.sigmas for it in series], axis=0)
    shown = np.sort(np.argsort(-extents, kind="stable")[:MOST_ROWS]).tolist()
    symbol, size = units.small_length
    extent = max(float(extents.max()), 1e-4)
    left = 14 + LETTER * min(LONGEST_NAME, max(len(names[at]) for at in shown))
    middle, scale = (left + width - 24) / 2, (width - 24 - left) / (2.1 * extent)
    pitch = BAR_SPACING * (len(series) + 2)
    bottom = TOP + pitch * len(shown)
    tick = round_down(extent / size / (2 if width > 480 else 1.2))
    count = int(extent / size / tick)
    parts = []
    for at in range(-count, count + 1):
        x = middle + at * tick * size * scale
        words = f"{at * tick:+g}" if at else f"0 {symbol}"
        parts += [line([(x, TOP - 4), (x, bottom)], GRID if at else SIGHT), label(words, x, 9, MUTED)]
    for row, at in enumerate(shown):
        name = names[at] if len(names[at]) <= LONGEST_NAME else names[at][: LONGEST_NAME - 1] + "…"
        parts.append(label(name, left - 6, TOP + (row + 0.5) * pitch, INK, "end"))
        for place, it in enumerate(series):
            y = TOP + row * pitch + (place + 1.5) * BAR_SPACING
            parts.append(_bar(it, middle + it.offsets[at] * scale, y, it.sigmas[at] * scale))
    key, height = marks.legend([(_bar(it, 12, 0, 12), 24, it.name) for it in series], bottom + 6, width)
    return drawing(width, height, "Heights with their standard deviations", parts, key)


def _bar(series: Series, x: float, y: float, half: float) -> Markup:
    dot = element("circle", cx=x, cy=y, r=3, fill=series.colour)
    return element("g", line([(x - half, y), (x + half, y)], series.colour, 2, series.dashes), dot)
