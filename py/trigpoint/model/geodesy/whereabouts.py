"""Roughly where on the earth a job's points are, before it is adjusted."""

import numpy as np

from trigpoint.model.arrays import Floats, pair_keys
from trigpoint.model.classical import ELLIPSOIDS
from trigpoint.model.geodesy.ellipsoid import geocentric, geodetic
from trigpoint.model.job import Job
from trigpoint.model.kinds import IN_PLAN, LENGTHS, VECTORS

UNMEASURED_SIGHT = 5000.0
"""Metres allowed for a sight that has no distance."""


def stated(job: Job) -> Floats:
    """North, east and up as the job gives or observes them."""
    given = job.points.given
    observed = job.observations.coordinates(len(given), among=job.observations.usable)
    return np.where(np.isnan(given), observed, given)


def whereabouts(job: Job, places: Floats | None = None) -> tuple[Floats, Floats, Floats]:
    """Latitude, longitude and height of the points that have coordinates, or baselines to such; NaN for the rest.

    The heights are only good to the geoid's 100 m, and are 0 where nothing tells.
    """
    crs, places = job.settings.reductions.crs, stated(job) if places is None else places
    latitude, longitude = crs.unproject(places[:, 0], places[:, 1]) if crs else np.full((2, len(places)), np.nan)
    for each in job.geographic:
        if np.isnan(latitude[point := job.points.index[each.name]]):
            latitude[point], longitude[point] = each.latitude, each.longitude
    heights = np.nan_to_num(places[:, 2])
    rows, deltas = job.observations.baselines()
    if not len(rows):
        return latitude, longitude, heights
    shape = crs.ellipsoid if crs else ELLIPSOIDS["grs80"]
    xyz = geocentric(shape, latitude, longitude, heights)
    usable = job.observations.usable[rows].all(axis=1)
    neighbours: dict[int, list[tuple[int, Floats]]] = {}
    ends = (end[rows[usable, 0]].tolist() for end in (job.observations.station, job.observations.target))
    for station, target, delta in zip(*ends, deltas[usable], strict=True):
        neighbours.setdefault(station, []).append((target, delta))
        neighbours.setdefault(target, []).append((station, -delta))
    reached = np.isfinite(latitude).tolist()
    queue = [point for point in neighbours if reached[point]]
    for point in queue:
        for other, delta in neighbours[point]:
            if not reached[other]:
                reached[other], xyz[other] = True, xyz[point] + delta
                queue.append(other)
    return geodetic(shape, xyz)


def reaches(job: Job) -> tuple[Floats, Floats, Floats]:
    """Latitudes and longitudes of points, and the metres around each within which the others must lie."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    latitude, longitude, _ = whereabouts(job)
    known, count = np.flatnonzero(np.isfinite(latitude)), len(latitude)
    sights = job.observations.take(job.observations.of(*IN_PLAN))
    # No component of a vector is longer than the whole, nor the whole longer than twice its largest.
    measured = np.where(sights.of(*VECTORS), 2, np.where(sights.of(*LENGTHS), 1, np.nan)) * np.abs(sights.value)
    behind = sights.back >= 0
    start, end = np.append(sights.station, sights.station[behind]), np.append(sights.target, sights.back[behind])
    pairs, line = np.unique(pair_keys(start, end, count), return_inverse=True)
    lengths = np.full(len(pairs), np.nan)
    np.fmax.at(lengths, line[: len(measured)], measured)
    ends = tuple(each.astype(np.int32) for each in np.divmod(pairs, max(count, 1)))
    graph = csr_array((np.nan_to_num(lengths, nan=UNMEASURED_SIGHT) + 1, ends), shape=(count, count))
    reach = np.zeros(count)
    if len(known):
        far, _, nearest = dijkstra(graph, directed=False, indices=known, min_only=True, return_predecessors=True)
        np.maximum.at(reach, nearest[nearest >= 0], far[nearest >= 0])
    return latitude[known], longitude[known], reach[known]
