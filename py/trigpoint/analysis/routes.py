"""Short, independent routes through a network: loops, and lines between chosen points."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from trigpoint.model.arrays import Flags, Floats, Ints, pair_keys

Route = list[int]


def sparse(values: Floats, rows: Ints, columns: Ints, shape: tuple[int, int]) -> csr_array:
    return csr_array((values, (rows, columns)), shape=shape)


class Sections:
    """The pairs of points between which differences were measured, each from its lower row to its higher.

    Its matrices have a column for each run: one measurement from `station` to `target`, with its weight.
    """

    def __init__(self, count: int, station: Ints, target: Ints, weights: Floats) -> None:
        self.count = count
        self.keys, self.section = np.unique(pair_keys(station, target, count), return_inverse=True)
        self.start, self.end = (part.astype(np.intp) for part in np.divmod(self.keys, max(count, 1)))
        self.signs = np.sign(target - station).astype(float)
        shares = weights / np.bincount(self.section, weights)[self.section]
        self.means = sparse(self.signs * shares, self.section, np.arange(len(station)), (len(self.keys), len(station)))

    def along(self, routes: list[Route]) -> csr_array:
        """The factors that sum the differences along each route."""
        steps = [(at, *step) for at, route in enumerate(routes) for step in pairwise(route)]
        at, one, other = np.array(steps, dtype=np.intp).reshape(-1, 3).T
        sections = np.searchsorted(self.keys, pair_keys(one, other, self.count))
        signs = np.sign(other - one).astype(float)
        return csr_array(sparse(signs, at, sections, (len(routes), len(self.keys))) @ self.means)

    def repeats(self) -> tuple[Flags, list[Route], csr_array]:
        """Each further run of a section, against the latest run the other way (flagged), or else the same way."""
        latest: dict[tuple[int, float], int] = {}
        pairs = []
        for run in np.flatnonzero(np.bincount(self.section)[self.section] > 1).tolist():
            section, sign = int(self.section[run]), float(self.signs[run])
            earlier = latest.get((section, -sign), latest.get((section, sign)))
            latest[section, sign] = run
            if earlier is not None:
                pairs.append((earlier, run))
        first, second = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
        back = self.signs[first] != self.signs[second]
        ends = np.column_stack((self.start, self.end))[self.section[first]]
        routes = np.where(self.signs[first, None] > 0, ends, ends[:, ::-1]).tolist()
        at, shape = np.arange(len(pairs)), (len(pairs), len(self.signs))
        terms = sparse(np.ones(len(at)), at, first, shape) + sparse(np.where(back, 1.0, -1.0), at, second, shape)
        return back, routes, terms


def short_loops(count: int, start: Ints, end: Ints) -> Iterator[Route]:
    """As many loops as are independent, each ending where it began. Each pair of points must be given once.

    Points join a growing network breadth first. A point's first line ties it on, and every further one closes
    a loop by the fewest lines already there. Each loop thus holds a line that no earlier one does, and the
    search for it stays near, however large the network.

    >>> list(short_loops(4, np.array([0, 1, 2, 2, 3]), np.array([1, 2, 0, 3, 1])))
    [[0, 1, 2, 0], [1, 2, 3, 1]]
    """
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for one, other in zip(start.tolist(), end.tolist(), strict=True):
        neighbours[one].append(other)
        neighbours[other].append(one)
    grown: dict[int, list[int]] = {}
    for point in _breadth_first(neighbours):
        earlier = [other for other in neighbours[point] if other in grown]
        tied, untied = earlier[:1], earlier[1:]
        while untied:
            path = _shortest(grown, tied, untied)
            tied.append(path[-1])
            untied.remove(path[-1])
            yield _from_lowest([point, *path])
        grown[point] = earlier
        for other in earlier:
            grown[other].append(point)


def short_lines(count: int, start: Ints, end: Ints, ends: Ints) -> Iterator[Route]:
    """Routes of few lines that join the points in `ends`: one fewer than there are in each connected part."""
    if len(ends) < 2:
        return
    from scipy.sparse.csgraph import dijkstra, minimum_spanning_tree

    steps, before, nearest = dijkstra(
        _graph(count, np.ones(len(start), dtype=np.intp), start, end),
        directed=False,
        indices=ends,
        min_only=True,
        return_predecessors=True,
    )
    # Where the regions nearest to two ends touch, the best crossing; of those, the shortest that tie all ends.
    borders = np.flatnonzero(nearest[start] != nearest[end])
    lengths = (steps[start[borders]] + steps[end[borders]] + 1).astype(np.intp)
    crossings: dict[tuple[int, ...], tuple[int, int]] = {}
    for length, line in sorted(zip(lengths.tolist(), borders.tolist(), strict=True)):
        crossings.setdefault(tuple(sorted(nearest[[start[line], end[line]]].tolist())), (length, line))
    table = np.array([(length, *pair) for pair, (length, _) in crossings.items()], dtype=np.intp).reshape(-1, 3)
    tree = minimum_spanning_tree(_graph(count, *table.T)).tocoo()

    def home(point: int) -> Route:
        route = [point]
        while before[route[-1]] >= 0:
            route.append(int(before[route[-1]]))
        return route

    for pair in zip(tree.row.tolist(), tree.col.tolist(), strict=True):
        line = crossings[tuple(sorted(pair))][1]
        route = home(int(start[line]))[::-1] + home(int(end[line]))
        yield route if route[0] < route[-1] else route[::-1]


def _graph(count: int, lengths: Ints, start: Ints, end: Ints) -> csr_array:
    return csr_array((lengths.astype(float), (start.astype(np.int32), end.astype(np.int32))), shape=(count, count))


def _breadth_first(neighbours: list[list[int]]) -> Iterator[int]:
    seen = [False] * len(neighbours)
    # The busiest point comes first, where its many lines close no loops and cost nothing.
    for root in sorted(range(len(neighbours)), key=lambda point: -len(neighbours[point])):
        queue = [] if seen[root] else [root]
        seen[root] = True
        for point in queue:
            yield point
            for other in neighbours[point]:
                if not seen[other]:
                    seen[other] = True
                    queue.append(other)


def _shortest(neighbours: dict[int, list[int]], sources: list[int], goals: list[int]) -> Route:
    """From any source to any goal, searching from both sides. They are always connected."""
    came: list[dict[int, int]] = [dict.fromkeys(sources, -1), dict.fromkeys(goals, -1)]
    fronts = [sources, goals]
    work = [sum(len(neighbours[point]) for point in front) for front in fronts]
    while True:
        side = int(work[1] < work[0])
        mine, theirs, front = came[side], came[1 - side], []
        for point in fronts[side]:
            for other in neighbours[point]:
                if other not in mine:
                    mine[other] = point
                    if other in theirs:
                        return _back(came[0], other)[::-1] + _back(came[1], other)[1:]
                    front.append(other)
        fronts[side], work[side] = front, sum(len(neighbours[point]) for point in front)


def _back(came: dict[int, int], point: int) -> Route:
    route = []
    while point >= 0:
        route.append(point)
        point = came[point]
    return route


def _from_lowest(ring: Route) -> Route:
    """The loop as its surveyor would name it: from the point that the job mentions first, towards the next."""
    at = ring.index(min(ring))
    loop = ring[at:] + ring[: at + 1]
    return loop if loop[1] < loop[-2] else loop[::-1]
