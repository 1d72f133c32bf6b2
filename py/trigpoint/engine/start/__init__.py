"""Starting coordinates for every point of a network, whatever its observations."""

import numpy as np

from trigpoint.engine.network import Network
from trigpoint.engine.parts import Parts, control
from trigpoint.engine.start.heights import carry_heights, guess_heights
from trigpoint.engine.start.plan import PlanStart
from trigpoint.engine.start.ties import Ties
from trigpoint.model.arrays import Floats


class Start:
    """Works outward from the control, and from the given coordinates of new points if they are `trusted`."""

    def __init__(self, network: Network, parts: Parts, *, trusted: bool) -> None:
        self._network, self._parts = network, parts
        given = np.where(network.involved, network.job.points.given, np.nan)
        self._control = control(network)
        self.hints = np.where(np.isnan(self._control), given, self._control)
        self._seeds = (self.hints if trusted else self._control).copy()
        self._plan: PlanStart | None = None
        self.guessed = np.zeros((network.count, 3), dtype=bool)
        """The coordinates that no construction gave for sure, so that other values may fit as well or better."""
        sure = self._seeds.copy()
        if np.isnan(sure[:, :2][network.involved[:, :2]]).any():
            ties = Ties(network.observations, self._heights(sure))
            points = np.flatnonzero(network.involved[:, 0]).tolist()
            self._plan = PlanStart(ties, points, parts.plan.tolist(), _places(sure), _places(self.hints))
            self.guessed[points, :2] = True
            self.guessed[list(self._plan.sure.places), :2] = False
        self.coordinates = self.attempt(0)

    @property
    def mirrored_at_will(self) -> bool:
        """The network is free and has only distances, so its mirror image would do as well."""
        return self._plan is not None and self._plan.mirrored_at_will

    def attempt(self, number: int) -> Floats:
        """Coordinates for all that the network involves. Each attempt guesses differently."""
        network = self._network
        coordinates = self._seeds.copy()
        if self._plan:
            places = self._plan.guess(number) if self.guessed[:, 0].any() else self._plan.sure.places
            values = np.array(list(places.values()))
            coordinates[list(places), :2] = np.column_stack([values.real, values.imag])
        coordinates[:, 2] = self._heights(coordinates)
        if len(unreached := np.flatnonzero(network.involved[:, 2] & np.isnan(coordinates[:, 2]))):
            self.guessed[unreached] = np.isnan(self._seeds[unreached]) & network.involved[unreached]
            coordinates[:, 2] = guess_heights(network.observations, coordinates, unreached, number)
        return np.where(np.isnan(self._control), coordinates, self._control)

    def _heights(self, coordinates: Floats) -> Floats:
        network, part = self._network, self._parts.height
        missing = network.involved[:, 2] & np.isnan(coordinates[:, 2])
        if not missing.any():
            return coordinates[:, 2]
        free = np.flatnonzero(missing & (np.bincount(part, np.isfinite(coordinates[:, 2]))[part] == 0))
        free = free[np.argsort(np.isnan(self.hints[free, 2]), kind="stable")]
        origins = free[np.unique(part[free], return_index=True)[1]]
        heights = np.nan_to_num(self.hints[origins, 2])
        return carry_heights(
            network.observations, coordinates, dict(zip(origins.tolist(), heights.tolist(), strict=True))
        )


def _places(coordinates: Floats) -> dict[int, complex]:
    points = np.flatnonzero(np.isfinite(coordinates[:, :2]).all(axis=1))
    return dict(zip(points.tolist(), (coordinates[points, 0] + 1j * coordinates[points, 1]).tolist(), strict=True))
