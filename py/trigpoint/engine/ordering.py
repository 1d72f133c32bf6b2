"""Nested dissection from the graph alone, so that levelling and poor coordinates order as well as any.

Each connected piece is swept breadth-first from a far corner and cut at its best level (George's
method). All pieces of one depth are cut at once, which keeps Python out of the inner loops.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from trigpoint.engine.graphs import least_of_each
from trigpoint.model.arrays import Flags, Ints

LEAF_UNKNOWNS = 48
"""Smaller fronts cost more in Python than they save in arithmetic, and larger ones only take more memory."""


def dissect(first: Ints, second: Ints, weights: Ints) -> tuple[Ints, Ints]:
    """The front of each node, and the parent of each front (-1 for a root).

    Edges are listed in both directions, in order of `first`. A node's weight is its number of unknowns. Fronts are
    numbered in postorder, and an edge only joins a front to itself or an ancestor.
    """
    front = np.zeros(len(weights), dtype=np.intp)
    nodes = np.arange(len(weights))
    above = np.full(len(weights), -1)
    parents: list[int] = []
    while len(nodes):
        piece, small, taken = _cut(first, second, weights[nodes])
        key = np.where(small, _bundled(piece, above, weights[nodes], small), piece + len(nodes))
        _, member, number = np.unique(key[taken], return_index=True, return_inverse=True)
        front[nodes[taken]] = number + len(parents)
        parents += above[taken][member].tolist()
        separator = np.zeros(len(nodes), dtype=np.intp)
        separator[piece[taken]] = front[nodes[taken]]
        left = ~taken
        renumber = np.cumsum(left) - 1
        kept = left[first] & left[second]
        first, second = renumber[first[kept]], renumber[second[kept]]
        nodes, above = nodes[left], separator[piece[left]]
    return _in_postorder(front, parents)


def _cut(first: Ints, second: Ints, weights: Ints) -> tuple[Ints, Flags, Flags]:
    """Each node's piece, whether that piece is small, and whether the node joins a front now."""
    count = len(weights)
    if weights.sum() <= LEAF_UNKNOWNS:
        return np.zeros(count, dtype=np.intp), np.ones(count, dtype=bool), np.ones(count, dtype=bool)
    degrees = np.bincount(first, minlength=count)
    piece = connected_components(_graph(degrees, second), connection="strong")[1].astype(np.intp)
    size = np.bincount(piece, weights)
    small = size[piece] <= LEAF_UNKNOWNS
    tie_break = degrees / (count + 1)
    level = np.zeros(count, dtype=np.intp)
    for _ in range(2):
        level = _levels(degrees, second, least_of_each(piece, tie_break - level))

    leads_on = np.zeros(count, dtype=bool)
    leads_on[first[level[second] > level[first]]] = True
    depth = np.zeros(len(size), dtype=np.intp)
    np.maximum.at(depth, piece, level)
    layer = (np.cumsum(depth + 1) - depth - 1)[piece] + level
    owner = np.repeat(np.arange(len(size)), depth + 1)
    cut = np.bincount(layer, weights * leads_on)
    beyond = np.cumsum(size)[owner] - np.cumsum(np.bincount(layer, weights))
    smaller_side = np.minimum(beyond, size[owner] - beyond - cut)
    best = least_of_each(owner, np.where(smaller_side > 0, cut / np.maximum(smaller_side, 1), np.inf))
    clique = depth[piece] < 2
    return piece, small, small | clique | (leads_on & (layer == best[piece]))


def _graph(degrees: Ints, neighbours: Ints) -> "csr_array[np.float64]":
    starts = np.concatenate([[0], np.cumsum(degrees)]).astype(np.int32)
    return csr_array((np.ones(len(neighbours)), neighbours.astype(np.int32), starts), (len(degrees),) * 2)


def _levels(degrees: Ints, neighbours: Ints, corners: Ints) -> Ints:
    """How many edges each node lies from its piece's corner. One more node leads to all corners, so one sweep does."""
    root = len(degrees)
    graph = _graph(np.append(degrees, len(corners)), np.append(neighbours, corners))
    behind = breadth_first_order(graph, root)[1].astype(np.intp)
    behind[root] = root
    levels = (behind != root).astype(np.intp)
    # Each round doubles how far back a node looks.
    while (further := levels[behind]).any():
        levels, behind = levels + further, behind[behind]
    return np.asarray(levels[:-1])


def _bundled(piece: Ints, above: Ints, weights: Ints, small: Flags) -> Ints:
    """A number for each leaf: small pieces under one separator share one, as a station's side shots do."""
    size = np.bincount(piece, weights * small)
    parent = np.zeros(len(size), dtype=np.intp)
    parent[piece] = above
    order = np.argsort(parent, kind="stable")
    bucket = (np.cumsum(size[order]) - size[order]) // LEAF_UNKNOWNS
    starts = (np.diff(bucket, prepend=0) != 0) | (np.diff(parent[order], prepend=parent[order[0]]) != 0)
    leaf = np.empty_like(order)
    leaf[order] = np.cumsum(starts)
    return leaf[piece]


def _in_postorder(front: Ints, parents: list[int]) -> tuple[Ints, Ints]:
    """Children directly before their parent, so that few update matrices wait in memory."""
    children: list[list[int]] = [[] for _ in range(len(parents) + 1)]
    for child, parent in enumerate(parents):
        children[parent].append(child)
    preorder, waiting = [], children[-1]
    while waiting:
        preorder.append(waiting.pop())
        waiting += children[preorder[-1]]
    postorder = np.array(preorder[::-1], dtype=np.intp)
    number = np.full(len(parents) + 1, -1)
    number[postorder] = np.arange(len(parents))
    return number[front], number[np.array(parents, dtype=np.intp)[postorder]]
