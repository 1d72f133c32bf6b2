"""Reference marks have a bearing but no place, so the figure holds each far out on its adjusted ray."""

import math

import numpy as np

from trigpoint.engine.solution import Solution
from trigpoint.model.arrays import Floats
from trigpoint.model.kinds import IN_PLAN, Kind

FAR = 1e10
"""Metres. A sight so long turns by less than rounding when its station moves, and so gives no line."""


def held_places(solution: Solution) -> Floats:
    """The job's coordinates, with a place for each reference mark."""
    marks, observations = solution.cofactors.network.marks, solution.job.observations
    if not marks.any():
        return solution.coordinates
    places = solution.coordinates.copy()

    def bearing(station: int, target: int) -> float:
        north, east = places[target, :2] - places[station, :2]
        return math.atan2(east, north)

    rows = np.flatnonzero(solution.used & observations.of(*IN_PLAN) & observations.touching(marks)).tolist()
    # One mark may take its bearing from another.
    for _ in range(np.bincount(solution.cofactors.network.mark_stations[marks]).max()):
        for row in rows:
            station, target, back = (
                int(end[row]) for end in (observations.station, observations.target, observations.back)
            )
            mark, ray = target, float(np.nan_to_num(observations.value[row] + solution.residuals[row]))
            if observations.kind[row] == Kind.DIRECTION:
                ray += float(np.nan_to_num(solution.orientations[observations.setup[row]]))
            elif observations.kind[row] == Kind.ANGLE and np.isnan(places[back, 0]):
                mark, ray = back, bearing(station, target) - ray
            elif observations.kind[row] == Kind.ANGLE:
                ray += bearing(station, back)
            if np.isnan(places[mark, 0]):
                places[mark, :2] = places[station, :2] + FAR * np.array([math.cos(ray), math.sin(ray)])
    return places
