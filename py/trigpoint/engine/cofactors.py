"""The a priori covariances of a solution, computed only where they are asked for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trigpoint.engine.datum import Defect
from trigpoint.engine.fronts import Sparse, entries
from trigpoint.engine.iteration import Fit
from trigpoint.engine.network import Network
from trigpoint.model.arrays import Floats, Ints
from trigpoint.model.job import NONE, Role
from trigpoint.model.kinds import COORDINATES, Kind

CHUNK = 10_000
"""Observations taken at a time, to bound the memory of their product with the inverse."""
SOLVED_TOGETHER = 64
"""Columns of the inverse in one solve: enough to share the walk down the tree, at half a kilobyte an unknown."""
SINGLE_COST = 50.0
"""How many times dearer a term of a product is when looked up singly than within a whole row."""


@dataclass(frozen=True, eq=False)
class Leverage:
    """For each observation in use, with Qv the cofactors of the residuals."""

    redundancy: Floats
    """The diagonal of Qv P."""
    tested: Floats
    """The diagonal of P Qv P: the variance of Pv, on which the tests for blunders rest."""
    influence: Floats
    """How far an error of one metre or radian in it moves the furthest moved of its own points."""


class Cofactors:
    """Q = Z − G Vᵀ − V Gᵀ, where Z inverts the normal matrix under a minimal datum and the rest is the
    S-transformation to the inner constraints. Held coordinates have the covariance they were published with.

    With S = I − G Hᵀ, multiplying out S Z Sᵀ gives Z − G(ZH)ᵀ − (ZH)Gᵀ + G(HᵀZH)Gᵀ. The last term is symmetric,
    so half goes to each of the others: V = ZH − ½ G HᵀZH. That takes one solve for each column of G.
    """

    def __init__(self, network: Network, fit: Fit, defect: Defect) -> None:
        self.network, self.fit, self.defect = network, fit, defect
        self._basis = defect.basis
        dual = defect.dual()
        self._update = fit.factor.solve(dual)
        for column in self._update.T:
            column -= defect.fitted(dual, column) / 2
        observations = network.observations
        rows = np.flatnonzero(observations.of(*COORDINATES))
        parameters = 3 * observations.target[rows] + observations.kind[rows] - Kind.NORTH
        held = network.job.points.roles.ravel()[parameters] == Role.HELD
        self.published = np.full(network.size, NONE)
        """For each held coordinate, the observation in use that publishes it."""
        self.published[parameters[held]] = rows[held]

    @cached_property
    def _inverse(self) -> Sparse:
        return self.fit.factor.selected_inverse()

    def _completed(self, first: Ints, second: Ints, minimal: Floats) -> Floats:
        """Entries of Q for pairs of parameters, from those of Z."""
        rows, columns = self.network.column[first], self.network.column[second]
        both = (rows != NONE) & (columns != NONE)
        rows, columns = rows[both], columns[both]
        values = np.zeros(first.shape)
        values[both] = minimal[both]
        # G and V are stored with their groups pushed together, so entries of two groups must not meet.
        related = self.defect.group[rows] == self.defect.group[columns]
        for motion, update in zip(self._basis.T, self._update.T, strict=True):
            values[both] -= (motion[rows] * update[columns] + update[rows] * motion[columns]) * related
        held = (self.published[first] != NONE) & (self.published[second] != NONE)
        values[held] = _sampled(self.fit.weights.covariance, self.published[first[held]], self.published[second[held]])
        return values

    def near(self, parameters: Ints) -> Floats:
        """The covariance within each row of parameters, which one point or one observation must join."""
        first, second = np.broadcast_arrays(parameters[:, :, None], parameters[:, None, :])
        rows, columns = self.network.column[first], self.network.column[second]
        both = (rows != NONE) & (columns != NONE)
        minimal = np.zeros(first.shape)
        minimal[both] = _sampled(self._inverse, rows[both], columns[both])
        return self._completed(first, second, minimal)

    def deviations(self) -> Floats:
        """The standard deviation of every parameter but the coordinates, which get 0. `Network` has the views."""
        first, sigmas = 3 * self.network.count, np.zeros(self.network.size)
        sigmas[first:] = np.sqrt(np.maximum(self.near(np.arange(first, len(sigmas))[:, None]).ravel(), 0))
        return sigmas

    def of_points(self, points: Ints) -> Floats:
        """The full covariance of any points: north, east and up of the first, then of the second, and so on."""
        # Most pairs are not in the selected inverse, so it takes solves.
        parameters = (3 * np.asarray(points, dtype=np.intp)[:, None] + np.arange(3)).ravel()
        columns = self.network.column[parameters]
        unknown = np.flatnonzero(columns != NONE)
        minimal = np.zeros((len(parameters), len(parameters)))
        for start in range(0, len(unknown), SOLVED_TOGETHER):
            some = unknown[start : start + SOLVED_TOGETHER]
            units = np.zeros((len(self.network.unknowns), len(some)))
            units[columns[some], np.arange(len(some))] = 1
            minimal[np.ix_(unknown, some)] = self.fit.factor.solve(units)[columns[unknown]]
        first, second = np.broadcast_arrays(parameters[:, None], parameters)
        return self._completed(first, second, minimal)

    def of_unknowns(self) -> Floats:
        """All of Q, dense, with held coordinates as the unknowns that they are."""
        update = (self._basis @ self._update.T) * (self.defect.group[:, None] == self.defect.group)
        return np.asarray(self.fit.factor.solve(np.eye(len(update))) - update - update.T)

    @cached_property
    def leverage(self) -> Leverage:
        """From Qv = P⁻¹ − A Z Aᵀ, in which the datum plays no part, since AG = 0.

        With M = P A Z, the redundancy is 1 − (M Aᵀ)ᵢᵢ and the tested variance Pᵢᵢ − (M AᵀP)ᵢᵢ. Both need
        only the entries of Z that row i itself joins, which the selected inverse has. Row i of M is also
        how the unknowns move with an error in observation i, once it is carried to the inner constraints.
        """
        network, weights = self.network, self.fit.weights.matrix
        count = len(network.rows)
        redundancy, tested, influence = np.ones(count), weights.diagonal(), np.zeros(count)
        correlated = weights.nnz > count
        point_of = np.where(network.unknowns < 3 * network.count, network.unknowns // 3, NONE)
        for start in range(0, count, CHUNK):
            some = slice(start, start + CHUNK)
            design, weighted = self.fit.design[some], Sparse(weights[some] @ self.fit.design)
            moved = _Product(weighted, self._inverse)
            size = design.shape[0]
            if correlated:
                rows, columns = entries(weighted)
                tested[some] -= np.bincount(rows, moved.at(rows, columns) * weighted.data, size)
            rows, columns = entries(design)
            shifts = moved.at(rows, columns)
            redundancy[some] -= np.bincount(rows, shifts * design.data, size)
            for motion, update in zip(self._basis.T, self._update.T, strict=True):
                shifts -= (weighted @ update)[rows] * motion[columns]
            points = point_of[columns]
            squares, lengths = shifts**2 * (points != NONE), np.diff(design.indptr)
            for end in (end[some] for end in network.ends if end[some].max() != NONE):
                own = points == np.repeat(end, lengths)
                influence[some] = np.maximum(influence[some], np.sqrt(np.bincount(rows, squares * own, size)))
        return Leverage(redundancy, tested if correlated else tested * redundancy, influence)


class _Product:
    """Some entries of a product of sparse matrices.

    Whole rows are quickest, unless they take in a very long row, such as that of a station with thousands of shots.
    """

    def __init__(self, left: Sparse, right: Sparse) -> None:
        self._left, self._right = left, right
        rows, columns = entries(left)
        lengths = np.diff(left.indptr)
        self._singly = np.bincount(rows, np.diff(right.indptr)[columns], len(lengths)) > SINGLE_COST * lengths * lengths
        # A whole row costs the lengths of the rows that it takes in; looked up singly, the square of its own.
        whole = left
        if self._singly.any():
            whole = Sparse((left.data * ~self._singly[rows], left.indices.copy(), left.indptr.copy()), shape=left.shape)
            whole.eliminate_zeros()
        self._whole = Sparse(whole @ right)

    def at(self, rows: Ints, columns: Ints) -> Floats:
        values = _sampled(self._whole, rows, columns)
        if self._singly.any() and len(singly := np.flatnonzero(self._singly[rows])):
            terms = self._left[rows[singly]]
            which, inner = entries(terms)
            first, second = entries(self._right)
            size = np.int64(self._right.shape[1])
            found = np.searchsorted(first * size + second, inner * size + columns[singly][which])
            values[singly] = np.bincount(which, terms.data * self._right.data[found], len(singly))
        return values


def _sampled(matrix: Sparse, rows: Ints, columns: Ints) -> Floats:
    return np.asarray(matrix[rows, columns], dtype=float).ravel() if len(rows) else np.zeros(0)
