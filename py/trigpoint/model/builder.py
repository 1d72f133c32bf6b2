"""Collects points and observations one at a time, as readers meet them, and makes a job of them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from itertools import count, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trigpoint.model.accuracy import Group
from trigpoint.model.arrays import Floats, Ints
from trigpoint.model.classical import Classical
from trigpoint.model.faults import Fault, JobError, finding
from trigpoint.model.job import NONE, Correlation, Geographic, Job, Observations, Points, Recorded, Role
from trigpoint.model.kinds import BASELINES, COORDINATES, Kind
from trigpoint.model.settings import Settings

NAN = math.nan
FREE = (Role.FREE, Role.FREE, Role.FREE)
COLUMNS = [column.name for column in fields(Observations) if column.name != "along"]
TYPES: dict[str, type] = {
    **dict.fromkeys(COLUMNS, np.intp),
    **dict.fromkeys(("value", "sigma", "instrument_height", "target_height", "length"), float),
    "excluded": bool,
}
UNSTATED = {"sigma": NAN, "back": NONE, "setup": NONE, "length": NAN}
"""What a column holds where nothing is said, if not zero."""
SAME_PLACE = 1e-6
"""Metres within which a coordinate given twice is the same, allowing for conversion of units."""


class JobBuilder:
    """Everything passed in is already in metres, radians, north-east-up and clockwise."""

    def __init__(self, file: str = "") -> None:
        self.file = file
        self.settings = Settings()
        self.classical = Classical()
        self.groups = [Group()]
        self.correlations: list[Correlation] = []
        self.findings: list[Fault] = []
        self.faults: list[Fault] = []
        self.index: dict[str, int] = {}
        self.classes: dict[str, str] = {}
        self.descriptions: dict[str, str] = {}
        self.recorded: list[Recorded] = []
        self.by_line = False
        """Whether observations arrive out of turn, and are to be put in the order of their lines."""
        self._geographic: list[Geographic] = []
        self._declared: dict[int, int] = {}
        """For the row of each declared point, where its seven figures begin among the declarations."""
        self._declarations: list[float] = []
        """Coordinates, roles and line. One flat list becomes an array ten times sooner than nested ones."""
        self._rows: list[tuple[float, ...]] = []
        self._tables: list[dict[str, NDArray[Any]]] = []
        self._tabled = 0
        """The number of observations in the tables, all of which come before those in the rows."""
        self._setups = 0

    def __len__(self) -> int:
        """The number of observations so far."""
        return self._tabled + len(self._rows)

    def refuse(self, line: int, code: str, text: str = "", /, **blanks: Any) -> None:
        """Note a fault and carry on, so that all are reported at once."""
        self.faults.append(replace(finding(code, self.file, line, text, **blanks), severity="error"))

    def report(self, line: int, code: str, text: str = "", /, **blanks: Any) -> None:
        """Note something read, assumed or skipped. The keywords are those of `finding`."""
        self.findings.append(finding(code, self.file, line, text, **blanks))

    def point(self, name: str) -> int:
        """The row of a point, which needs no declaration."""
        return self.index.setdefault(name, len(self.index))

    def points(self, names: list[str]) -> Ints:
        """The rows of many points."""
        index = self.index
        rows = np.fromiter(map(index.get, names, repeat(NONE)), np.intp, len(names))
        new = np.flatnonzero(rows == NONE)
        rows[new] = [index.setdefault(names[at], len(index)) for at in new.tolist()]
        return rows

    def declare(self, name: str, given: Sequence[float], roles: tuple[Role, Role, Role] = FREE, line: int = 0) -> None:
        """Give a point coordinates (NaN for none) and roles. Later calls may add to them, not change them."""
        if (row := self.point(name)) not in self._declared:
            self._declared[row] = len(self._declarations)
            north, east, up = given
            self._declarations += north, east, up, *roles, line
            return
        at, known = self._declared[row], self._declarations
        if any(abs(old - new) > SAME_PLACE for old, new in zip(known[at : at + 3], given, strict=True)):
            self.refuse(line, "point-declared-twice", name, points=[name], first=int(known[at + 6]))
            return
        for axis in range(3):
            if not math.isnan(given[axis]):
                known[at + axis] = given[axis]
            if roles[axis] != Role.FREE and known[at + 3 + axis] != Role.FIXED:
                known[at + 3 + axis] = roles[axis]

    def declare_many(self, names: list[str], given: Floats, roles: Ints, lines: Ints) -> None:
        """As `declare`, with a row for each point."""
        rows = self.points(names).tolist()
        if len(set(rows)) == len(rows) and self._declared.keys().isdisjoint(rows):
            self._declared.update(zip(rows, count(len(self._declarations), 7)))
            self._declarations += np.column_stack([given, roles, lines]).ravel().tolist()
            return
        for name, place, (north, east, up), line in zip(names, given.tolist(), roles, lines.tolist(), strict=True):
            self.declare(name, place, (Role(north), Role(east), Role(up)), line)

    def record(self, name: str, place: tuple[float, float, float], line: int = 0, frame: str = "") -> None:
        """Keep what the instrument stored for a point, to check the result by."""
        self.recorded.append(Recorded(name, place, self.file, line, frame))

    def new_setup(self, count: int = 1) -> int:
        """The number for the next set-up, whose directions share an orientation, or the first of several."""
        self._setups += count
        return self._setups - count

    def observe(
        self,
        kind: Kind,
        station: str,
        target: str,
        value: float,
        sigma: float = NAN,
        *,
        back: str | None = None,
        setup: int = NONE,
        instrument_height: float = 0.0,
        target_height: float = 0.0,
        length: float = NAN,
        group: int = 0,
        excluded: bool = False,
        line: int = 0,
    ) -> int:
        """Add an observation and return its row. `Observations` explains the arguments."""
        index = self.index
        at = index.setdefault(station, len(index))
        behind = NONE if back is None else index.setdefault(back, len(index))
        to = index.setdefault(target, len(index))
        heights = instrument_height, target_height
        self._rows.append((kind, at, to, value, sigma, behind, setup, *heights, length, group, excluded, 0, line))
        return self._tabled + len(self._rows) - 1

    def observe_columns(self, *, kind: Ints, **others: Floats | Ints | float) -> None:
        """Add many observations, by the names of `Observations`, with the defaults of `observe`."""
        self._table_rows()
        given: dict[str, Any] = UNSTATED | others | {"kind": kind}
        self._tables.append({name: np.broadcast_to(given.get(name, 0), len(kind)) for name in COLUMNS})
        self._tabled += len(kind)

    def _table_rows(self) -> None:
        table = np.array(self._rows, dtype=float).reshape(-1, len(COLUMNS))
        self._tables.append(dict(zip(COLUMNS, table.T, strict=True)))
        self._tabled, self._rows = len(self), []

    def baseline(
        self,
        station: str,
        target: str,
        deltas: Sequence[float],
        *,
        covariance: Floats | None = None,
        sigmas: Sequence[float] = (NAN, NAN, NAN),
        **others: Any,
    ) -> list[int]:
        """Add a GNSS vector, geocentric dX, dY and dZ, and return its three rows.

        `covariance` is along X, Y and Z. `sigmas` are too, or if there are two, in plan and in height. The other
        keywords are those of `observe`. Antenna heights act along each end's normal.
        """
        each = (sigmas[0], NAN, sigmas[1]) if len(sigmas) == 2 else sigmas
        rows = [
            self.observe(kind, station, target, value, sigma, **others)
            for kind, value, sigma in zip(BASELINES, deltas, each, strict=True)
        ]
        return self._correlated(rows, covariance)

    def geographic(
        self,
        name: str,
        position: tuple[float, float, float],
        roles: tuple[Role, Role, Role] = FREE,
        *,
        sigmas: Mapping[int, float] | None = None,
        covariance: Floats | None = None,
        line: int = 0,
        **others: Any,
    ) -> list[int]:
        """Give a point a latitude, longitude and ellipsoidal height (NaN for none), as often as it was measured.

        The axes (0 north, 1 east, 2 up) that are keys of `sigmas` are observed, with NaN for the default sigma. Or
        `covariance` observes the first two or all three. Their rows are returned.
        """
        observed = dict.fromkeys(range(len(covariance)), NAN) if covariance is not None else dict(sigmas or {})
        self.declare(name, (NAN, NAN, NAN), line=line)
        flags = tuple(axis in observed for axis in range(3))
        self._geographic.append(Geographic(name, *position, roles, flags, self.file, line))
        rows = [
            self.observe(COORDINATES[axis], name, name, NAN, sigma, line=line, **others)
            for axis, sigma in sorted(observed.items())
        ]
        return self._correlated(rows, covariance)

    def _correlated(self, rows: list[int], covariance: Floats | None) -> list[int]:
        if covariance is not None:
            self.correlations.append(Correlation(np.array(rows, dtype=np.intp), np.asarray(covariance, dtype=float)))
        return rows

    def build(self) -> Job:
        """The job, or a `JobError` with every fault that was noted."""
        if self.faults:
            raise JobError(sorted(self.faults, key=lambda fault: fault.line))
        self._table_rows()
        observations = Observations(**{name: self._column(name) for name in COLUMNS}, along=np.zeros((len(self), 0)))
        correlations = self.correlations
        if self.by_line and (np.diff(observations.line) < 0).any():
            order = np.argsort(observations.line, kind="stable")
            observations, places = observations.take(order), np.argsort(order) if correlations else order
            correlations = [replace(each, rows=places[each.rows]) for each in correlations]
        return Job(
            self._points(),
            observations,
            self.settings,
            tuple(self.groups),
            tuple(correlations),
            self.classical,
            (self.file,),
            tuple(self.findings),
            {name: text.strip() for name, text in self.descriptions.items() if name in self.index and text.strip()},
            tuple(self.recorded),
            tuple(self._geographic),
        )

    def _points(self) -> Points:
        table = np.tile([NAN, NAN, NAN, *FREE, 0], (len(self.index), 1))
        table[list(self._declared)] = np.fromiter(self._declarations, float).reshape(-1, 7)
        given, roles, lines = table[:, :3].copy(), table[:, 3:6].astype(np.intp), table[:, 6].astype(np.intp)
        classes = tuple(map(self.classes.get, self.index, repeat("")))
        return Points(tuple(self.index), given, roles, np.zeros_like(lines), lines, classes)

    def _column(self, name: str) -> NDArray[Any]:
        return np.concatenate([table[name] for table in self._tables], dtype=TYPES[name], casting="unsafe")
