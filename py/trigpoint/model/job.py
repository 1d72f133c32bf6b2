"""A job: points and observations as columns, with their settings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from trigpoint.model.accuracy import Group
from trigpoint.model.arrays import Flags, Floats, Ints
from trigpoint.model.classical import Classical
from trigpoint.model.faults import Fault, finding
from trigpoint.model.kinds import BASELINES, COORDINATES, HORIZONTAL_ANGLES, VECTORS, Kind
from trigpoint.model.settings import Settings
from trigpoint.model.wording import listed

NONE = -1
"""In a column of indices: there is no such point or set-up."""


class Role(IntEnum):
    """What the adjustment may do with one coordinate."""

    FREE = 0
    """Unknown; a given value is only a start. Weighted control is free and observed."""
    FIXED = 1
    DATUM = 2
    """Unknown, and among those on which a free network rests."""
    HELD = 3
    """Observed, so that its errors count, but reported at its published value."""


@dataclass(frozen=True, eq=False)
class Points:
    """Every point that the job declares or observes, a row each."""

    names: tuple[str, ...]
    given: Floats
    """North, east and up; NaN where not given."""
    roles: Ints
    """A `Role` for each of north, east and up."""
    file: Ints
    line: Ints
    """Where it is declared; 0 for a point that only observations name."""
    classes: tuple[str, ...]
    """The order or class of each point, or an empty string."""

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def index(self) -> dict[str, int]:
        """The row of each name."""
        return {name: row for row, name in enumerate(self.names)}

    def in_words(self, rows: Sequence[int] | Ints) -> str:
        """The names of these points, joined for a sentence."""
        return listed([self.names[row] for row in rows])


@dataclass(frozen=True, eq=False)
class Observations:
    """Every observation in the order written, a row each. Horizontal angles are clockwise."""

    kind: Ints
    station: Ints
    target: Ints
    """An observed coordinate has its point as both station and target."""
    value: Floats
    """NaN for an observation that is only planned."""
    sigma: Floats
    """NaN where its group's default applies, or a `Correlation` gives it.

    A baseline that has none for its Y has the one in plan for its X, and the one in height for its Z.
    """
    back: Ints
    """The point from which an angle is turned."""
    setup: Ints
    """Directions of one set-up share an orientation. Other kinds may have `NONE`."""
    instrument_height: Floats
    target_height: Floats
    length: Floats
    """Of a levelling line; NaN where not given."""
    group: Ints
    excluded: Flags
    file: Ints
    line: Ints
    along: Floats
    """For a vector's component that was made from a baseline, its factors for dX, dY and dZ; NaN for other rows.

    It has no columns until the job's frame turns the baselines: see `model/geodesy/baselines.py`.
    """

    def __len__(self) -> int:
        return len(self.kind)

    @property
    def turned(self) -> Flags:
        """Which rows are the north, east or up of a baseline."""
        return np.asarray(np.isfinite(self.along[:, :1]).any(axis=1))

    def baselines(self) -> tuple[Ints, Floats]:
        """The three rows of each baseline, turned or not, and its dX, dY and dZ as measured."""
        turned = self.turned
        kinds = zip(BASELINES, VECTORS, strict=True)
        rows = np.column_stack([np.flatnonzero(self.of(own) | (self.of(other) & turned)) for own, other in kinds])
        if not turned.any():
            return rows, self.value[rows]
        return rows, np.einsum("kij,kj->ki", np.linalg.inv(self.along[rows]), self.value[rows])

    @property
    def usable(self) -> Flags:
        """Which rows are measured and not excluded."""
        return ~self.excluded & np.isfinite(self.value)

    def of(self, *kinds: Kind) -> Flags:
        """Which rows are of these kinds."""
        # A bit for each kind, which in the browser is three times as quick as looking each row's up.
        # Its integers have room for 31 kinds.
        return np.asarray((1 << self.kind) & sum(1 << kind for kind in set(kinds)) != 0)

    def coordinates(self, count: int, values: Floats | None = None, among: Flags | None = None) -> Floats:
        """North, east and up of each of `count` points, as far as they are observed; NaN for the rest.

        `values` has something else to give for each row, such as its sigma, and `among` limits the rows.
        """
        table = np.full((count, 3), np.nan)
        for axis, kind in enumerate(COORDINATES):
            rows = np.flatnonzero(self.kind == kind if among is None else (self.kind == kind) & among)
            table[self.target[rows], axis] = (self.value if values is None else values)[rows]
        return table

    def observed_axes(self, count: int, among: Flags | None = None) -> Flags:
        """Which of those coordinates are observed, or planned to be."""
        return np.isfinite(self.coordinates(count, np.zeros(len(self)), among))

    def take(self, rows: Ints | Flags) -> "Observations":
        """These rows alone."""
        rows = np.flatnonzero(rows) if rows.dtype == bool else rows
        return Observations(**{name: column[rows] for name, column in vars(self).items()})

    def touching(self, points: Flags) -> Flags:
        """Which rows involve any of the flagged points."""
        if not points.any():
            return np.zeros(len(self), dtype=bool)
        return np.asarray(points[self.station] | points[self.target] | (points[self.back] & (self.back != NONE)))


@dataclass(frozen=True, eq=False)
class Correlation:
    """The covariance of some observations, in the metres, radians and signs of `Observations.value`."""

    rows: Ints
    covariance: Floats


class Recorded(NamedTuple):
    """A place that the instrument computed and stored. It checks the result, and has no part in it."""

    name: str
    place: tuple[float, float, float]
    """North, east and up; NaN for any not stored."""
    file: str
    line: int
    frame: str = ""
    """Those of one file and frame are in one system of coordinates."""


class Geographic(NamedTuple):
    """A point as it was given by latitude, longitude and ellipsoidal height (NaN for none)."""

    name: str
    latitude: float
    longitude: float
    height: float
    roles: tuple[Role, Role, Role]
    observed: tuple[bool, ...]
    """Which of north, east and up have a row among the observations. Their covariance is along true north."""
    file: str
    line: int
    place: tuple[float, ...] = (np.nan,) * 3
    """North, east and up, once merging has found the job's grid and geoid. Until then its rows have no values."""


@dataclass(frozen=True, eq=False)
class Job:
    """Everything that the user has said about a survey."""

    points: Points
    observations: Observations
    settings: Settings = Settings()
    groups: tuple[Group, ...] = field(default_factory=lambda: (Group(),))
    correlations: tuple[Correlation, ...] = ()
    classical: Classical = field(default_factory=Classical)
    files: tuple[str, ...] = ("",)
    """The names to which the `file` columns point."""
    findings: tuple[Fault, ...] = ()
    """What the reader read, assumed or skipped."""
    descriptions: Mapping[str, str] = field(default_factory=dict)
    """The code or description of each point that has one, by name."""
    recorded: tuple[Recorded, ...] = ()
    geographic: tuple[Geographic, ...] = ()

    def fault(self, row: int, code: str, /, **blanks: Any) -> Fault:
        """A finding placed at an observation's line. Unless others are given, its points are that one's."""
        each, names = self.observations, self.points.names
        ends = dict.fromkeys(names[end[row]] for end in (each.station, each.back, each.target) if end[row] != NONE)
        return finding(code, self.files[each.file[row]], each.line[row], **{"points": ends} | blanks)

    def point_fault(self, points: int | Sequence[int] | Ints, code: str, /, **blanks: Any) -> Fault:
        """A finding on these points, placed where the first is declared, or else where it is first observed."""
        chosen = np.atleast_1d(points).tolist()
        first, blanks = chosen[0], {"points": [self.points.names[point] for point in chosen]} | blanks
        if not self.points.line[first] and (row := self._first_rows[first]) < len(self.observations):
            return self.fault(row, code, **blanks)
        return finding(code, self.files[self.points.file[first]], self.points.line[first], **blanks)

    @cached_property
    def _first_rows(self) -> Ints:
        each = self.observations
        rows = np.full(len(self.points) + 1, len(each))  # the last takes the writes of NONE
        for end in (each.station, each.target, each.back):
            np.minimum.at(rows, end, np.arange(len(each)))
        return rows

    def kind_name(self, row: int) -> str:
        """What users call an observation's kind: "direction", or on the job's axes "dx" or "z"."""
        kind = Kind(self.observations.kind[row])
        if kind in BASELINES:
            return f"baseline d{'XYZ'[BASELINES.index(kind)]}"
        if np.isfinite(self.observations.along[row]).any():
            return f"baseline {('north', 'east', 'up')[VECTORS.index(kind)]}"
        for prefix, kinds in (("d", VECTORS), ("", COORDINATES)):
            if kind in kinds:
                return prefix + "xyz"[self.settings.units.axis_order[kinds.index(kind)]]
        return kind.family

    def written_signs(self) -> Floats:
        """For each observation, the factor that turns its value or residual to the user's axes and sense."""
        units = self.settings.units
        signs = np.ones(len(Kind))
        signs[list(HORIZONTAL_ANGLES)] = units.sense
        signs[list(VECTORS)] = signs[list(COORDINATES)] = units.to_axes.sum(axis=0)
        return np.where(self.observations.turned, 1.0, signs[self.observations.kind])

    def describe(self, row: int) -> str:
        """An observation in words, such as "direction A → B"."""
        observations, names = self.observations, self.points.names
        station, target = names[observations.station[row]], names[observations.target[row]]
        if observations.kind[row] == Kind.ANGLE:
            return f"angle at {station} from {names[observations.back[row]]} to {target}"
        if observations.kind[row] in COORDINATES:
            return f"observed {self.kind_name(row)} of {station}"
        return f"{self.kind_name(row)} {station} → {target}"

    def excluding(self, rows: Sequence[int] | Ints | Flags) -> "Job":
        """The same job with these observations switched off."""
        excluded = self.observations.excluded.copy()
        excluded[rows if isinstance(rows, np.ndarray) else list(rows)] = True
        return replace(self, observations=replace(self.observations, excluded=excluded))
