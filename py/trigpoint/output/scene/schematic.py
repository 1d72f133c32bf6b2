"""A diagram of a network that has no plan coordinates, in which every line is about one unit long.

Distances along the network to some pivot points give a first layout by classical scaling, which stress
majorization then evens out. In a small network every point is a pivot; in a large one the cost is linear.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from trigpoint.model.arrays import Floats, Ints

Places = NDArray[np.complex128]
"""East + i·north."""

PIVOT_TERMS = 20_000
FEWEST_PIVOTS = 16
WORK = 2_000_000
"""Terms of the stress to evaluate in all."""
GAP = 1.5
"""Between parts that no line joins."""


def schematic_layout(count: int, start: Ints, end: Ints) -> Floats:
    """North and east for each of `count` points, given each line once. The same network always looks the same."""
    if count < 2:
        return np.zeros((count, 2))
    graph = _one_graph(count, start, end)
    pivots, distances = _pivot_distances(graph, min(count, max(FEWEST_PIVOTS, PIVOT_TERMS // count)))
    places = _classical_scaling(distances, pivots)
    # Points with the same neighbours would otherwise stay on top of each other.
    places += 0.05 * np.exp(2.4j * np.arange(count))
    places = _evened_out(places, graph, pivots, distances)
    places -= places.mean()
    # The long way runs across the page, with the job's first points at the upper left. They also settle
    # what symmetry would leave to rounding error.
    early = 1 / np.arange(1, count + 1)
    places *= np.exp(-0.5j * np.angle((places**2).sum() + 0.1j * (early @ places) ** 2))
    lean = early @ places
    return np.column_stack((np.copysign(1, lean.imag) * places.imag, np.copysign(1, -lean.real) * places.real))


def _one_graph(count: int, start: Ints, end: Ints) -> csr_array:
    """The lines, with unseen ones that tie the separate parts into a grid."""

    def graph_of(lengths: Floats, first: Ints, second: Ints) -> csr_array:
        half = coo_array((lengths, (first.astype(np.int32), second.astype(np.int32))), shape=(count, count))
        return csr_array(half + half.T)

    lines = graph_of(np.ones(len(start)), start, end)
    parts, part = connected_components(lines, directed=False)
    firsts = np.unique(part, return_index=True)[1]
    lasts = count - 1 - np.unique(part[::-1], return_index=True)[1]
    across = int(np.ceil(np.sqrt(parts)))
    beside, below = np.flatnonzero(np.arange(parts) % across), np.arange(across, parts)
    later, earlier = np.concatenate((beside, below)), np.concatenate((beside - 1, below - across))
    return csr_array(lines + graph_of(np.full(len(later), GAP), firsts[later], lasts[earlier]))


def _pivot_distances(graph: csr_array, wanted: int) -> tuple[Ints, Floats]:
    """Pivots, each the point farthest from those before it, and a row of distances for each."""
    if wanted == graph.shape[0]:
        return np.arange(wanted), dijkstra(graph)
    pivots = np.zeros(wanted, dtype=np.intp)
    distances = np.empty((wanted, graph.shape[0]))
    nearest = np.full(graph.shape[0], np.inf)
    for at in range(wanted):
        pivots[at] = nearest.argmax()
        distances[at] = dijkstra(graph, indices=pivots[at])
        nearest = np.minimum(nearest, distances[at])
    return pivots, distances


def _classical_scaling(distances: Floats, pivots: Ints) -> Places:
    squares = distances**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(squares @ squares.T)
    axes = (vectors[:, -2:].T @ squares) / np.maximum(values[-2:, None], 1e-9 * values[-1]) ** 0.25
    places = axes[1] + 1j * axes[0]
    apart = np.abs(places - places[pivots, None])
    return np.asarray(places * (apart * distances).sum() / (apart**2).sum())


def _evened_out(places: Places, graph: csr_array, pivots: Ints, distances: Floats) -> Places:
    count = len(places)
    lines = graph.tocoo()
    # A pivot stands for its share of the points.
    weights = np.divide(count / len(pivots), distances**2, out=np.zeros_like(distances), where=distances > 0)
    weights = np.minimum(weights, 1)
    totals = weights.sum(axis=0) + np.bincount(lines.row, minlength=count)

    def pull(gap: Places, wanted: Floats) -> Places:
        return np.asarray(gap * (wanted / np.maximum(np.abs(gap), 1e-9) - 1))

    for _ in range(min(max(WORK // distances.size, 5), 200)):
        along = pull(places[lines.row] - places[lines.col], lines.data)
        moves = np.bincount(lines.row, along.real, count) + 1j * np.bincount(lines.row, along.imag, count)
        moves += (weights * pull(places - places[pivots, None], distances)).sum(axis=0)
        places = places + 0.8 * moves / totals  # whole steps would swing to and fro
    return places
