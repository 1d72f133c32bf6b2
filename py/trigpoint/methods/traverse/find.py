"""Finds the traverses in an ordinary job, or takes those that the user names."""

from collections.abc import Callable, Iterator, Sequence

from trigpoint.methods.traverse.survey import Survey
from trigpoint.model.faults import JobError, listed

Route = tuple[int, ...]


def named_route(survey: Survey, names: Sequence[str]) -> Route:
    """The stations of a named traverse, less the known points that only orient its ends."""
    index, known = survey.job.points.index, survey.known
    title = f"The traverse {' '.join(names)}"
    if missing := [name for name in names if name not in index]:
        raise JobError(f"{title} names {listed(missing)}, which the job does not have. Check the spelling.")
    route = [index[name] for name in names]
    for _ in range(2):
        if len(route) > 2 and route[1] in known and (route[0] in known or route[1] not in survey.sides[route[0]]):
            del route[0]
        route.reverse()
    visited = route[:-1] if route[0] == route[-1] and len(route) > 3 else route
    if len(route) < 3 or len(set(visited)) < len(visited):
        raise JobError(f"{title} needs at least two sides, and may return only to its first station.")
    return tuple(route[::-1] if route[-1] in known and route[0] not in known else route)


def find_routes(survey: Survey) -> list[Route]:
    """Traverses between known points first, then loops, then open ones. Each brings a station that is new."""
    aside = {point for stations in survey.auxiliaries.values() for point in stations[1:-1]}
    routes: list[Route] = []
    covered = set(aside)

    def keep(route: Route | None) -> None:
        if route and not covered.issuperset(point for point in route if point not in survey.known):
            routes.append(route)
            covered.update(route)

    starts = sorted(_first_sides(survey, aside), key=lambda side: not survey.is_oriented(*side))
    # Sides sighted from both ends come first, so that a check shot to a known point does not cut a traverse short.
    for start, first in starts:
        if survey.sights(start, first):
            keep(_to_known(survey, start, first, aside, survey.sights))
    for start, first in starts:
        if first not in covered:
            route = _to_known(survey, start, first, aside, lambda _end, _last: True)
            keep(None if route is None or _is_free_station(survey, route) else route)
    for start in list(survey.sides):
        if start not in survey.known:
            for first in _onward(survey, None, start, aside):
                if first not in covered:
                    chain = _chain(survey, start, first, aside)
                    keep(chain if chain[-1] == start else None)
    for start, first in starts:
        if first not in covered and len(chain := _chain(survey, start, first, aside)) > 2:
            keep(chain)
    return routes


def _first_sides(survey: Survey, aside: set[int]) -> list[tuple[int, int]]:
    """From each known point to each new station, in the order measured."""
    sides = [
        (start, first)
        for start in survey.known
        for first in survey.sides[start]
        if first not in survey.known and first not in aside and survey.sights(first, start)
    ]
    return sorted(sides, key=lambda side: survey.sides[side[0]][side[1]][:1])


def _onward(survey: Survey, back: int | None, station: int, aside: set[int]) -> Iterator[int]:
    for fore in survey.sides[station]:
        if fore != back and fore not in aside and (back is None or survey.turns(back, station, fore)):
            yield fore


def _to_known(
    survey: Survey, start: int, first: int, aside: set[int], may_end: Callable[[int, int], bool]
) -> Route | None:
    """The traverse of fewest sides that leaves by this side and reaches a known point."""
    behind = {first: start}
    queue = [first]
    for station in queue:
        for fore in _onward(survey, behind[station], station, aside):
            if fore in survey.known and may_end(fore, station):
                route = [fore, station]
                while route[-1] != first:
                    route.append(behind[route[-1]])
                return (start, *reversed(route))
            if fore not in survey.known and fore not in behind:
                behind[fore] = station
                queue.append(fore)
    return None


def _is_free_station(survey: Survey, route: Route) -> bool:
    return len(route) == 3 and not survey.is_oriented(*route[:2]) and not survey.is_oriented(route[2], route[1])


def _chain(survey: Survey, start: int, first: int, aside: set[int]) -> Route:
    """As far as there is only one way to go. Side shots are no way, unless one alone is left at the end."""
    route = [start, first]
    while route[-1] != start and route[-1] not in survey.known:
        ahead = [fore for fore in _onward(survey, route[-2], route[-1], aside) if fore not in route[1:]]
        ways = [fore for fore in ahead if survey.sights(fore, route[-1])] or ahead
        if len(ways) != 1:
            break
        route.append(ways[0])
    return tuple(route)
