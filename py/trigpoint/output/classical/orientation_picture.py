"""The deflections of the vertical: as arrows on a graticule, or where the stations have no places, ξ against η."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from trigpoint.methods.orientation.orient import MEAN_RADIUS, Orientation
from trigpoint.model.angles import ARC_SECOND, DEGREE, signed
from trigpoint.model.arrays import Floats
from trigpoint.output.classical.maps import MOST_NAMES, Map
from trigpoint.output.drawing.chart import Chart, ticks
from trigpoint.output.drawing.key import Entry, arrow_entry, foot_key, foot_room, line_entry, scale_entry
from trigpoint.output.drawing.pen import (
    BLUE,
    MUTED,
    ORANGE,
    PAPER,
    RULE,
    SIGHT,
    arrow,
    disc,
    oval,
    shortened,
    stroke,
    text,
    triangle,
)
from trigpoint.output.drawing.room import Room
from trigpoint.output.svg import Content, Markup, drawing, element, escaped, placed


class Drawn(NamedTuple):
    svg: Markup
    zero: Floats
    """The pixel at which the origin's deflection is nil."""
    scale: float
    """Pixels for a second."""


def deflection_picture(orientation: Orientation, width: float) -> Markup:
    height = min(480, 1.2 * width)
    drawn = draw_deflections(orientation, orientation.fit.deflections, width, height)
    return drawing(width, height, "Deflections of the vertical before and after the orientation", drawn.svg)


def draw_deflections(orientation: Orientation, deflections: Floats, width: float, height: float) -> Drawn:
    """The frame depends on the result alone, and so holds still while other deflections are tried."""
    if orientation.new is None:
        return _plot(orientation, deflections / ARC_SECOND, width, height)
    return _map(orientation, orientation.new, deflections, width, height)


def _map(orientation: Orientation, positions: Floats, deflections: Floats, width: float, height: float) -> Drawn:
    sizes = MEAN_RADIUS * np.array([1, math.cos(positions[:, 0].mean())])
    longest, used = 0.2 * min(width, height), orientation.fit.used
    chart = Map(signed(positions - positions[0]) * sizes, width, 0.45 * longest + 8, height - foot_room(width, 1))
    largest = float(np.hypot(*np.vstack([orientation.before[used], orientation.fit.deflections[used]]).T).max())
    magnified = longest / max(largest, 0.1 * ARC_SECOND)
    parts: list[Content] = [list(_graticule(chart, positions[0], sizes)), chart.north]
    for place, old in zip(chart.places[used], chart.turned(orientation.before[used]), strict=True):
        parts.append(chart.arrow(place, old * magnified, ORANGE, 1.2, "3 2"))
    for place, new in zip(chart.places, chart.turned(orientation.fit.deflections), strict=True):
        chart.room.cross_out(place, place + new * magnified)
    names = list(chart.stations(orientation.names, [0]))
    for place, new, on in zip(chart.places, chart.turned(deflections), used, strict=True):
        parts.append(arrow(place, place + new * magnified, BLUE if on else SIGHT, 1.8 if on else 1))
    entries = [
        arrow_entry(ORANGE, "before", "3 2"),
        arrow_entry(BLUE, "after"),
        *[arrow_entry(SIGHT, "off")] * (not used.all()),
    ]
    entries.append(scale_entry(magnified * ARC_SECOND, "″", BLUE, most=60))
    return Drawn(escaped([parts, names, foot_key(entries, width, height)]), chart.places[0], magnified * ARC_SECOND)


def _graticule(chart: Map, origin: Floats, sizes: Floats) -> Iterator[Markup]:
    frame = chart.frame
    half = np.array([frame.height, frame.width]) / 2 / frame.scale
    low, high = ((origin + (frame.centre + side * half) / sizes) / DEGREE for side in (-1, 1))
    for latitude in ticks(max(low[0], -90), min(high[0], 90), frame.height / 50):
        y = frame.pixel((np.array([latitude, 0]) * DEGREE - origin) * sizes)[1]
        yield stroke([(0, y), (frame.width, y)], RULE)
        if y > 14:
            yield text(f"{abs(latitude):g}°{'NS'[latitude < 0]}", 4, y - 7, 10, MUTED)
    for longitude in ticks(low[1], high[1], frame.width / 60):
        x, east = frame.pixel((np.array([0, longitude]) * DEGREE - origin) * sizes)[0], (longitude + 180) % 360 - 180
        yield stroke([(x, 0), (x, frame.height)], RULE)
        if 40 < x < frame.width - 40:
            yield text(f"{abs(east):g}°{'EW'[east < 0]}", x + 3, frame.height - 7, 10, MUTED)


def _plot(orientation: Orientation, seconds: Floats, width: float, height: float) -> Drawn:
    used, before, best = orientation.fit.used, orientation.before / ARC_SECOND, orientation.fit.deflections / ARC_SECOND
    held = np.vstack([before[used], best[used], np.zeros(2)])
    margin = 0.16 * max(float(np.ptp(held, axis=0).max()), 1.0)
    (south, west), (north, east) = held.min(axis=0) - margin, held.max(axis=0) + margin
    tall = height - foot_room(width, 1)
    chart, room = Chart((west, east), (south, north), width, tall, square=True), Room(width, tall)
    zero, scale = chart.pixel(0.0, 0.0), float(chart.scales[0])
    old, settled = chart.pixel(before[:, 1], before[:, 0]), chart.pixel(best[:, 1], best[:, 0])
    places = np.array([chart.holds(eta, xi) for xi, eta in seconds])
    spread = math.sqrt((seconds[used] ** 2).sum() / used.sum()) * scale
    parts: list[Content] = [
        list(chart.rules("η (″), east", "ξ (″), north")),
        oval(zero, spread, spread, 0.0, BLUE, "5 4", fill=False),
    ]
    for place in settled:
        room.take(place, (8, 8))
    for at, (name, start, place, on) in enumerate(zip(orientation.names, old, places, used, strict=True)):
        colour = BLUE if on else SIGHT
        if on:
            parts += [stroke([start, place], ORANGE, 0.8, stroke_opacity="0.45"), disc(start, 2.2, PAPER, ORANGE, 1.1)]
        parts.append(disc(place, 3.5, colour) if at else triangle(place, 4.3, colour, PAPER))
        if len(places) <= MOST_NAMES:
            # A name finds its room beside the result, and then travels with its station.
            label = room.label(shortened(name), np.clip(settled[at], 0, [width, tall]), 11, gap=4)
            parts.append(element("g", label, transform=placed(*(place - np.clip(settled[at], 0, [width, tall])))))
    entries = [
        Entry(disc(np.array([4.0, 0.0]), 2.2, PAPER, ORANGE, 1.1), "before", 8),
        Entry(disc(np.array([4.0, 0.0]), 3.5, BLUE), "after", 8),
        line_entry(BLUE, "root mean square", "5 4"),
    ]
    return Drawn(escaped([parts, foot_key(entries, width, height)]), zero, scale)
