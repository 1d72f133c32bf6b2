"""Gama's <point> elements, several of which may add up to one point."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from trigpoint.formats.gama.document import Attributes
from trigpoint.formats.jobtext.values import Values
from trigpoint.formats.numbers import Unreadable
from trigpoint.model.arrays import Flags, Floats, Ints, any_in_row, numbered
from trigpoint.model.builder import NAN, SAME_PLACE, JobBuilder
from trigpoint.model.job import NONE, Job, Role

DECLARED, OBSERVED, PLAN, HEIGHT, LINE = 0, 3, 6, 7, 8
"""Where a point's entry holds x, y and z as declared, the same as observed, its two roles, and its line."""
UNREAD = [NAN] * 6 + [NONE, NONE, 0]


@cache
def _roles(key: str, written: str) -> dict[int, int]:
    letters = written.strip()
    if letters.lower() not in ("", "xy", "z", "xyz") or letters[:2] in ("xY", "Xy"):
        raise Unreadable("gama-roles", f'{key}="{written}"')
    return {
        HEIGHT if letter in "zZ" else PLAN: Role.FIXED
        if key == "fix"
        else Role.DATUM
        if letter.isupper()
        else Role.FREE
        for letter in letters
    }


class PointReader:
    """Coordinates stay on the file's axes until `placed`. A role of `NONE` is neither fixed nor adjusted."""

    def __init__(self, builder: JobBuilder, values: Values) -> None:
        self.builder = builder
        self.values = values
        self._table = np.zeros((0, len(UNREAD)))

    def _entries(self) -> Floats:
        """A row for each point named so far, to be written in."""
        count = len(self.builder.index)
        if count > len(self._table):
            self._table = np.vstack([self._table, np.tile(UNREAD, (count, 1))])
        return self._table[:count]

    def read(self, name: str, attributes: Attributes, line: int, *, observed: bool) -> dict[int, float]:
        """Take in one element, and return the coordinates that it gives."""
        row = self.builder.point(name)
        entry = self._entries()[row]
        entry[LINE] = entry[LINE] or line
        given = {axis: self.values.length(attributes[key]) for axis, key in enumerate("xyz") if attributes.get(key)}
        if (0 in given) != (1 in given) or (observed and not given):
            raise Unreadable("gama-point-incomplete", name)
        for axis, value in given.items():
            if not observed and abs(entry[axis] - value) > SAME_PLACE:
                raise Unreadable("point-declared-twice", name, points=[name], first=int(entry[LINE]))
            entry[(OBSERVED if observed else DECLARED) + axis] = value
        for key in ("adj", "fix"):
            if key in attributes:
                for part, role in _roles(key, attributes[key]).items():
                    entry[part] = role
        return given

    def read_many(self, names: list[str], places: Floats, roles: list[tuple[str, str]], lines: Ints) -> None:
        """Take in declarations, each with its `adj` and its `fix`."""
        rows, entries = self.builder.points(names), self._entries()
        fresh = np.bincount(rows).max() == 1 and not entries[rows, LINE].any()
        if not fresh or (np.isnan(places[:, 0]) != np.isnan(places[:, 1])).any():
            for name, place, (adjusted, fixed), line in zip(names, places.tolist(), roles, lines.tolist(), strict=True):
                given = {key: str(value) for key, value in zip("xyz", place, strict=True) if not math.isnan(value)}
                self.read(name, {**given, "adj": adjusted, "fix": fixed}, line, observed=False)
            return
        distinct, which = numbered(roles)
        parts = [_roles("adj", adjusted) | _roles("fix", fixed) for adjusted, fixed in distinct]
        entries[rows, PLAN:LINE] = np.array([[each.get(PLAN, NONE), each.get(HEIGHT, NONE)] for each in parts])[which]
        entries[rows, DECLARED:OBSERVED], entries[rows, LINE] = places, lines

    def placed(self) -> tuple[Job, Flags, Flags]:
        """The job with its coordinates, and which points are fixed or adjusted in plan and in height."""
        table = self._entries()
        declared, observed = table[:, DECLARED:OBSERVED], table[:, OBSERVED:PLAN]
        roles, lines = table[:, [PLAN, PLAN, HEIGHT]].astype(np.intp), table[:, LINE].astype(np.intp)
        given = np.where(np.isnan(observed) | ((roles == Role.FIXED) & ~np.isnan(declared)), declared, observed)
        names = list(self.builder.index)
        for point in np.flatnonzero(any_in_row((roles == Role.FIXED) & np.isnan(given))):
            self.builder.refuse(int(lines[point]), "gama-fixed-without-value", names[point], points=[names[point]])
        job = self.builder.build()
        given = job.settings.units.north_east_up(given)
        points = replace(job.points, given=given, roles=np.maximum(roles, Role.FREE).astype(np.intp), line=lines)
        return replace(job, points=points), roles[:, 0] != NONE, roles[:, 2] != NONE
