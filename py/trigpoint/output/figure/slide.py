"""The figure, the sketch and the polygon on one sheet, the shape of a lecture slide."""

from collections.abc import Iterator

import numpy as np

from trigpoint.methods.figure.figure import ErrorFigure
from trigpoint.methods.figure.marks import pulls
from trigpoint.output.drawing.key import key
from trigpoint.output.drawing.pen import (
    CANVAS,
    CAUTION,
    INK,
    MUTED,
    PAPER,
    RULE,
    box,
    text,
    wrapped,
)
from trigpoint.output.figure import words
from trigpoint.output.figure.legend import legend
from trigpoint.output.figure.panel import figure_panel
from trigpoint.output.figure.polygon import polygon_frame, polygon_panel
from trigpoint.output.figure.showing import Showing
from trigpoint.output.figure.sketch import sketch_panel
from trigpoint.output.svg import Content, Markup, drawing, element, placed

WIDTH, HEIGHT, MARGIN, GUTTER = 1088, 612, 24, 14
TOP, BOTTOM, HEADING = 76, 46, 28
PLATE_WIDTH, PLATE_HEIGHT = 830, 520
ROW = 18


def slide_svg(showing: Showing) -> Markup:
    """With a title. It grows downward to hold its remarks."""
    figure = showing.figure
    title, summary = words.title(figure), words.summary(figure, showing.stage if showing.answered else None)
    lines = [(line, colour) for said, colour in _remarks(showing) for line in wrapped(said, WIDTH - 2 * MARGIN, 12.5)]
    height = HEIGHT + ROW * len(lines) + 6 * bool(lines)
    parts = [
        box(0, 0, WIDTH, height, PAPER),
        text(title, MARGIN, 30, 21, bold=True),
        text(summary, MARGIN, 55, 12.5, MUTED),
        element("g", _panels(showing, WIDTH - 2 * MARGIN, HEIGHT - TOP), transform=placed(MARGIN, TOP)),
        *(text(line, MARGIN, HEIGHT + 2 + ROW * at, 12.5, colour) for at, (line, colour) in enumerate(lines)),
    ]
    return drawing(WIDTH, height, f"{title}. {summary}", parts)


def plate_svg(figure: ErrorFigure) -> Markup:
    """The panels alone, narrow enough to be legible on a printed page."""
    panels = element("g", _panels(Showing(figure), PLATE_WIDTH - 2, PLATE_HEIGHT), transform=placed(1, 1))
    return drawing(PLATE_WIDTH, PLATE_HEIGHT, words.title(figure), panels)


def _panels(showing: Showing, width: float, height: float) -> Iterator[Markup]:
    """The figure on the left, the sketch and the polygon on the right, and the legend below."""
    figure, stage = showing.figure, showing.stage
    side = round(0.29 * width)
    main_width, main_height = width - GUTTER - side, height - BOTTOM
    side_height = (main_height - GUTTER) / 2
    frame = showing.frame(main_width, main_height)
    yield _card(0, 0, main_width, main_height, figure_panel(showing, frame))

    sketch = sketch_panel(showing, side, side_height - HEADING)
    yield _card(width - side, 0, side, side_height, sketch, "Traverses" if figure.is_node else "Sights")

    polygon = polygon_panel(showing, polygon_frame(showing, frame, side, side_height - HEADING - 12))
    yield _card(width - side, side_height + GUTTER, side, side_height, polygon, "Weighted vectors")
    if polygon:
        gap = figure.units.small_text(float(np.hypot(*pulls(stage.marks, showing.trial).sum(axis=0))))
        yield text(f"gap f {gap}", width - side + 12, main_height - 14, 11.5, MUTED)
        yield text(
            f"[pvv] {stage.square_sum(showing.trial):.2f}", width - 12, main_height - 14, 11.5, MUTED, anchor="end"
        )

    yield from key(legend(showing), main_height + 8, width)[0]


def _remarks(showing: Showing) -> Iterator[tuple[str, str]]:
    """What must travel with the picture, so that it cannot mislead on its own."""
    figure = showing.figure
    if showing.hidden:
        return
    if showing.step:
        yield showing.step.text, INK
    if showing.stage is not figure.rigorous:
        yield words.stage_sentence(figure, showing.stage), INK
    yield from ((warning, CAUTION) for warning in figure.warnings)
    yield from ((note, MUTED) for note in figure.notes)


def _card(x: float, y: float, width: float, height: float, content: Content, title: str = "") -> Markup:
    top = HEADING if title else 0
    return element(
        "g",
        box(0, 0, width, height, CANVAS, rx=3),
        element("svg", content, y=top, width=width, height=height - top),
        text(title, 12, 17, 12, bold=True) if title else None,
        box(0, 0, width, height, "none", rx=3, stroke=RULE),
        transform=placed(x, y),
    )
