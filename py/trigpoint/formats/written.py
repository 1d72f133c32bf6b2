"""A job's observations as a file holds them: on the user's axes, and with correlated rows together."""

from functools import cached_property
from itertools import count

import numpy as np

from trigpoint.formats.decimals import angle_texts, length_texts
from trigpoint.model.angles import TURN, positive
from trigpoint.model.arrays import Floats, Texts
from trigpoint.model.job import NONE, Geographic, Job
from trigpoint.model.kinds import ANGULAR, BASELINES, COORDINATES, SIGHTS, VECTORS


class Written:
    """What the writers share. Columns are offered as lists, which a loop reads several times faster than arrays."""

    def __init__(self, job: Job, *, geographic: bool = False) -> None:
        self.job = job
        observations = job.observations
        self.setups = np.where(observations.of(*SIGHTS), observations.setup, NONE)
        self.geographic: dict[int, Geographic] = {}
        """The rows to be written as latitude, longitude and height, which know nothing of the job's axes."""
        if geographic and job.geographic:
            from trigpoint.model.geodesy.geographic import observed_rows  # with every projection

            self.geographic = observed_rows(job)
        self.signs = job.written_signs()
        self.signs[list(self.geographic)] = 1
        self.block = np.full(len(observations), NONE)
        """The correlation to which each row belongs."""
        place = np.arange(len(observations))
        for number, correlation in enumerate(job.correlations):
            self.block[correlation.rows] = number
            place[correlation.rows] = correlation.rows.min(initial=len(place))
        self.order = np.argsort(place, kind="stable")
        axes = job.settings.units.axis_order
        self._axis = {int(kinds[axes[axis]]): axis for kinds in (VECTORS, COORDINATES) for axis in range(3)}
        self._axis |= {int(kind): axis for axis, kind in enumerate(BASELINES)}

    @cached_property
    def kind(self) -> list[int]:
        return list(self.job.observations.kind.tolist())

    @cached_property
    def station(self) -> list[int]:
        return list(self.job.observations.station.tolist())

    @cached_property
    def target(self) -> list[int]:
        return list(self.job.observations.target.tolist())

    @cached_property
    def back(self) -> list[int]:
        return list(self.job.observations.back.tolist())

    @cached_property
    def setup(self) -> list[int]:
        return list(self.setups.tolist())

    def values(self, angles: str, metres: float, planned: str) -> Texts:
        """Every value as text, in these units."""
        observations = self.job.observations
        values = observations.value * self.signs
        texts = np.full(len(values), planned, dtype=object)
        known, angular = ~np.isnan(values), observations.of(*ANGULAR)
        turned = values[known & angular]
        # A small negative reading is the surveyor's own; a large one comes of changing the sense.
        turned = np.where((turned > TURN) | (turned < -TURN / 360), positive(turned), turned)
        texts[known & angular] = angle_texts(turned, angles)
        lengths = values / np.where(observations.of(*BASELINES), 1.0, metres)
        texts[known & ~angular] = length_texts(lengths[known & ~angular])
        return texts

    def components(self, rows: list[int]) -> dict[int, int]:
        """The leading rows that make one vector or position, by their axis, in the order x, y, z."""
        found: dict[int, int] = {}
        for row in rows:
            axis = self.kind[row] - COORDINATES[0] if row in self.geographic else self._axis.get(self.kind[row])
            if axis is None or axis in found or self._likeness(row) != self._likeness(rows[0]):
                break
            found[axis] = row
        return dict(sorted(found.items()))

    def _likeness(self, row: int) -> tuple[object, ...]:
        own_sigma = self.block[row] == NONE and not np.isnan(self.job.observations.sigma[row])
        return (
            self.kind[row] in VECTORS,
            self.kind[row] in BASELINES,
            id(self.geographic.get(row)),
            self.station[row],
            self.target[row],
            self.job.observations.group[row],
            self.job.observations.excluded[row],
            own_sigma and self.kind[row] not in BASELINES,
        )

    def covariance(self, block: int, rows: list[int]) -> Floats:
        """The covariance of these rows of a correlation, in this order and with the user's signs."""
        correlation = self.job.correlations[block]
        places = dict(zip(correlation.rows.tolist(), count()))
        chosen, signs = [places[row] for row in rows], self.signs[rows]
        return np.asarray(correlation.covariance[np.ix_(chosen, chosen)] * np.outer(signs, signs))
