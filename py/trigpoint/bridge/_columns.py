"""The page's tables as columns in the job's own units, packed so that half a million rows cross cheaply."""

from dataclasses import is_dataclass

import numpy as np

from trigpoint.analysis.results import Adjustment
from trigpoint.model.angles import positive
from trigpoint.model.arrays import Flags
from trigpoint.model.job import Role
from trigpoint.model.kinds import ANGULAR, Kind
from trigpoint.output.roles import observed_axes
from trigpoint.output.written import written_residuals, written_values

PACKINGS = {"b": "u1", "i": "i4", "u": "i4"}


def packed(value: object) -> object:
    """The same fields, with each array as its type and its bytes."""
    if isinstance(value, np.ndarray):
        packing = PACKINGS.get(value.dtype.kind, f"f{value.dtype.itemsize}")
        return {"packing": packing, "bytes": value.astype(f"<{packing}").tobytes()}
    if is_dataclass(value):
        value = vars(value)
    return {key: packed(item) for key, item in value.items()} if isinstance(value, dict) else value


def _labelled(cases: dict[str, Flags], otherwise: str) -> dict[str, object]:
    """For each row, the first of these labels that applies to it."""
    return {"labels": [*cases, otherwise], "codes": np.select(list(cases.values()), range(len(cases)), len(cases))}


def point_columns(adjustment: Adjustment) -> dict[str, object]:
    """A row for each point of the job."""
    job, solution, precision = adjustment.job, adjustment.solution, adjustment.precision
    units, points = job.settings.units, job.points
    small = units.small_length[1]
    fixed, adjusted = points.roles == Role.FIXED, solution.adjusted
    left_out = np.zeros(len(points), dtype=bool)
    for omission in solution.omissions:
        left_out[omission.points] = True
    roles = {
        "left out": ~adjusted.any(axis=1) & ~fixed.any(axis=1) & left_out,
        "part left out": left_out & adjusted.any(axis=1),
        "fixed": fixed.any(axis=1) & ~adjusted.any(axis=1),
        "part fixed": fixed.any(axis=1),
        "held": (points.roles == Role.HELD).any(axis=1),
        "weighted": observed_axes(solution).any(axis=1),
        "datum": (points.roles == Role.DATUM).any(axis=1),
        "side shot": adjustment.side_shots,
        "new": adjusted.any(axis=1),
    }
    triples = {
        "coordinates": units.xyz(solution.coordinates) / units.metres,
        "sigmas": np.where(adjusted, precision.sigmas, np.nan)[:, units.axis_order] / small,
        "shifts": units.xyz(np.where(adjusted, solution.coordinates - points.given, np.nan)) / small,
    }
    return {
        **{name: dict(zip("xyz", triple.T, strict=True)) for name, triple in triples.items()},
        "line": points.line,
        "role": _labelled(roles, "not observed"),
        "fixed": fixed.any(axis=1),
        "major": precision.ellipses.major / small,
        "minor": precision.ellipses.minor / small,
        "bearing": precision.ellipses.bearing / units.radians,
    }


def observation_columns(adjustment: Adjustment) -> dict[str, object]:
    """A row for each observation, used or not."""
    job, solution, reliability = adjustment.job, adjustment.solution, adjustment.reliability
    units, observations = job.settings.units, job.observations
    angular = observations.of(*ANGULAR)
    small = np.where(angular, units.small_angle[1], units.small_length[1])
    residual, standardized, error = written_residuals(adjustment)
    _, examples, kinds = np.unique(observations.kind, return_index=True, return_inverse=True)
    states = {
        "excluded": observations.excluded,
        "left out": ~solution.used,
        "suspect": reliability.suspect,
        "side shot": reliability.unchecked & observations.touching(adjustment.side_shots),
        "unchecked": reliability.unchecked,
    }
    statistics = {
        "residual": residual / small,
        "sigma": solution.sigmas / small,
        "redundancy": reliability.redundancy,
        "standardized": standardized,
        "statistic": np.abs(reliability.statistic),
        "error": error / small,
        "detectable": reliability.detectable / small,
        "effect": reliability.effect / units.small_length[1],
    }
    return {
        **{name: column.astype(np.float32) for name, column in statistics.items()},
        "kind": {"labels": [job.kind_name(row) for row in examples], "codes": kinds},
        "state": _labelled(states, ""),
        "station": observations.station,
        "back": observations.back,
        "target": observations.target,
        "line": observations.line,
        "angular": angular,
        "value": written_values(job) / np.where(angular, units.radians, units.metres),
    }


def orientation_columns(adjustment: Adjustment) -> dict[str, object]:
    """A row for each set-up that has an orientation."""
    solution, observations, units = adjustment.solution, adjustment.job.observations, adjustment.job.settings.units
    directions = observations.take(observations.of(Kind.DIRECTION) & solution.used)
    setups, first, counts = np.unique(directions.setup, return_index=True, return_counts=True)
    return {
        "station": directions.station[first],
        "line": directions.line[first],
        "directions": counts,
        "value": positive(solution.orientations[setups]) / units.radians,
        "sigma": adjustment.precision.orientation_sigmas[setups] / units.small_angle[1],
    }
