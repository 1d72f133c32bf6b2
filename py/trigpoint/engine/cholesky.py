"""Multifrontal Cholesky factorisation, and the selected inverse down the same tree.

Products go through SciPy's BLAS, which in the browser is more than twice as fast as NumPy's.
"""

import numpy as np
from scipy.linalg.blas import dgemm, dsyrk, dtrsm, dtrsv
from scipy.linalg.lapack import dpotrf, dpotri

from trigpoint.engine.fronts import Fronts, Sparse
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
        packed = tree.packed(matrix, self.scale)
        packed[tree.diagonal] += stiffen
        self._panels: list[tuple[Floats, Floats]] = []
        """For each front the factor's triangle for its own unknowns, and its boundary's rows below that."""
        self.least_pivot = 1.0
        self.held = self._eliminate(packed, least)

    def _eliminate(self, packed: Floats, least: float) -> Ints:
        held: list[int] = []
        updates: dict[int, list[tuple[Ints, Floats]]] = {}
        for number, front in enumerate(self.tree.fronts):
            own = front.stop - front.start
            height = own + len(front.boundary)
            flat = np.zeros(height * height)
            flat[self.tree.places[front.slots]] = packed[front.slots]
            dense = flat.reshape(height, height).T
            for places, update in updates.pop(number, ()):
                # Whole rows and then whole columns: in the browser, moving single entries takes three times as long.
                spread = np.zeros((height, len(places)))
                spread[places] = update
                dense.T[places] += spread.T
            while True:
                corner, failed = dpotrf(dense[:own, :own], lower=1)
                if not failed and (pivot := float(corner.diagonal().min()) ** 2) >= least:
                    break
                weak = np.flatnonzero(corner.diagonal()[: failed - 1 if failed else own] ** 2 < least)
                at = int(weak[0]) if len(weak) else failed - 1
                dense[at, at] = 2 * abs(dense[at, at]) + 1
                held.append(front.start + at)
            self.least_pivot = 0.0 if held else min(self.least_pivot, pivot)
            below = np.zeros((0, own))
            if height > own:
                below = dtrsm(1.0, corner, dense[own:, :own], side=1, lower=1, trans_a=1)
                update = dsyrk(-1.0, below, beta=1.0, c=dense[own:, own:], lower=1)
                updates.setdefault(front.parent, []).append((front.in_parent, update))
            self._panels.append((corner, below))
        return self.tree.order[np.unique(np.array(held, dtype=np.intp))]

    def solve(self, right: Floats) -> Floats:
        """The solution for one right-hand side, or for each column of several."""
        if not right.size:
            return right.copy()

        divide = _divide_one if right.ndim == 1 else _divide_many
        work = (right.T * self.scale).T[self.tree.order]
        fronts = list(zip(self.tree.fronts, self._panels, strict=True))
        for front, (corner, below) in fronts:
            work[front.start : front.stop] = own = divide(corner, work[front.start : front.stop], 0)
            work[front.boundary] -= below.dot(own)
        for front, (corner, below) in reversed(fronts):
            own = work[front.start : front.stop] - below.T.dot(work[front.boundary])
            work[front.start : front.stop] = divide(corner, own, 1)
        return np.asarray((work[self.tree.rank].T * self.scale).T)

    def selected_inverse(self) -> Sparse:
        """The entries of the inverse on the tree's pattern (Takahashi's recurrence, by fronts).

        With a front's panel [L; B], C = B L⁻¹ and the inverse Z among its boundary known from its parent,
        the inverse has −Z C below the front's own block, and (L Lᵀ)⁻¹ + Cᵀ Z C within it.
        """
        tree = self.tree
        packed = np.empty(len(tree.places))
        has_children = {front.parent for front in tree.fronts}
        ancestors: list[tuple[int, Floats]] = []
        for number in reversed(range(len(tree.fronts))):
            front, (corner, below) = tree.fronts[number], self._panels[number]
            while ancestors and ancestors[-1][0] != front.parent:
                ancestors.pop()
            own, height = len(corner), len(corner) + len(below)
            # Half of the own block, to be added to its transpose: any asymmetry would grow down the tree.
            half = dpotri(corner, lower=1)[0]
            half.ravel("F")[:: own + 1] /= 2
            dense = np.empty((height if number in has_children else own, height))
            if len(below):
                outer = ancestors[-1][1].take(front.in_parent, axis=0).T[front.in_parent]
                coupling = dtrsm(1.0, corner, below, side=1, lower=1)
                across = dgemm(-1.0, outer.T, coupling)
                half = dgemm(-0.5, coupling, across, beta=1.0, c=half, trans_a=1, overwrite_c=1)
                dense[:own, own:] = across.T
                if number in has_children:
                    dense[own:, own:], dense[own:, :own] = outer, across
            np.add(half, half.T, out=dense[:own, :own])
            # The front is symmetric, so its first rows lie in memory just as its first columns would.
            packed[front.slots] = dense.ravel()[tree.places[front.slots]]
            ancestors.append((number, dense))
        return tree.unpacked(packed, self.scale)


def _divide_one(corner: Floats, part: Floats, transposed: int) -> Floats:
    # By position, since keywords would double the time: stride, offset, lower, transposed.
    return np.asarray(dtrsv(corner, part, 1, 0, 1, transposed))


def _divide_many(corner: Floats, part: Floats, transposed: int) -> Floats:
    return np.asarray(dtrsm(1.0, corner, part, lower=1, trans_a=transposed))
