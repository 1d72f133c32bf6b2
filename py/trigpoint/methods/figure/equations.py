"""The observation equations around a few points, with the rest of the network held."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dtrsm

from trigpoint.analysis.results import Adjustment
from trigpoint.engine.equations import Linear, linearise
from trigpoint.engine.frame import frame_of
from trigpoint.engine.solution import Solution
from trigpoint.methods.figure.references import held_places
from trigpoint.model.angles import signed
from trigpoint.model.arrays import Flags, Floats, Ints
from trigpoint.model.job import NONE, Observations
from trigpoint.model.kinds import ANGULAR, Kind

JITTER = 1e-12
"""Added to the diagonal of a correlation matrix, which may be singular for control from a free network."""


@dataclass(frozen=True, eq=False)
class Equations:
    """Some rows of a job, linearised at the engine's solution or near it."""

    solution: Solution
    rows: Ints
    observations: Observations
    linear: Linear
    misclosures: Floats
    """Computed minus observed, with the engine's orientations and scale."""

    @classmethod
    def of(cls, solution: Solution, rows: Ints) -> "Equations":
        observations = solution.job.observations.take(rows)
        linear = _linearised(solution, observations, held_places(solution))
        misclosures = np.zeros(len(rows)) if solution.planned else solution.residuals[rows]
        return cls(solution, rows, observations, linear, misclosures)

    def moved(self, point: int, place: Floats) -> "Equations":
        """The same equations with one point at another north, east and up."""
        coordinates = held_places(self.solution).copy()
        coordinates[point] = place
        linear = _linearised(self.solution, self.observations, coordinates)
        change = linear.computed - self.linear.computed
        change = np.where(self.observations.of(*ANGULAR), signed(change), change)
        return Equations(self.solution, self.rows, self.observations, linear, self.misclosures + change)

    def partials(self, point: int) -> Floats:
        """How each computed value changes with a point's north, east and up."""
        observations, linear = self.observations, self.linear
        ends = (
            (observations.station, linear.station),
            (observations.target, linear.target),
            (observations.back, linear.back),
        )
        return np.asarray(sum(np.where((end == point)[:, None], partials, 0.0) for end, partials in ends))

    def setups(self) -> tuple[Ints, Floats]:
        """The direction sets among the rows, and a column of partials for the orientation of each."""
        directions = self.observations.of(Kind.DIRECTION)
        setups = np.unique(self.observations.setup[directions])
        return setups, -1.0 * (directions[:, None] & (self.observations.setup[:, None] == setups))

    def independent(self, table: Floats, used: Flags) -> tuple[Floats, Floats]:
        """A table with a row for each equation, rid of correlation, and the sigma of each new row.

        Each used row loses what earlier rows foretell of its error, so it still stands for its own
        observation and keeps its unit.
        """
        table, sigmas = table.copy(), self.solution.sigmas[self.rows]
        places = np.full(len(self.solution.used), NONE)
        places[self.rows[used]] = np.flatnonzero(used)
        for correlation in self.solution.job.correlations:
            found = places[correlation.rows]
            if found.max() == NONE:
                continue
            there = np.argsort(found)[np.count_nonzero(found == NONE) :]
            here = found[there]
            covariance = correlation.covariance[np.ix_(there, there)]
            spread = np.sqrt(np.diag(covariance))
            coefficients = covariance / np.outer(spread, spread) + JITTER * np.eye(len(here))
            factor = sigmas[here, None] * np.linalg.cholesky(coefficients)
            sigmas[here] = np.diag(factor)
            table[here] = sigmas[here, None] * dtrsm(1.0, factor, table[here], lower=1)
        return table, sigmas


def _linearised(solution: Solution, observations: Observations, places: Floats) -> Linear:
    """In the job's frame, so that values are as measured. A reference mark lies off the earth, and is left plane."""
    frame = frame_of(solution.job)
    linear = linearise(observations, places, frame.reductions)
    if not frame.flat:
        real = np.where(np.isnan(solution.coordinates), np.nan, places)
        linear.computed[:] += frame.corrections(observations, real, linear.computed)
    return linear


def flagged(solution: Solution, points: Sequence[int]) -> Flags:
    """A flag for each of the job's points, set for these."""
    flags = np.zeros(len(solution.coordinates), dtype=bool)
    flags[list(points)] = True
    return flags


def comparable(solution: Solution) -> Flags:
    """The observations that were used, and the excluded ones that still have a misclosure."""
    observations, network = solution.job.observations, solution.cofactors.network
    rows = solution.used | (observations.excluded & np.isfinite(solution.residuals) & (solution.sigmas > 0))
    # A sight that gives a height alone has no bearing, and so no line.
    rows[network.rows[network.height_only]] = False
    return rows


def to_side_shots(adjustment: Adjustment, point: int) -> Flags:
    """The observations of side shots, other than this point.

    A side shot follows its station wherever that goes: holding it would pin the station falsely.
    """
    return adjustment.job.observations.touching(adjustment.side_shots & ~flagged(adjustment.solution, [point]))


def with_companions(solution: Solution, rows: Flags, among: Flags) -> Flags:
    """These rows, and those that share an orientation or a covariance with them."""
    observations = solution.job.observations
    directions = observations.of(Kind.DIRECTION)
    rows = rows | (among & directions & np.isin(observations.setup, observations.setup[rows & directions]))
    for correlation in solution.job.correlations:
        if rows[correlation.rows].any():
            rows[correlation.rows] |= solution.used[correlation.rows]
    return rows


def pseudo_inverse(columns: Floats) -> Floats:
    """Of columns in different units, such as those of an orientation and a height, some of which may be empty."""
    lengths = np.linalg.norm(columns, axis=0)
    lengths[lengths == 0] = 1
    return np.asarray(np.linalg.pinv(columns / lengths, rcond=1e-10) / lengths[:, None])
