"""Small helpers for graphs held as arrays of edges."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from trigpoint.model.arrays import Floats, Ints


def adjacency(count: int, first: Ints, second: Ints) -> "csr_array[np.float64]":
    """The directed graph with these edges."""
    # The graph routines take 32-bit indices only.
    ends = first.astype(np.int32), second.astype(np.int32)
    return csr_array((np.ones(len(first)), ends), shape=(count, count))


def components(count: int, first: Ints, second: Ints) -> Ints:
    """A label for each node, the same for nodes that the edges connect."""
    return connected_components(adjacency(count, first, second), directed=False)[1].astype(np.intp)


def grouped(labels: Ints) -> list[Ints]:
    """The positions of each distinct label, in order of label.

    >>> grouped(np.array([5, 2, 5]))
    [array([1]), array([0, 2])]
    """
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []


def least_of_each(labels: Ints, key: Floats) -> Ints:
    """For each distinct label in order, the first position at which the key is least."""
    least = np.full(labels.max(initial=0) + 1, np.inf)
    np.minimum.at(least, labels, key)
    first, candidates = np.full(len(least), len(labels)), np.flatnonzero(key == least[labels])
    np.minimum.at(first, labels[candidates], candidates)
    return np.asarray(first[first < len(labels)])
