"""Points that have observations enough, but in a geometry that cannot place them."""

from itertools import combinations, islice

import numpy as np

from trigpoint.engine.looseness import Looseness, point_blocks, slack
from trigpoint.engine.network import Network
from trigpoint.engine.start.ties import Ties
from trigpoint.model.arrays import Flags, Floats
from trigpoint.model.kinds import IN_PLAN, Kind

TOO_WEAK = 0.03
"""A standard deviation above this share of a point's longest sight is no position: the lines of
position curve within the ellipse, and another crossing of them may well be the true one."""


def tolerable(network: Network, values: Floats, on_ground: Floats, share: float) -> Floats:
    """A share of each point's longest sight; or more, where its observations are so rough that no geometry is to blame.

    `on_ground` are the observations' sigmas in metres. It is 0 for a point with no sight.
    """
    longest = network.sight_range(network.coordinates(values))[1]
    roughest = np.zeros(network.count)
    for end in network.ends[:2]:
        np.maximum.at(roughest, end, on_ground)
    return np.where(longest > 0, np.maximum(share * longest, 20 * roughest), 0)


def weak_points(network: Network, values: Floats, sigmas: Floats) -> Looseness | None:
    """Points that are too weak even with all the others held."""
    linear = network.evaluate(values)[1]
    per_metre = linear.per_metre()
    limit = tolerable(network, values, sigmas / per_metre, TOO_WEAK)
    least = np.where((limit > 0) & network.free[:, :2].any(axis=1), 1 / np.maximum(limit, 1e-9) ** 2, -1.0)
    # Capping the weights keeps a near-fixed observation from drowning the others in rounding.
    capped = np.maximum(sigmas, per_metre * limit[network.observations.target] * 1e-6)
    return slack(network, point_blocks(network, linear, 1 / capped**2), least)


def resected(network: Network) -> Flags:
    """The new points that nothing fixes in plan but the directions or angles observed at them."""
    observations = network.observations
    inner = observations.of(Kind.DIRECTION, Kind.ANGLE)
    other = np.zeros(network.count + 1, dtype=bool)
    in_plan = observations.of(*IN_PLAN) & ~observations.of(Kind.ZENITH)
    other[observations.station[in_plan & ~inner]] = other[observations.target[in_plan]] = other[observations.back] = (
        True
    )
    occupied = np.bincount(observations.station[inner], minlength=network.count) > 0
    return np.asarray(occupied & ~other[:-1] & network.free[:, :2].all(axis=1))


def on_danger_circle(network: Network, coordinates: Floats, sigmas: Floats, placed: Flags) -> dict[int, Floats]:
    """Resections whose station lies on one circle with all its targets, each with that circle's tangent.

    There every angle equals the one at any other point of the circle. That shows in the observations
    themselves, which is as well, for an iteration has nothing to converge on.
    """
    stations = resected(network)
    rows = stations[network.observations.station] & network.observations.of(Kind.DIRECTION, Kind.ANGLE)
    if not rows.any():
        return {}
    ties = Ties(network.observations.take(rows), coordinates[:, 2], sigmas[rows])
    noise = np.zeros(network.count)
    np.maximum.at(noise, network.observations.station[rows], sigmas[rows])
    places = coordinates[:, 0] + 1j * coordinates[:, 1]
    found = {}
    for point in np.flatnonzero(stations).tolist():
        readings = ties.fans[point][0].readings
        if len(ties.fans[point]) > 1 or len(readings) < 3 or not placed[list(readings)].all():
            continue
        first, *others = readings
        turns = [
            readings[second]
            / readings[first]
            * (places[first] - places[third])
            * (places[second] - places[third]).conjugate()
            for pair in islice(combinations(others, 2), 60)
            for second, third in (pair, pair[::-1])
        ]
        if all(abs(turn.imag) < min(10 * noise[point], 0.01) * abs(turn) for turn in turns):
            tangent = (
                (places[point] - places[first])
                * (places[point] - places[others[0]])
                / (places[first] - places[others[0]])
            )
            found[point] = np.array([tangent.real, tangent.imag, 0]) / (abs(tangent) or 1)
    return found
