"""Where the scene falls on the paper."""

import numpy as np

from trigpoint.model.arrays import Floats, Ints
from trigpoint.output.scene import Scene

WIDTH = 720
LEAST_HEIGHT, MOST_HEIGHT = 240, 660
"""The tallest plan fits on a page of Letter, under the title and a short summary."""
MARGIN = 60
LEGIBLE = 11
FEW = 30

INK, SIGHT, MUTED, ACCENT, SUSPECT, CAUTION = "#1a2129", "#9aa5b1", "#59636e", "#1560a8", "#c22b21", "#a15c00"


class Sheet:
    """`places` holds x and y for each point, and the two scales are units of the drawing for one metre."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        points, others = scene.points, scene.alternatives
        ground = np.column_stack((np.append(points.east, others.east), -np.append(points.north, others.north)))
        self.placed = np.flatnonzero(np.isfinite(points.north))
        shown = ground[np.isfinite(ground[:, 0])]
        low, high = (shown.min(axis=0), shown.max(axis=0)) if len(shown) else (np.zeros(2), np.zeros(2))
        span = high - low if (high > low).any() else np.ones(2)
        self.scale = 1 / float((span / (np.array([WIDTH, MOST_HEIGHT]) - 2 * MARGIN)).max())
        self.height = max(LEAST_HEIGHT, round(span[1] * self.scale) + 2 * MARGIN)
        on_paper = (ground - (low + high) / 2) * self.scale + (WIDTH / 2, self.height / 2)
        self.places: Floats = on_paper[: len(points.north)]
        self.alternatives: Floats = on_paper[len(points.north) :]
        multiplier = scene.ellipse_multiplier if len(scene.ellipses.point) else scene.interval_multiplier
        self.error_scale = self.scale * scene.magnification / multiplier
        errors = scene.ellipses.major if len(scene.ellipses.point) else scene.bars.sigma
        typical = float(np.quantile(errors, 0.9)) * self.scale * scene.magnification if len(errors) else 0.0
        self.thinned = len(errors) > FEW and 0 < typical < LEGIBLE / 3
        """The points are too close for all their errors to be seen, so some are drawn, and larger."""
        if self.thinned:
            self.error_scale *= LEGIBLE / typical
        self.size = float(np.clip(60 / np.sqrt(max(len(self.placed), 1)), 0.6, 4))
        """The radius of a point's symbol: smaller where there are many."""

    def drawn(self, points: Ints, sizes: Floats) -> Ints:
        """Which of these points' errors to draw: all, or else the largest in each neighbourhood."""
        if not self.thinned:
            return np.arange(len(points))
        largest = np.argsort(-sizes, kind="stable")
        cells = self.places[points[largest]] // (3 * LEGIBLE)
        return np.asarray(largest[np.unique(cells, axis=0, return_index=True)[1]])
