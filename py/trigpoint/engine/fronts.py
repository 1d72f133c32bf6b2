"""The symbolic half of the multifrontal method: which unknowns meet in which dense front."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from trigpoint.engine.graphs import adjacency
from trigpoint.engine.ordering import dissect
from trigpoint.model.arrays import Floats, Ints

Sparse = csr_array


@dataclass(eq=False, slots=True)
class Front:
    """Eliminates unknowns `start` to `stop`, in elimination order."""

    start: int
    stop: int
    boundary: Ints
    """The later unknowns that they are coupled to."""
    parent: int
    offset: int
    """Where its panel (own and boundary rows by own columns) begins in the storage."""
    in_parent: Ints
    """Where each boundary unknown stands among the parent's rows."""

    def panel(self, storage: Floats) -> Floats:
        """A column-major view of its part of the storage."""
        own = self.stop - self.start
        return storage[self.offset : self.offset + own * (own + len(self.boundary))].reshape(own, -1).T


class Fronts:
    """The elimination tree for one symmetric pattern. Unknowns of one node stay together."""

    def __init__(self, pattern: Sparse, nodes: Ints) -> None:
        self.pattern = pattern
        self.size = len(nodes)
        _, nodes, weights = np.unique(nodes, return_inverse=True, return_counts=True)
        rows, columns = entries(pattern)
        first, second = entries(adjacency(len(weights), nodes[rows], nodes[columns]))
        front_of_node, parents = dissect(first[first != second], second[first != second], weights)
        self.order = np.lexsort((nodes, front_of_node[nodes]))
        self.rank = np.empty_like(self.order)
        self.rank[self.order] = np.arange(self.size)
        self._front_of = front_of_node[nodes][self.order]
        self.fronts: list[Front] = []
        self._grow(pattern[self.order], parents)

    def _grow(self, ordered: Sparse, parents: Ints) -> None:
        coupled = self.rank[ordered.indices]
        stops = np.cumsum(np.bincount(self._front_of, minlength=len(parents))).tolist()
        children: list[list[Front]] = [[] for _ in range(len(parents) + 1)]
        keys, shifts = [np.zeros(0, dtype=np.int64)], np.zeros((2, len(parents)), dtype=np.int64)
        start = self.storage = listed = 0
        for number, (stop, parent) in enumerate(zip(stops, parents.tolist(), strict=True)):
            inherited = (child.boundary for child in children[number])
            met = np.sort(np.concatenate([coupled[ordered.indptr[start] : ordered.indptr[stop]], *inherited]))
            met = met[met.searchsorted(stop - 1, "right") :]
            boundary = np.concatenate([met[:1], met[1:][met[1:] != met[:-1]]])
            rows = np.concatenate([np.arange(start, stop), boundary])
            for child in children[number]:
                child.in_parent = rows.searchsorted(child.boundary)
            self.fronts.append(Front(start, stop, boundary, parent, self.storage, boundary))
            children[parent].append(self.fronts[-1])
            keys.append(rows.astype(np.int64) + number * self.size)
            shifts[:, number] = self.storage - listed - start * len(rows), len(rows)
            start, listed, self.storage = stop, listed + len(rows), self.storage + len(rows) * (stop - start)
        self._keys = np.concatenate(keys)
        self._shift, self._height = shifts

    def locate(self, rows: Ints, columns: Ints) -> Ints:
        """Where entries of the pattern lie in the storage, which holds the lower triangle."""
        rows, columns = self.rank[rows], self.rank[columns]
        rows, columns = np.maximum(rows, columns), np.minimum(rows, columns)
        front = self._front_of[columns]
        found = self._keys.searchsorted(front.astype(np.int64) * self.size + rows)
        return np.asarray(found + self._shift[front] + columns * self._height[front], dtype=np.intp)


def entries(matrix: Sparse) -> tuple[Ints, Ints]:
    """The row and column of each stored entry."""
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr)), matrix.indices.astype(np.intp)
