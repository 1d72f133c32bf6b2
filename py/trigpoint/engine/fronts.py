"""The symbolic half of the multifrontal method: which unknowns meet in which dense front."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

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
    in_parent: Ints
    """Where each boundary unknown stands among the parent's rows."""
    slots: slice
    """Its share of the packed entries."""


class Fronts:
    """The elimination tree for one symmetric pattern, which holds its diagonal. Unknowns of one node stay together.

    A matrix is packed as the entries of one triangle, front by front. Where they go is worked out once.
    """

    def __init__(self, pattern: Sparse, nodes: Ints) -> None:
        self.pattern = pattern = _in_order(_pattern_of(pattern))
        self.size = len(nodes)
        _, nodes, weights = np.unique(nodes, return_inverse=True, return_counts=True)
        members = membership(nodes)
        first, second = entries(_in_order(Sparse(members @ pattern @ members.T.tocsr())))
        front_of_node, parents = dissect(first[first != second], second[first != second], weights)
        self.order = np.lexsort((nodes, front_of_node[nodes]))
        self.rank = np.empty_like(self.order)
        self.rank[self.order] = np.arange(self.size)
        self.fronts: list[Front] = []
        self.operations = 0
        """About how many a factor takes."""
        self._grow(np.cumsum(np.bincount(front_of_node[nodes], minlength=len(parents))).tolist(), parents.tolist())

    def _grow(self, stops: list[int], parents: list[int]) -> None:
        pattern, rank = self.pattern, self.rank.astype(np.int32)
        # The pattern in elimination order, each entry holding its own place in the pattern.
        ordered = Sparse((np.arange(pattern.nnz, dtype=np.int32), pattern.indices, pattern.indptr), pattern.shape)
        ordered = ordered[self.order]
        columns, rows = np.repeat(np.arange(self.size, dtype=np.int32), np.diff(ordered.indptr)), rank[ordered.indices]
        lower = rows >= columns
        rows, columns = rows[lower], columns[lower]
        self._source = ordered.data[lower]
        self.diagonal = np.flatnonzero(rows == columns)[self.rank]
        """The packed entry of each unknown with itself."""
        self.places = np.empty(len(rows), dtype=np.int32)
        """Where each packed entry lies in its front, which is stored by columns."""
        firsts = columns.searchsorted([0, *stops]).tolist()
        children: list[list[Front]] = [[] for _ in range(len(parents) + 1)]
        position, start = np.zeros(self.size, dtype=np.intp), 0
        for number, (stop, parent) in enumerate(zip(stops, parents, strict=True)):
            slots = slice(firsts[number], firsts[number + 1])
            met = np.concatenate([[stop - 1], rows[slots], *(child.boundary for child in children[number])])
            met = np.sort(met[met >= stop - 1])
            boundary = met[1:][met[1:] != met[:-1]]
            height = stop - start + len(boundary)
            self.operations += (height**3 - len(boundary) ** 3) // 3
            position[start:stop], position[boundary] = np.arange(stop - start), np.arange(stop - start, height)
            for child in children[number]:
                child.in_parent = position[child.boundary]
            self.places[slots] = position[columns[slots]] * height + position[rows[slots]]
            self.fronts.append(Front(start, stop, boundary, parent, boundary, slots))
            children[parent].append(self.fronts[-1])
            start = stop

    def packed(self, matrix: Sparse, scale: Floats) -> Floats:
        """A symmetric matrix within the pattern, with its rows and columns scaled."""
        matrix, pattern = _in_order(matrix), self.pattern
        values = matrix.data * scale[matrix.indices] * np.repeat(scale, np.diff(matrix.indptr))
        if matrix.nnz < pattern.nnz:
            # A sparse product drops the entries that happen to be zero.
            values, present = np.zeros(pattern.nnz), values
            values[_keys(pattern).searchsorted(_keys(matrix))] = present
        return np.asarray(values[self._source])

    def unpacked(self, packed: Floats, scale: Floats) -> Sparse:
        """The symmetric matrix with these entries, scaled likewise. It has the whole pattern, zeros included."""
        pattern, values = self.pattern, np.zeros(self.pattern.nnz)
        values[self._source] = packed
        values[self._source[self.diagonal]] /= 2
        # By columns a symmetric pattern has the same layout, so this adds the mirror image.
        values += Sparse((values, pattern.indices, pattern.indptr), shape=pattern.shape).tocsc().data
        values *= scale[pattern.indices]
        values *= np.repeat(scale, np.diff(pattern.indptr))
        return Sparse((values, pattern.indices, pattern.indptr), shape=pattern.shape)


def _pattern_of(matrix: Sparse) -> Sparse:
    """True wherever it stores an entry. That takes a byte, and no product of such entries can cancel."""
    return Sparse((np.ones(matrix.nnz, dtype=bool), matrix.indices, matrix.indptr), shape=matrix.shape)


def membership(labels: Ints) -> Sparse:
    """A row for each label, true at the positions that bear it."""
    ends = labels.astype(np.int32), np.arange(len(labels), dtype=np.int32)
    return Sparse((np.ones(len(labels), dtype=bool), ends), shape=(labels.max(initial=0) + 1, len(labels)))


def _in_order(symmetric: Sparse) -> Sparse:
    """The same with each row's entries in order. Transposing does that in one pass, where sorting takes several."""
    return Sparse(symmetric.tocsc().T)


def _keys(matrix: Sparse) -> NDArray[np.int64]:
    rows, columns = entries(matrix)
    return np.asarray(rows.astype(np.int64) * matrix.shape[1] + columns)


def entries(matrix: Sparse) -> tuple[Ints, Ints]:
    """The row and column of each stored entry."""
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr)), matrix.indices.astype(np.intp)
