"""The figure's own colours."""

from itertools import cycle

from trigpoint.methods.figure.figure import ErrorFigure
from trigpoint.methods.figure.marks import Mark
from trigpoint.output.drawing.pen import BLUE, GREEN, ORANGE, PURPLE

ENCLOSED = "var(--figure-enclosed, #fdeab4)"
HUES = (BLUE, ORANGE, GREEN, PURPLE, "var(--figure-5, #ad2a72)", "var(--figure-6, #56700a)", "var(--figure-7, #4a5878)")


class Hues:
    """One colour for each neighbouring point, the same in every panel and whatever is switched off."""

    def __init__(self, figure: ErrorFigure) -> None:
        names = dict.fromkeys(mark.source.name for mark in figure.separate)
        self._colours = dict(zip(names, cycle(HUES)))

    def __call__(self, mark: Mark) -> str:
        return self._colours[mark.source.name]
