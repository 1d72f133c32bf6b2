"""Where the scene falls on the paper."""

import numpy as np

from trigpoint.model.arrays import Floats
from trigpoint.output.scene import Scene

WIDTH = 720
LEAST_HEIGHT, MOST_HEIGHT = 240, 720
"""With its key and heading, the tallest plan fits on a page of Letter."""
MARGIN = 60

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
        self.multiplier = scene.ellipse_multiplier if len(scene.ellipses.point) else scene.interval_multiplier
        self.error_scale = self.scale * scene.magnification / self.multiplier
        self.size = float(np.clip(60 / np.sqrt(max(len(self.placed), 1)), 0.6, 4))
        """The radius of a point's symbol: smaller where there are many."""
