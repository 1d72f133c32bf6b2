"""Which piece of ground a picture shows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from trigpoint.model.arrays import Floats

SMALLEST = 0.0002
"""Metres: a perfect fit is not magnified for ever."""


@dataclass(frozen=True, eq=False)
class Frame:
    """North is up. `scale` is pixels for a metre."""

    width: float
    height: float
    centre: Floats
    scale: float

    @classmethod
    def around(cls, places: Sequence[Floats] | Floats, width: float, height: float, margin: float) -> "Frame":
        """The closest view of these places that keeps a margin of so many pixels."""
        low, high = np.min(places, axis=0), np.max(places, axis=0)
        room = np.maximum([height - 2 * margin, width - 2 * margin], 1)
        return cls(width, height, (low + high) / 2, float(np.min(room / np.maximum(high - low, SMALLEST))))

    @classmethod
    def across(cls, places: Floats, width: float, heights: tuple[float, float], margin: float) -> "Frame":
        """The same in a frame that is only as tall as it need be, between two heights. One place gets a metre."""
        places = places if np.ptp(places, axis=0).any() else places[0] + np.array([[-0.5], [0.5]])
        frame = cls.around(places, width, heights[1], margin)
        return replace(frame, height=max(heights[0], round(float(np.ptp(places[:, 0])) * frame.scale) + 2 * margin))

    def zoomed(self, times: float, x: float, y: float) -> "Frame":
        """The view in which each pixel of this one has gone to so many times itself, plus x and y."""
        right, down = (self.size / 2 - (x, y)) / times - self.size / 2
        return replace(self, centre=self.centre + np.array([-down, right]) / self.scale, scale=self.scale * times)

    @property
    def size(self) -> Floats:
        return np.array([self.width, self.height])

    def vector(self, ground: Floats) -> Floats:
        """Pixels right and down, for metres north and east."""
        return np.asarray(ground[..., ::-1] * [self.scale, -self.scale])

    def pixel(self, place: Floats) -> Floats:
        return self.size / 2 + self.vector(place - self.centre)

    def shows(self, place: Floats, margin: float = 0) -> bool:
        return bool(np.all(np.abs(self.vector(place - self.centre)) <= self.size / 2 - margin))
