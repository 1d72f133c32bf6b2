"""The traverse with its chord, the l and q axes, the misclosure and each station's correction."""

import math

import numpy as np

from trigpoint.methods.traverse.adjustment import Closed, Conditions
from trigpoint.methods.traverse.sheet import Sheet
from trigpoint.model.arrays import Floats
from trigpoint.model.units import Units
from trigpoint.output.classical import marks
from trigpoint.output.classical.marks import BLUE, FLIP, GREEN, INK, MUTED, ORANGE, SIGHT, arrow, label, line
from trigpoint.output.svg import Markup, drawing, element

MARGIN = 72
LONGEST_VECTOR = 52
NAME_SPACING = 16
SYMBOL = {"font_family": "serif", "font_style": "italic", "font_size": "14"}
"""In plain type an l is only a stroke."""
SMALLEST_DRAWN = 1e-5
"""Metres. Corrections below this are rounding, and are not magnified."""


def traverse_picture(sheet: Sheet, closed: Closed | None, units: Units, width: float) -> Markup:
    traverse, conditions = sheet.traverse, sheet.conditions
    places, scale, height = marks.fitted(sheet.run.stations, width, MARGIN)
    parts = [marks.north_arrow(width), _references(sheet, places)]
    entries = [marks.scale_bar(scale * units.metres, f"{{}} {units.lengths}")]
    vectors: list[Markup] = []
    if conditions and closed:
        centre = places[0] + (conditions.centre - traverse.start) @ FLIP * scale
        axes = np.array([_pointing(conditions.bearing), _pointing(conditions.bearing + math.pi / 2)])
        parts.append(_axes(conditions, centre, axes, scale))
        entries.append((_centroid(np.array([5.0, 0.0])), 10, "origin of l and q"))
        if not traverse.is_loop:
            parts.append([line(places[[0, -1]], SIGHT, 1, "6 4")])
            entries.append((line([(0, 0), (24, 0)], SIGHT, 1, "6 4"), 24, "chord"))
        corrections = (closed.stations - sheet.run.stations) @ FLIP
        if (largest := float(np.hypot(*corrections.T).max())) > SMALLEST_DRAWN:
            magnified = LONGEST_VECTOR / largest
            vectors = [arrow(*pair, BLUE) for pair in zip(places[1:], corrections[1:] * magnified, strict=True)]
            vectors += _misclosure(conditions, places[-1], axes * magnified)
            symbol, size = units.small_length
            entries += [
                marks.sample_arrow(BLUE, "correction"),
                marks.sample_arrow(ORANGE, "misclosure along and across"),
                marks.scale_bar(magnified * size, f"{{}} {symbol} of correction", BLUE),
            ]
    parts += [[line(places, INK, 1.5)], vectors, _stations(sheet, places)]
    key, bottom = marks.legend(entries, height, width)
    return drawing(width, bottom, f"The traverse from {traverse.names[0]} to {traverse.names[-1]}", parts, key)


def _pointing(bearing: float) -> Floats:
    return np.array([math.sin(bearing), -math.cos(bearing)])


def _name(text: str, place: Floats, way: Floats, colour: str) -> Markup:
    """A label just beyond a place, in this direction."""
    x, y = place + way * [9, 14]
    return label(text, x, y, colour, "start" if way[0] > 0.5 else "end" if way[0] < -0.5 else "middle")


def _references(sheet: Sheet, places: Floats) -> list[Markup]:
    parts = []
    for place, reference in ((places[0], sheet.traverse.opening), (places[-1], sheet.traverse.closing)):
        if reference and reference.sights and reference.sights[0] not in sheet.traverse.names:
            way = _pointing(reference.bearing)
            parts += [arrow(place, 44 * way, SIGHT, 1), _name(reference.sights[0], place + 44 * way, way, MUTED)]
    return parts


def _centroid(place: Floats) -> Markup:
    return element("circle", cx=place[0], cy=place[1], r=4, fill=GREEN)


def _axes(conditions: Conditions, centre: Floats, axes: Floats, scale: float) -> list[Markup]:
    parts = [_centroid(centre)]
    for name, way, offsets in zip("lq", axes, conditions.offsets.T * scale, strict=True):
        low, high = min(0.7 * offsets.min(), -24.0), max(0.7 * offsets.max(), 48.0)
        parts += [
            arrow(centre + low * way, (high - low) * way, GREEN, 1),
            element("g", _name(name, centre + high * way, way, GREEN), **SYMBOL),
        ]
    return parts


def _misclosure(conditions: Conditions, end: Floats, axes: Floats) -> list[Markup]:
    along, across = axes * [[conditions.longitudinal], [conditions.transverse]]
    parts = [arrow(end, along, ORANGE), arrow(end + along, across, ORANGE)]
    # Each name stands outside the triangle that the two parts make with the whole.
    for name, middle, outward in (("l", end + along / 2, -across), ("q", end + along + across / 2, along)):
        if size := float(np.hypot(*outward)):
            x, y = middle + 11 * outward / size
            parts.append(
                element(
                    "text", "f", element("tspan", name, dy=3, font_size=10), x=x - 4, y=y + 3, fill=ORANGE, **SYMBOL
                )
            )
    return parts


def _stations(sheet: Sheet, places: Floats) -> list[Markup]:
    """Each name stands in the wider angle at its station, unless it would cover the one before."""
    traverse = sheet.traverse
    ways = np.array([_pointing(bearing) for bearing in sheet.run.bearings])
    outward = np.vstack([np.zeros(2), ways]) - np.vstack([ways, np.zeros(2)])
    outward[-1] = ways[-1] @ FLIP
    last, named = len(places) - 1, np.full(2, -math.inf)
    parts = []
    for at, place in enumerate(places[: last if traverse.is_loop else None]):
        control = traverse.placed and (at == 0 or (at == last and traverse.end is not None))
        parts.append(marks.station(place, control=control))
        if at in (0, last) or np.hypot(*(place - named)) > NAME_SPACING:
            size = float(np.hypot(*outward[at]))
            way = outward[at] / size if size > 0.05 else ways[at] @ FLIP
            parts.append(_name(traverse.names[at], place, way, INK))
            named = place
    return parts
