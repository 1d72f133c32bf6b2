"""Finds room for labels among lines and other labels."""

from collections.abc import Sequence

import numpy as np

from trigpoint.model.arrays import Floats
from trigpoint.output.figure.pen import INK, haloed, text, text_width
from trigpoint.output.svg import Markup

AROUND = np.array([(1, -1), (-1, -1), (1, 1), (-1, 1), (1.3, 0), (-1.3, 0), (0, -1.3), (0, 1.3)]) / 1.3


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
        count = int(min(np.hypot(*(end - start)) / 5, 300)) + 2
        self._dots = np.vstack([self._dots, np.linspace(start, end, count)])

    def choose(self, centres: Floats, size: Floats, lines: float = 12) -> Floats:
        """Take the best of these centres for a box of this size. `lines` is the cost of 5 pixels of line."""
        inside = np.clip(centres, size / 2 + 2, self._size - size / 2 - 2)
        apart = np.abs(inside[:, None] - self._boxes[:, :2])
        overlap = np.clip((size + self._boxes[:, 2:]) / 2 + 2 - apart, 0, size).prod(axis=2).sum(axis=1)
        crossed = (np.abs(inside[:, None] - self._dots) < size / 2).all(axis=2).sum(axis=1)
        strayed = np.abs(inside - centres).sum(axis=1)
        best = inside[np.argmin(2 * overlap + lines * crossed + 20 * strayed + 3 * np.arange(len(centres)))]
        self.take(best, size)
        return np.asarray(best)

    def label(
        self, words: str, at: Floats, size: float = 12, fill: str = INK, *, gap: float = 6, bold: bool = False
    ) -> Markup:
        """Text beside a pixel."""
        extent = np.array([text_width(words, size), size])
        centres = np.vstack([at + AROUND * (extent / 2 + gap + further) for further in (0, 9)])
        x, y = self.choose(centres, extent)
        return haloed(text(words, x, y, size, fill, anchor="middle", bold=bold))
