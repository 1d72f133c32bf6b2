"""The least-squares fit of one point, with the orientations and the height that its observations share."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trigpoint.analysis.results import Adjustment
from trigpoint.engine.solution import Solution
from trigpoint.methods.figure.equations import (
    Equations,
    comparable,
    flagged,
    pseudo_inverse,
    to_side_shots,
    with_companions,
)
from trigpoint.methods.figure.marks import SINGULAR
from trigpoint.model.arrays import Flags, Floats, Ints
from trigpoint.model.kinds import IN_PLAN, Kind

SETTLED = 1e-7
MOST_ITERATIONS = 30
NEGLIGIBLE = 1e-9
"""A partial, per metre, that is rounding error: a level sight's zenith angle says nothing of the plan."""


@dataclass(frozen=True, eq=False)
class Fit:
    """Equations v = l + a·dx + b·dy + (shared unknowns), with dx and dy counted from `place`.

    The rows that can be lines of position come last, from `first`. Those before them only help to
    find the shared unknowns: the orientation of each direction set and, last, the point's height.
    """

    equations: Equations
    point: int
    place: Floats
    first: int
    used: Flags

    @property
    def rows(self) -> Ints:
        """The job's row for each numbered observation."""
        return self.equations.rows[self.first :]

    @cached_property
    def observed(self) -> Floats:
        """The columns l, a, b and one for each shared unknown."""
        partials = self.equations.partials(self.point)
        plan = np.where(np.abs(partials[:, :2]) > NEGLIGIBLE, partials[:, :2], 0.0)
        height = partials[:, 2] * self.equations.solution.adjusted[self.point, 2]
        return np.column_stack([self.equations.misclosures, plan, self.equations.setups()[1], height])

    @cached_property
    def independent(self) -> tuple[Floats, Floats]:
        """The same table rid of correlation, and its sigmas."""
        return self.equations.independent(self.observed, self.used)

    @cached_property
    def weighted(self) -> Floats:
        """The used rows, each of unit weight."""
        table, sigmas = self.independent
        return table[self.used] / sigmas[self.used, None]

    @cached_property
    def shared(self) -> Floats:
        """The matrix that gives the best shared unknowns from (1, dx, dy)."""
        return -pseudo_inverse(self.weighted[:, 3:]) @ self.weighted[:, :3]

    @cached_property
    def inner(self) -> Flags:
        """Which shared unknowns are orientations at the point itself, of sets with two or more used directions."""
        observations = self.equations.observations
        here = self.used & observations.of(Kind.DIRECTION) & (observations.station == self.point)
        setups, counts = np.unique(observations.setup[here], return_counts=True)
        return np.append(np.isin(self.equations.setups()[0], setups[counts > 1]), False)

    @cached_property
    def reduced(self) -> Floats:
        """The columns l, a and b with the shared unknowns eliminated."""
        return self.weighted[:, :3] + self.weighted[:, 3:] @ self.shared

    @cached_property
    def covariance(self) -> Floats | None:
        """Of the point, a priori; None where the used observations do not fix it."""
        normal = self.reduced[:, 1:].T @ self.reduced[:, 1:]
        if np.linalg.eigvalsh(normal)[0] <= SINGULAR * np.sum(self.weighted[:, 1:3] ** 2):
            return None
        return np.asarray(np.linalg.inv(normal), dtype=float)

    @cached_property
    def unknowns(self) -> Floats:
        """1, dx, dy and the shared unknowns: the factors of the table's columns in the residuals."""
        step = np.zeros(2)
        if self.covariance is not None:
            step = -self.covariance @ (self.reduced[:, 1:].T @ self.reduced[:, 0])
        return np.concatenate([[1.0], step, self.shared @ [1.0, *step]])

    @property
    def position(self) -> Floats:
        """North and east of the least-squares point."""
        return self.place[:2] + self.unknowns[1:3]

    @property
    def square_sum(self) -> float:
        return float(np.sum((self.weighted @ self.unknowns) ** 2))

    @cached_property
    def redundancies(self) -> Floats:
        """Of the used rows, among themselves."""
        design = self.weighted[:, 1:]
        return np.asarray(1 - np.einsum("ij,ji->i", design, pseudo_inverse(design)))

    @cached_property
    def standardized(self) -> Floats:
        """For each numbered observation, how many of its standard deviations it lies from what the rest say."""
        checked = np.where(self.redundancies > 1e-6, self.redundancies, np.inf)
        values = np.zeros(len(self.used))
        values[self.used] = np.abs(self.weighted @ self.unknowns) / np.sqrt(checked)
        return values[self.first :]

    def settled(self) -> "Fit":
        """Linearised at its own solution, which lies far from the engine's once a gross error is switched off."""
        fit = self
        for _ in range(MOST_ITERATIONS):
            step = fit.unknowns[[1, 2, -1]]
            if np.abs(step).max() < SETTLED:
                break
            place = fit.place + step
            fit = Fit(self.equations.moved(self.point, place), self.point, place, self.first, self.used)
        return fit

    def without(self, numbers: Collection[int]) -> "Fit":
        """With these numbered observations switched off."""
        used = self.used.copy()
        used[[self.first + number - 1 for number in numbers]] = False
        return Fit(self.equations, self.point, self.place, self.first, used)


def fit_point(adjustment: Adjustment, point: int) -> Fit:
    """The fit of everything that was observed to or from a point, at the engine's solution."""
    among, shots = comparable(adjustment.solution), to_side_shots(adjustment, point)
    fit = _fit_among(adjustment.solution, point, among & ~shots)
    if fit.covariance is None and adjustment.side_shots[point]:
        # Its station has no backsight, so the other shots are all that orients it.
        return _fit_among(adjustment.solution, point, among)
    return fit


def _fit_among(solution: Solution, point: int, among: Flags) -> Fit:
    observations = solution.job.observations
    own = among & observations.touching(flagged(solution, [point]))
    lines = own & observations.of(*IN_PLAN)
    helpers = np.flatnonzero(with_companions(solution, own, among) & ~lines & solution.used)
    rows = np.concatenate([helpers, np.flatnonzero(lines)])
    return Fit(Equations.of(solution, rows), point, solution.coordinates[point], len(helpers), solution.used[rows])
