"""The figure of a traverse node: the position that each traverse gives it."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from trigpoint.analysis.results import Adjustment
from trigpoint.methods.figure.equations import Equations, flagged, pseudo_inverse, to_side_shots, with_companions
from trigpoint.methods.figure.marks import SINGULAR, Position, Source, State
from trigpoint.model.arrays import Floats, Ints
from trigpoint.model.job import Role
from trigpoint.model.kinds import COORDINATES, IN_PLAN, LENGTHS, Kind


@dataclass(frozen=True, eq=False)
class Branch:
    """A traverse that ends at the node, adjusted alone with its far end and the bearing at the node held."""

    route: tuple[int, ...]
    """From its far end to the node."""
    rows: Ints
    place: Floats
    weights: Floats


def routes_to(adjustment: Adjustment, node: int) -> list[tuple[int, ...]]:
    """The chains of measured sides that lead to a point from control, or from the next junction."""
    solution = adjustment.solution
    job, observations = solution.job, solution.job.observations
    used = solution.used & observations.of(*IN_PLAN) & ~to_side_shots(adjustment, node)
    control = ~solution.adjusted[:, :2].all(axis=1) | (job.points.roles[:, :2] == Role.HELD).any(axis=1)
    control[observations.station[used & observations.of(*COORDINATES)]] = True
    ends = np.stack([observations.station, observations.target])
    sides, sights = ends[:, used & observations.of(*LENGTHS)], ends[:, used]

    def neighbours(point: int, lines: Ints) -> set[int]:
        return set(lines[::-1][lines == point].tolist())

    def onward(previous: int, point: int) -> set[int]:
        """The ways on from a point. A sight to another new point is one too, since it makes a junction."""
        others = {other for other in neighbours(point, sights) if not control[other]}
        return (neighbours(point, sides) | others) - {previous}

    routes = []
    for first in neighbours(node, sides):
        route = [node, first]
        while route[-1] != node and not control[route[-1]] and len(ways := onward(*route[-2:])) == 1:
            if not ways <= neighbours(route[-1], sides):
                break
            route.append(ways.pop())
        if route[-1] != node and (control[route[-1]] or onward(*route[-2:])):
            routes.append(tuple(reversed(route)))
    return sorted(routes)


def is_node(routes: list[tuple[int, ...]]) -> bool:
    """Whether traverses from three or more places meet, and not just the single sides of a network."""
    return len({route[0] for route in routes}) >= 3 and sum(len(route) > 2 for route in routes) >= 2


def branches_of(adjustment: Adjustment, routes: list[tuple[int, ...]]) -> list[Branch]:
    """The routes whose own observations carry a position all the way to the node."""
    arms = {point for route in routes for point in (*route[1:-1], route[-2])}
    branches = [branch for route in routes if (branch := _branch(adjustment, route, arms))]
    return branches if len(branches) == len(routes) else branches_of(adjustment, [branch.route for branch in branches])


def _branch(adjustment: Adjustment, route: tuple[int, ...], arms: set[int]) -> Branch | None:
    solution = adjustment.solution
    observations = solution.job.observations
    *_, previous, node = route
    stations = route[1:-1]
    among = solution.used & ~to_side_shots(adjustment, node)
    # The last side's own sights, and every angle that has it for an arm.
    last_side = observations.touching(flagged(solution, [node])) & observations.touching(flagged(solution, [previous]))
    last_side &= (observations.station == node) | (observations.station == previous)
    own = among & observations.of(*IN_PLAN) & (observations.touching(flagged(solution, stations)) | last_side)
    equations = Equations.of(solution, np.flatnonzero(with_companions(solution, own, among)))

    here = equations.observations
    at_node = here.station == node
    to_node = equations.partials(node)[:, :2] * own[equations.rows, None]
    # An angle at the node belongs to two traverses: in each, the other arm keeps its adjusted bearing.
    angles = at_node & here.of(Kind.ANGLE) & own[equations.rows]
    for arm in arms - {previous, *stations}:
        to_node[angles] += equations.partials(arm)[angles, :2]
    orientations = equations.setups()[1]
    free = [equations.partials(station)[:, :2] for station in stations]
    table = np.column_stack(
        [equations.misclosures, to_node, *free, orientations[:, ~orientations[at_node].any(axis=0)]]
    )
    table, sigmas = equations.independent(table, np.ones(len(table), dtype=bool))
    table /= sigmas[:, None]
    reduced = table[:, :3] - table[:, 3:] @ (pseudo_inverse(table[:, 3:]) @ table[:, :3])
    weights = reduced[:, 1:].T @ reduced[:, 1:]
    if np.linalg.eigvalsh(weights)[0] <= SINGULAR * np.sum(table[:, 1:3] ** 2):
        return None
    place = solution.coordinates[node, :2] - np.linalg.solve(weights, reduced[:, 1:].T @ reduced[:, 0])
    return Branch(route, np.flatnonzero(own), place, weights)


def position_of(adjustment: Adjustment, branch: Branch, number: int, origin: Floats) -> Position:
    names, places = adjustment.job.points.names, adjustment.solution.coordinates[list(branch.route), :2]
    length = sum(float(np.hypot(*(end - start))) for start, end in pairwise(places))
    source = Source((number,), names[branch.route[0]], "traverse", branch.route)
    return Position(source, State.ON, branch.place - origin, branch.weights, length)


def with_plain_weight(position: Position) -> Position:
    """As in the paper, one weight p for both coordinates: the inverse of their mean variance."""
    return replace(position, weights=np.eye(2) * 2 / np.trace(np.linalg.inv(position.weights)))
