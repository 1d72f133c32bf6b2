"""Coordinates and residuals as CSV."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from trigpoint.analysis.results import Adjustment
from trigpoint.model.arrays import Flags
from trigpoint.model.kinds import ANGULAR
from trigpoint.output.exports import Exported
from trigpoint.output.exports.results import roles, with_results
from trigpoint.output.notation import fixed
from trigpoint.output.written import kind_names, point_names, written_residuals, written_values

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def as_text(names: Iterable[str]) -> list[str]:
    """Names that a spreadsheet will not take for formulas. The table reader takes the mark off again.

    >>> as_text(["=1+1", "A-1"])
    ["'=1+1", 'A-1']
    """
    return [f"'{name}" if name.startswith(FORMULA_STARTS) else name for name in names]


def coordinates(adjustment: Adjustment) -> Exported:
    """A row for each point that has a result, on the job's axes and in its unit."""
    units, precision = adjustment.job.settings.units, adjustment.precision
    places = units.xyz(adjustment.solution.coordinates) / units.metres
    sigmas = precision.sigmas[:, units.axis_order] / units.metres
    names = (*(units.axes if set(units.axes) == {"north", "east"} else "xy"), "height")
    axes = [axis for axis in range(3) if np.isfinite(places[:, axis]).any()]
    columns = {"name": as_text(adjustment.job.points.names)}
    columns |= {f"{names[axis]}_{units.lengths}": fixed(places[:, axis], 4 if axis < 2 else 5) for axis in axes}
    columns |= {f"sigma_{names[axis]}_{units.lengths}": fixed(sigmas[:, axis], 5) for axis in axes}
    if 0 in axes:
        ellipses = precision.ellipses
        columns[f"ellipse_major_{units.lengths}"] = fixed(ellipses.major / units.metres, 5)
        columns[f"ellipse_minor_{units.lengths}"] = fixed(ellipses.minor / units.metres, 5)
        columns[f"ellipse_bearing_{_decimal_unit(units.angles)}"] = fixed(ellipses.bearing / units.radians, 1)
    columns["role"] = roles(adjustment)
    return Exported(_csv(columns, with_results(adjustment)))


def residuals(adjustment: Adjustment) -> Exported:
    """A row for each observation. Degrees are decimal, since a spreadsheet takes 12-03-04 for a date."""
    job, solution, reliability = adjustment.job, adjustment.solution, adjustment.reliability
    observations, units = job.observations, job.settings.units
    angular = observations.of(*ANGULAR)
    small = np.where(angular, units.small_angle[1], units.small_length[1])
    residual, standardized, _ = written_residuals(adjustment)
    states = [observations.excluded, ~solution.used, reliability.suspect, reliability.unchecked]
    columns = {
        "kind": kind_names(job).tolist(),
        "from": as_text(point_names(job, observations.station)),
        "back": as_text(point_names(job, observations.back, "")),
        "to": as_text(point_names(job, observations.target)),
        "observed": fixed(written_values(job) / np.where(angular, units.radians, units.metres), 7),
        "unit": np.where(angular, _decimal_unit(units.angles), units.lengths).tolist(),
        "residual": fixed(residual / small, 4),
        "sigma": fixed(solution.sigmas / small, 4),
        "residual_unit": np.where(angular, units.small_angle[0].replace("″", "arcsec"), units.small_length[0]).tolist(),
        "redundancy": fixed(reliability.redundancy, 3),
        "standardized": fixed(standardized, 2),
        "status": np.select(states, ["excluded", "unused", "suspect", "unchecked"], "ok").tolist(),
        "line": [str(line) for line in observations.line.tolist()],
    }
    return Exported(_csv(columns, np.ones(len(observations), dtype=bool)))


def _decimal_unit(angles: str) -> str:
    return angles if angles in ("gon", "mil") else "deg"


def _csv(columns: Mapping[str, Sequence[str]], wanted: Flags) -> str:
    file = io.StringIO()
    plain, quoting = csv.writer(file), csv.writer(file, quoting=csv.QUOTE_ALL)
    plain.writerow(columns)
    for row, keep in zip(zip(*columns.values(), strict=True), wanted.tolist(), strict=True):
        if keep:
            # Where the list separator is a semicolon, one in a bare name would begin another cell.
            (quoting if any(";" in cell or "\t" in cell for cell in row[:4]) else plain).writerow(row)
    text = file.getvalue()
    return text if text.isascii() else f"\ufeff{text}"  # without the mark, Excel assumes a Windows code page
