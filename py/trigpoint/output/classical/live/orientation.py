"""The deflections at all stations, while the one at the origin is dragged."""

import math

import numpy as np

from trigpoint.analysis.ellipses import ellipses_of
from trigpoint.methods.orientation.fit import Fit
from trigpoint.methods.orientation.orient import Orientation
from trigpoint.model.angles import ARC_SECOND
from trigpoint.model.arrays import Floats
from trigpoint.output.classical.live import Handle, Live, Panel, Settings, Size
from trigpoint.output.classical.orientation_picture import draw_deflections
from trigpoint.output.drawing.chart import Chart
from trigpoint.output.drawing.pen import BLUE, GREEN, MUTED, ORANGE, PAPER, SIGHT, cross, disc, haloed, oval, text
from trigpoint.output.svg import Content, Markup, escaped

SNAP = 4
"""Pixels within which the handle settles on the least-squares deflection, which no hand could hit exactly."""


def live_orientation(orientation: Orientation, settings: Settings) -> Live:
    fit = orientation.fit
    best = fit.unknowns[:2] / ARC_SECOND
    trial = np.array(settings.numbers("at", 2) or best)
    drawn = draw_deflections(orientation, fit.with_origin(trial * ARC_SECOND), *settings.main)
    if 0 < math.dist(trial, best) * drawn.scale < SNAP:
        trial, drawn = best, draw_deflections(orientation, fit.deflections, *settings.main)
    least = fit.square_sum / ARC_SECOND**2
    total = float((fit.with_origin(trial * ARC_SECOND)[fit.used] ** 2).sum()) / ARC_SECOND**2
    (x, y), name = drawn.zero + drawn.scale * trial[::-1] * [1, -1], orientation.names[0]
    sentence = (
        f"Drag the ring, which is the deflection at the origin {name}: all the others follow it."
        if (trial == best).all()
        else f"The sum of squares is {total - least:.1f} above its least, where the deflections balance about zero."
    )
    title = "Deflections of the vertical" + (": the table gives no places" if orientation.new is None else "")
    return Live(
        Panel(title, "The deflection of the vertical at each station", settings.main, drawn.svg),
        Panel(
            "[ξ²] + [η²] by ξ₁ and η₁",
            "Contours of the sum of squares",
            settings.side,
            _bowl(fit, trial, settings.side),
        ),
        [
            ("ξ₁, η₁", f"{trial[0]:+z.2f}″, {trial[1]:+z.2f}″"),
            ("[ξ²] + [η²]", f"{total:.1f}"),
            ("At its least", f"{least:.1f}"),
            ("RMS", f"{math.sqrt(total / fit.used.sum()):.2f}″"),
        ],
        sentence,
        handle=Handle("Deflection at the origin", (x, y), (drawn.zero[0], drawn.zero[1]), drawn.scale),
    )


def _bowl(fit: Fit, trial: Floats, size: Size) -> Markup:
    """Contours about the least. The dashed one passes through the trial."""
    best, design = fit.unknowns[:2] / ARC_SECOND, fit.design[:, :2]
    normals, least = design.T @ design, fit.square_sum / ARC_SECOND**2
    shape = ellipses_of(np.linalg.inv(normals).astype(float)[None])
    reach = max(1.1 * math.hypot(*best), 1.05 * math.dist(trial, best), 1.0)
    chart = Chart((best[1] - reach, best[1] + reach), (best[0] - reach, best[0] + reach), *size, square=True)
    centre, pixels = chart.pixel(best[1], best[0]), float(chart.scales[0])

    def contour(excess: float, colour: str, dashes: str | None = None) -> Markup:
        major, minor = math.sqrt(excess) * pixels * np.array([shape.major[0], shape.minor[0]])
        return oval(centre, major, minor, shape.bearing[0], colour, dashes, fill=False)

    parts: list[Content] = [list(chart.rules("η₁", "ξ₁ (″)"))]
    for share in (0.5, 1.0):
        excess = (share * reach / shape.major[0]) ** 2
        # Towards a corner there is room for the label, whatever the chart's shape.
        x, y = centre + share * reach * pixels * np.array([1, -1]) / math.sqrt(2)
        label = text(f"{least + excess:.0f}", x, y, 10, MUTED, anchor="middle")
        parts += [contour(excess, SIGHT), haloed(label)]
    parts += [contour(float((trial - best) @ normals @ (trial - best)), BLUE, "4 3"), cross(centre, GREEN)]
    return escaped(
        [parts, disc(chart.pixel(0.0, 0.0), 2.5, PAPER, ORANGE), disc(chart.pixel(trial[1], trial[0]), 4, BLUE, PAPER)]
    )
