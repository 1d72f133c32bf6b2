"""What the figure's symbols mean."""

from collections.abc import Iterator

import numpy as np

from trigpoint.methods.figure.marks import Line, active
from trigpoint.output.drawing.key import Entry, arrow_entry
from trigpoint.output.drawing.pen import BLUE, CANVAS, INK, MUTED, box, disc, stroke
from trigpoint.output.figure.hues import ENCLOSED
from trigpoint.output.figure.showing import Showing
from trigpoint.output.svg import element


def legend(showing: Showing) -> Iterator[Entry]:
    """Each sample fits 24 by 14 pixels."""
    middle, node = np.array([12.0, 0.0]), showing.figure.is_node
    band = element("ellipse", cx=12, rx=11, ry=6, fill=BLUE) if node else box(1, -6, 22, 12, BLUE)
    mark = disc(middle, 3.5, BLUE) if node else stroke([(1, 0), (23, 0)], BLUE, 1.6)
    meaning = ("from a traverse" if node else "line of position") + (" ± σ" if showing.bands else "")
    yield Entry(element("g", element("g", band, opacity=0.14) if showing.bands else None, mark), meaning)
    marks = active(showing.stage.marks)
    if max(lines := sum(isinstance(mark, Line) for mark in marks), len(marks) - lines) > 2:
        yield Entry(
            element("path", d="M2 6L10 -6L22 4Z", fill=ENCLOSED, stroke=MUTED, stroke_width=0.6), "error figure"
        )
    yield Entry(disc(middle, 4, CANVAS, INK), "approximate point")
    if not showing.answered:
        return
    yield Entry(disc(middle, 4.5, INK), "least-squares point")
    if not showing.step:
        yield arrow_entry(BLUE, f"residual {'v' if node else 'Δ'}")
    yield Entry(element("ellipse", cx=12, rx=10, ry=5.5, fill="none", stroke=INK, stroke_width=1.4), "standard ellipse")
    if showing.contours:
        yield Entry(element("path", d="M2 5Q12 -9 22 5M7 6Q12 -1 17 6", fill="none", stroke=MUTED), "[pvv]")
