"""Multifrontal Cholesky factorisation, and the selected inverse down the same tree.

Products go through SciPy's BLAS, which in the browser is more than twice as fast as NumPy's.
"""

import numpy as np
from scipy.linalg.blas import dgemm, dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf, dpotri

from trigpoint.engine.fronts import Fronts, Sparse, entries
from trigpoint.model.arrays import Floats, Ints

ROUNDING = 1e-14
"""A pivot below this share of its diagonal entry is rounding error."""


class Factor:
    """The factor of a positive semi-definite matrix, scaled to a unit diagonal.

    `stiffen` is added to that diagonal: 1 holds an unknown as a fictitious observation of it would,
    and a little on every unknown damps the solution. An unknown whose pivot falls below `least` is
    held likewise and listed in `held`, so a singular matrix still factorises.
    """

    def __init__(self, tree: Fronts, matrix: Sparse, stiffen: Floats | float = 0.0, least: float = ROUNDING) -> None:
        self.tree = tree
        if not np.isfinite(matrix.data).all():
            raise FloatingPointError("the normal equations overflowed")
        diagonal = matrix.diagonal()
        self.scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1))
        self._storage = np.zeros(tree.storage)
        rows, columns = entries(matrix)
        lower = rows >= columns
        rows, columns = rows[lower], columns[lower]
        self._storage[tree.locate(rows, columns)] = matrix.data[lower] * self.scale[rows] * self.scale[columns]
        pivots = tree.locate(np.arange(tree.size), np.arange(tree.size))
        self._storage[pivots] += stiffen
        self.held = self._eliminate(least)
        self.least_pivot = 0.0 if len(self.held) else float(self._storage[pivots].min(initial=1)) ** 2

    def _eliminate(self, least: float) -> Ints:
        held: list[int] = []
        updates: dict[int, list[tuple[Ints, Floats]]] = {}
        for number, front in enumerate(self.tree.fronts):
            panel = front.panel(self._storage)
            height, own = panel.shape
            flat = np.zeros(height * height)
            dense = flat.reshape(height, height).T
            dense[:, :own] = panel
            for places, update in updates.pop(number, ()):
                np.add.at(flat, (places[:, None] * height + places).ravel(), update.ravel("F"))
            while True:
                corner, failed = dpotrf(dense[:own, :own], lower=1)
                pivots = corner.diagonal()[: failed - 1 if failed else own]
                weak = np.flatnonzero(pivots < least**0.5)
                if not failed and not len(weak):
                    break
                at = int(weak[0]) if len(weak) else failed - 1
                dense[at, at] = 2 * abs(dense[at, at]) + 1
                held.append(front.start + at)
            panel[:own] = corner
            if height > own:
                panel[own:] = below = dtrsm(1.0, corner, dense[own:, :own], side=1, lower=1, trans_a=1)
                update = dsyrk(-1.0, below, beta=1.0, c=dense[own:, own:], lower=1)
                updates.setdefault(front.parent, []).append((front.in_parent, update))
        return self.tree.order[np.unique(np.array(held, dtype=np.intp))]

    def solve(self, right: Floats) -> Floats:
        """The solution for one right-hand side, or for each column of several."""
        if not right.size:
            return right.copy()
        work = (right.reshape(len(right), -1) * self.scale[:, None])[self.tree.order]
        panels = [front.panel(self._storage) for front in self.tree.fronts]
        for front, panel in zip(self.tree.fronts, panels, strict=True):
            own, count = slice(front.start, front.stop), front.stop - front.start
            work[own] = dtrsm(1.0, panel[:count], work[own], lower=1)
            work[front.boundary] -= panel[count:] @ work[own]
        for front, panel in zip(self.tree.fronts[::-1], panels[::-1], strict=True):
            own, count = slice(front.start, front.stop), front.stop - front.start
            known = panel[count:].T @ work[front.boundary]
            work[own] = dtrsm(1.0, panel[:count], work[own] - known, lower=1, trans_a=1)
        return np.asarray(work[self.tree.rank] * self.scale[:, None]).reshape(right.shape)

    def selected_inverse(self) -> Sparse:
        """The entries of the inverse on the tree's pattern (Takahashi's recurrence, by fronts)."""
        tree = self.tree
        rows, columns = entries(tree.pattern)
        values = self.scale[rows] * self.scale[columns]
        places = tree.locate(rows, columns)
        del rows, columns
        order = np.argsort(places)
        firsts = places[order].searchsorted([*(front.offset for front in tree.fronts), tree.storage]).tolist()
        ancestors: list[tuple[int, Floats]] = []
        for number, front in reversed(list(enumerate(tree.fronts))):
            while ancestors and ancestors[-1][0] != front.parent:
                ancestors.pop()
            panel = front.panel(self._storage)
            height, own = panel.shape
            corner = np.tril(dpotri(panel[:own], lower=1)[0])
            dense = np.empty((height, height))
            if height > own:
                outer = ancestors[-1][1].take(front.in_parent, axis=0).take(front.in_parent, axis=1)
                coupling = dtrsm(1.0, panel[:own], panel[own:], side=1, lower=1)
                below = dgemm(-1.0, outer.T, coupling)
                corner -= np.tril(dgemm(1.0, coupling, below, trans_a=1))
                dense[own:, own:], dense[own:, :own], dense[:own, own:] = outer, below, below.T
            dense[:own, :own] = corner + np.tril(corner, -1).T
            # The front is symmetric, so its first rows lie in memory just as its panel does.
            wanted = order[firsts[number] : firsts[number + 1]]
            values[wanted] *= dense.ravel()[places[wanted] - front.offset]
            ancestors.append((number, dense))
        return Sparse((values, tree.pattern.indices, tree.pattern.indptr), shape=tree.pattern.shape)
