"""Finds room for labels among lines and other labels."""

from collections.abc import Sequence

import numpy as np

from trigpoint.model.arrays import Floats
from trigpoint.output.drawing.pen import INK, haloed, text, text_width
from trigpoint.output.svg import Markup

AROUND = np.array([(1, -1), (-1, -1), (1, 1), (-1, 1), (1.3, 0), (-1.3, 0), (0, -1.3), (0, 1.3)]) / 1.3
MOST_DOTS = 2500
"""With more line than this on a panel, no place is better than another."""
CROWDED = 110
"""The cost above which a label that can be spared is left out."""


class Room:
    """What is already on a panel. Each label goes where it covers least; earlier candidates win ties."""

    def __init__(self, width: float, height: float) -> None:
        self._size = np.array([width, height])
        self._boxes = np.empty((0, 4))
        self._dots = np.empty((0, 2))

    def take(self, centre: Floats | Sequence[float], size: Floats | Sequence[float]) -> None:
        self._boxes = np.vstack([self._boxes, [*centre, *size]])

    def cross_out(self, start: Floats, end: Floats) -> None:
        """Note a line, which labels avoid if they can."""
        if len(self._dots) > MOST_DOTS:
            return
        count = int(min(np.hypot(*(end - start)) / 5, 300)) + 2
        self._dots = np.vstack([self._dots, np.linspace(start, end, count)])

    def _best(self, centres: Floats, size: Floats, lines: float, dislike: Floats | None = None) -> tuple[Floats, float]:
        inside = np.clip(centres, size / 2 + 2, self._size - size / 2 - 2)
        apart = np.abs(inside[:, None] - self._boxes[:, :2])
        overlap = np.clip((size + self._boxes[:, 2:]) / 2 + 2 - apart, 0, size).prod(axis=2).sum(axis=1)
        crossed = (np.abs(inside[:, None] - self._dots) < size / 2).all(axis=2).sum(axis=1)
        strayed = np.abs(inside - centres).sum(axis=1)
        costs = (
            4 * overlap + lines * crossed + 20 * strayed + (3 * np.arange(len(centres)) if dislike is None else dislike)
        )
        return inside[np.argmin(costs)], float(costs.min())

    def choose(self, centres: Floats, size: Floats, lines: float = 12, dislike: Floats | None = None) -> Floats:
        """Take the best of these centres for a box. `lines` is the cost of 5 pixels of line; `dislike` adds."""
        centre = self._best(centres, size, lines, dislike)[0]
        self.take(centre, size)
        return centre

    def beside(self, words: str, start: Floats, end: Floats, colour: str, *, beyond: bool = False) -> Markup:
        """Text beside an arrow, on its left for choice, or `beyond` its tip. Left out where there is no room."""
        size = np.array([text_width(words, 11), 11])
        along = (end - start) / np.hypot(*(end - start))
        left = np.array([along[1], -along[0]])

        def clear(direction: Floats) -> Floats:
            return np.asarray(direction * (np.abs(direction) @ size / 2 + 5))

        spots = [start + share * (end - start) + clear(side * left) for side in (1, -1) for share in (0.55, 0.75, 0.35)]
        tips = [end + clear(along) + shift * left for shift in (0, 12, -12)] if beyond else []
        (x, y), cost = self._best(np.array([*tips, *spots]), size, 12)
        if cost > CROWDED:
            return Markup("")
        self.take((x, y), size)
        return haloed(text(words, x, y, 11, colour, anchor="middle", bold=True))

    def label(
        self, words: str, at: Floats, size: float = 12, fill: str = INK, *, gap: float = 6, bold: bool = False
    ) -> Markup:
        """Text beside a pixel."""
        extent = np.array([text_width(words, size), size])
        centres = np.vstack([at + AROUND * (extent / 2 + gap + further) for further in (0, 9)])
        x, y = self.choose(centres, extent)
        return haloed(text(words, x, y, size, fill, anchor="middle", bold=bold))
