"""A map of the deflections of the vertical, before and after the orientation."""

import math

import numpy as np

from trigpoint.methods.orientation.orient import MEAN_RADIUS, Orientation
from trigpoint.model.angles import ARC_SECOND, signed
from trigpoint.output.classical.maps import Map
from trigpoint.output.drawing.key import arrow_entry, key, scale_entry
from trigpoint.output.drawing.pen import BLUE, ORANGE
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
    chart = Map(ground, width, MARGIN)
    before, after = chart.turned(orientation.before), chart.turned(orientation.fit.deflections)
    magnified = LONGEST_VECTOR / max(float(np.hypot(*np.vstack([before, after]).T).max()), 0.1 * ARC_SECOND)
    arrows = [
        [chart.arrow(place, old * magnified, ORANGE, 1.2, "3 2"), chart.arrow(place, new * magnified, BLUE, 1.8)]
        for place, old, new in zip(chart.places, before, after, strict=True)
    ]
    entries = [
        arrow_entry(ORANGE, "before", "3 2"),
        arrow_entry(BLUE, "after"),
        scale_entry(magnified * ARC_SECOND, "″ of deflection", BLUE),
        *([] if positions is None else [scale_entry(chart.frame.scale * 1000, " km")]),
    ]
    below, bottom = key(entries, chart.frame.height, width)
    parts = chart.north, arrows, chart.stations(orientation.names, [0]), below
    return drawing(width, bottom, "Deflections of the vertical before and after the orientation", parts)
