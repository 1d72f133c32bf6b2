"""Reference marks: far points of unknown position that pass a bearing on, as from an azimuth to a traverse.

Only one station sights such a mark, and by angles alone, so it can slide along its ray. The solver holds
it somewhere there, which changes nothing else, and reports no position for it.
"""

import numpy as np

from trigpoint.engine.graphs import components
from trigpoint.model.arrays import Flags, Ints
from trigpoint.model.job import NONE, Observations
from trigpoint.model.kinds import HORIZONTAL_ANGLES, IN_PLAN, Kind


def mark_stations(observations: Observations, new: Flags) -> Ints:
    """For each of the `new` points that is a reference mark, the station that sights it; NONE for all others."""
    count = len(new)
    angular = observations.of(*HORIZONTAL_ANGLES)
    in_plan = observations.of(*IN_PLAN)
    candidate = new.copy()
    candidate[observations.station[in_plan]] = candidate[observations.target[in_plan & ~angular]] = False
    stations = np.full(count, NONE)
    if not candidate.any():
        return stations
    sights = observations.take(angular)
    behind = sights.back != NONE
    sighted, sighting = np.append(sights.target, sights.back[behind]), np.append(sights.station, sights.station[behind])
    stations[sighted] = sighting
    candidate[sighted[stations[sighted] != sighting]] = False

    # Each observation turns from a zero (north, its set's, or a back sight) to a target, all at one station.
    zero = np.where(behind, sights.back, np.where(sights.kind == Kind.DIRECTION, count + 1 + sights.setup, count))
    ends = np.array([zero, sights.target])
    keys = ends.astype(np.int64) * count + sights.station
    nodes = np.unique(keys.ravel(), return_inverse=True)[1].reshape(2, -1)
    at_candidate = (ends < count) & candidate[np.minimum(ends, count - 1)]
    others = ~at_candidate.any(axis=0)
    bundle = components(nodes.max(initial=0) + 1, nodes[0, others], nodes[1, others])[nodes]
    # A mark matters only where it joins bundles of sights that nothing else does.
    points, joined = ends[at_candidate], bundle[::-1][at_candidate]
    some_bundle = np.zeros(count, dtype=np.intp)
    some_bundle[points] = joined
    return np.where(np.bincount(points, joined != some_bundle[points], count) > 0, stations, NONE)
