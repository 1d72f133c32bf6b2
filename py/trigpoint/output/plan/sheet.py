"""Where the scene falls on the paper."""

import numpy as np

from trigpoint.model.arrays import Floats, Ints
from trigpoint.output.drawing.frame import Frame
from trigpoint.output.scene import Scene
from trigpoint.output.svg import WIDTH

HEIGHTS = 240, 660
"""The tallest plan fits on a page of Letter, under the title and a short summary."""
DIAGRAM_HEIGHTS = 240, 420
MARGIN = 60
LEGIBLE = 11
FEW = 30
CROWD = 200
"""Among more points than this, only a few shifts are drawn."""
LONGEST_SHIFT = 44
LEAST_SHIFT = 5e-5
"""Metres. Less is the rounding of the given coordinates."""


class Sheet:
    """`places` holds x and y for each point, and the scales are units of the drawing for one metre."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        points, others = scene.points, scene.alternatives
        ground = np.column_stack((np.append(points.north, others.north), np.append(points.east, others.east)))
        self.placed = np.flatnonzero(np.isfinite(points.north))
        shown = ground[np.isfinite(ground[:, 0])]
        heights = DIAGRAM_HEIGHTS if scene.schematic and len(shown) <= FEW else HEIGHTS
        frame = Frame.across(shown if len(shown) else np.zeros((1, 2)), WIDTH, heights, MARGIN)
        self.scale, self.height = frame.scale, frame.height
        self.places, self.alternatives = np.split(frame.pixel(ground), [len(points.north)])
        multiplier = scene.ellipse_multiplier if len(scene.ellipses.point) else scene.interval_multiplier
        self.error_scale = self.scale * scene.magnification / multiplier
        errors = scene.ellipses.major if len(scene.ellipses.point) else scene.bars.sigma
        typical = float(np.quantile(errors, 0.9)) * self.scale * scene.magnification if len(errors) else 0.0
        self.thinned = len(errors) > FEW and 0 < typical < LEGIBLE / 3
        """The points are too close for all their errors to be seen, so some are drawn, and larger."""
        if self.thinned:
            self.error_scale *= LEGIBLE / typical
        self.shifts = np.column_stack((scene.shifts.east, -scene.shifts.north, -scene.shifts.up))
        lengths = np.linalg.norm(self.shifts, axis=1)
        self.shifts_drawn = np.argsort(-lengths, kind="stable")[: FEW if len(self.placed) > CROWD else None]
        longest = float(lengths.max(initial=0))
        self.shift_scale = LONGEST_SHIFT / longest if longest > LEAST_SHIFT else 0.0
        """Shifts have a scale of their own, since those from rough starting places dwarf the ellipses."""
        self.size = float(np.clip(60 / np.sqrt(max(len(self.placed), 1)), 0.6, 4))
        """The radius of a point's symbol: smaller where there are many."""

    def drawn(self, points: Ints, sizes: Floats) -> Ints:
        """Which of these points' errors to draw: all, or else the largest in each neighbourhood."""
        if not self.thinned:
            return np.arange(len(points))
        largest = np.argsort(-sizes, kind="stable")
        cells = self.places[points[largest]] // (3 * LEGIBLE)
        return np.asarray(largest[np.unique(cells, axis=0, return_index=True)[1]])
