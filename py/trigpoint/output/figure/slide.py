"""The figure, the sketch and the polygon on one sheet, the shape of a lecture slide."""

import textwrap
from collections.abc import Iterator

import numpy as np

from trigpoint.methods.figure.marks import Line, active, pulls
from trigpoint.output.figure import words
from trigpoint.output.figure.panel import figure_panel
from trigpoint.output.figure.pen import (
    CANVAS,
    CAUTION,
    ENCLOSED,
    FONT,
    HUES,
    INK,
    MUTED,
    PAPER,
    RULE,
    arrow,
    box,
    disc,
    stroke,
    text,
    text_width,
)
from trigpoint.output.figure.polygon import polygon_frame, polygon_panel
from trigpoint.output.figure.showing import Showing
from trigpoint.output.figure.sketch import sketch_panel
from trigpoint.output.svg import Content, Markup, drawing, element, placed

WIDTH, HEIGHT, MARGIN, GUTTER = 1088, 612, 24, 14
TOP, BOTTOM, SIDE, HEADING = 76, 46, 300, 28
ROW = 18


def legend(showing: Showing) -> Iterator[tuple[Markup, str]]:
    """Symbols that fit 24 by 14 pixels, each with its meaning."""
    left, middle, right = np.array([(1.0, 7.0), (12.0, 7.0), (23.0, 7.0)])
    hue, node = HUES[0], showing.figure.is_node
    band = element("ellipse", cx=12, cy=7, rx=11, ry=6, fill=hue) if node else box(1, 1, 22, 12, hue)
    mark = disc(middle, 3.5, hue) if node else stroke([left, right], hue, 1.6)
    meaning = ("position by a traverse" if node else "line of position") + (" ± σ" if showing.bands else "")
    yield element("g", element("g", band, opacity=0.14) if showing.bands else None, mark), meaning
    marks = active(showing.stage.marks)
    if max(lines := sum(isinstance(mark, Line) for mark in marks), len(marks) - lines) > 2:
        yield element("path", d="M2 13L10 1L22 11Z", fill=ENCLOSED, stroke=MUTED, stroke_width=0.6), "error figure"
    yield disc(middle, 4, CANVAS, INK), "approximate point"
    if showing.answered:
        yield disc(middle, 4.5, INK), "least-squares point"
        if not showing.step:
            yield arrow(left, right, hue), f"residual {'v' if node else 'Δ'}"
        yield (
            element("ellipse", cx=12, cy=7, rx=10, ry=5.5, fill="none", stroke=INK, stroke_width=1.4),
            "standard ellipse",
        )
        if showing.contours:
            yield element("path", d="M2 12Q12 -2 22 12M7 13Q12 6 17 13", fill="none", stroke=MUTED), "[pvv]"


def wrapped(paragraph: str, width: float, size: float) -> list[str]:
    return textwrap.wrap(paragraph, int(width / (0.54 * size)))


def slide_svg(showing: Showing, remarks: bool = True) -> Markup:
    """It grows downward to hold its remarks, unless they are told elsewhere."""
    figure, stage = showing.figure, showing.stage
    main_width, main_height = WIDTH - 2 * MARGIN - GUTTER - SIDE, HEIGHT - TOP - BOTTOM
    side_left, side_height = WIDTH - MARGIN - SIDE, (main_height - GUTTER) / 2
    frame = showing.frame(main_width, main_height)
    polygon = polygon_panel(showing, polygon_frame(showing, frame, SIDE, side_height - HEADING))
    gap = figure.units.small_text(float(np.hypot(*pulls(stage.marks, showing.trial).sum(axis=0))))
    closure = f"f = {gap}, [pvv] = {stage.square_sum(showing.trial):.2f}" if polygon else ""
    sketch = sketch_panel(showing, SIDE, side_height - HEADING)
    summary = words.subject(figure) + (f" · {words.result(figure, stage)}" if showing.answered else "")
    parts = [
        text(words.title(figure), MARGIN, 30, 21, bold=True),
        text(summary, MARGIN, 55, 12.5, MUTED),
        _card(MARGIN, TOP, main_width, main_height, figure_panel(showing, frame)),
        _card(side_left, TOP, SIDE, side_height, sketch, "Traverses" if figure.is_node else "Sights"),
        _card(side_left, TOP + side_height + GUTTER, SIDE, side_height, polygon, "Weighted vectors", closure),
    ]
    x, y = float(MARGIN), HEIGHT - BOTTOM / 2
    for symbol, meaning in legend(showing):
        parts.append(element("g", symbol, text(meaning, 30, 7, 11.5, MUTED), transform=placed(x, y - 7)))
        x += text_width(meaning, 11.5) + 44
    y += 8
    for paragraph, colour in _remarks(showing) if remarks else ():
        for line in wrapped(paragraph, WIDTH - 2 * MARGIN, 12.5):
            y += ROW
            parts.append(text(line, MARGIN, y, 12.5, colour))
    height = max(HEIGHT, y + ROW) if y > HEIGHT else HEIGHT
    page = element("g", box(0, 0, WIDTH, height, PAPER), parts, font_family=FONT)
    return drawing(WIDTH, height, f"{words.title(figure)}. {summary}", page)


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


def _card(
    x: float, y: float, width: float, height: float, content: Content, title: str = "", aside: str = ""
) -> Markup:
    top = HEADING if title else 0
    return element(
        "g",
        box(0, 0, width, height, CANVAS, rx=3),
        element("svg", content, y=top, width=width, height=height - top),
        text(title, 12, 17, 12, bold=True) if title else None,
        text(aside, width - 12, 17, 11.5, MUTED, anchor="end") if aside else None,
        box(0, 0, width, height, "none", rx=3, stroke=RULE),
        transform=placed(x, y),
    )
