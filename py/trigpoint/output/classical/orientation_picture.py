"""A map of the deflections of the vertical, before and after the orientation."""

import math

import numpy as np

from trigpoint.methods.orientation.orient import MEAN_RADIUS, Orientation
from trigpoint.model.angles import ARC_SECOND, signed
from trigpoint.output.classical import marks
from trigpoint.output.classical.marks import BLUE, FLIP, INK, ORANGE, arrow, label
from trigpoint.output.svg import Markup, drawing

MARGIN = 60
LONGEST_VECTOR = 54


def deflection_map(orientation: Orientation, width: float) -> Markup:
    """Stations without coordinates are set out in rows."""
    count, positions = len(orientation.names), orientation.new
    if positions is None:
        rows, columns = np.divmod(np.arange(count), math.ceil(math.sqrt(count * width / 480)))
        ground = np.column_stack([-rows, columns]).astype(float)
    else:
        ground = signed(positions - positions[0]) * MEAN_RADIUS * [1, math.cos(positions[:, 0].mean())]
    places, scale, height = marks.fitted(ground, width, MARGIN)
    before, after = orientation.before @ FLIP, orientation.fit.deflections @ FLIP
    magnified = LONGEST_VECTOR / max(float(np.hypot(*np.vstack([before, after]).T).max()), 0.1 * ARC_SECOND)
    parts = marks.north_arrow(width)
    for at, (name, place) in enumerate(zip(orientation.names, places, strict=True)):
        # The name keeps to the side that the arrows leave free.
        side = -1 if before[at, 0] + after[at, 0] > 0 else 1
        parts += [
            arrow(place, before[at] * magnified, ORANGE, 1.2, "3 2"),
            arrow(place, after[at] * magnified, BLUE, 1.8),
            marks.station(place, control=at == 0),
            label(name, place[0] + 9 * side, place[1], INK, "start" if side > 0 else "end"),
        ]
    entries = [
        marks.sample_arrow(ORANGE, "before", "3 2"),
        marks.sample_arrow(BLUE, "after"),
        marks.scale_bar(magnified * ARC_SECOND, "{}″ of deflection", BLUE),
        *([] if positions is None else [marks.scale_bar(scale * 1000, "{} km")]),
    ]
    key, bottom = marks.legend(entries, height, width)
    return drawing(width, bottom, "Deflections of the vertical before and after the orientation", parts, key)
