"""Heights with their error bars, a row for each benchmark, so that two or three solutions can be compared."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trigpoint.model.arrays import Floats
from trigpoint.model.units import Units
from trigpoint.output.document import Picture
from trigpoint.output.drawing.key import Entry, key
from trigpoint.output.drawing.pen import INK, MUTED, RULE, SIGHT, disc, shortened, stroke, text, text_width
from trigpoint.output.notation import round_down
from trigpoint.output.svg import Markup, drawing, element

MOST_ROWS = 20
BAR_SPACING = 8
TOP = 24


class Series(NamedTuple):
    name: str
    colour: str
    dashes: str | None
    offsets: Floats
    """From the height that each row is drawn about."""
    sigmas: Floats


def error_bars(names: Sequence[str], series: Sequence[Series], units: Units, width: float, caption: str) -> Picture:
    """Of a long list, only the benchmarks that reach farthest."""
    extents = np.max([np.abs(it.offsets) + it.sigmas for it in series], axis=0)
    shown = np.sort(np.argsort(-extents, kind="stable")[:MOST_ROWS]).tolist()
    symbol, size = units.small_length
    extent = max(float(extents.max()), 1e-4)
    left = 14 + max(text_width(shortened(names[at]), 11) for at in shown)
    middle, scale = (left + width - 24) / 2, (width - 24 - left) / (2.1 * extent)
    pitch = BAR_SPACING * (len(series) + 2)
    bottom = TOP + pitch * len(shown)
    tick = round_down(extent / size / (2 if width > 480 else 1.2))
    count = int(extent / size / tick)
    parts = []
    for at in range(-count, count + 1):
        x = middle + at * tick * size * scale
        words = f"{at * tick:+g}" if at else f"0 {symbol}"
        parts += [
            stroke([(x, TOP - 4), (x, bottom)], RULE if at else SIGHT),
            text(words, x, 9, 11, MUTED, anchor="middle"),
        ]
    for row, at in enumerate(shown):
        parts.append(text(shortened(names[at]), left - 6, TOP + (row + 0.5) * pitch, 11, INK, anchor="end"))
        for place, it in enumerate(series):
            y = TOP + row * pitch + (place + 1.5) * BAR_SPACING
            parts.append(_bar(it, middle + it.offsets[at] * scale, y, it.sigmas[at] * scale))
    below, height = key([Entry(_bar(it, 12, 0, 12), it.name) for it in series], bottom + 6, width)
    caption += f" Only the {MOST_ROWS} widest are drawn." if len(names) > MOST_ROWS else ""
    return Picture(drawing(width, height, "Heights with their standard deviations", parts, below), caption)


def _bar(series: Series, x: float, y: float, half: float) -> Markup:
    line = stroke([(x - half, y), (x + half, y)], series.colour, 2, stroke_dasharray=series.dashes)
    return element("g", line, disc(np.array([x, y]), 3, series.colour))
