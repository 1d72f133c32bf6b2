"""The points and observations of a job as lines of job text."""

import math
from collections.abc import Iterator
from itertools import compress, count, pairwise, repeat
from operator import add

import numpy as np

from trigpoint.formats.decimals import length_texts
from trigpoint.formats.jobtext.accuracy import format_amount, small_unit
from trigpoint.formats.jobtext.gnss import geographic_values
from trigpoint.formats.jobtext.roles import role_words
from trigpoint.formats.jobtext.sight_lines import NO_HEIGHT, SightLines
from trigpoint.formats.jobtext.words import in_quotes, quote
from trigpoint.formats.numbers import format_lengths, format_number
from trigpoint.formats.written import Written
from trigpoint.model.arrays import Texts, any_in_row, numbered
from trigpoint.model.job import NONE, Geographic, Job, Role
from trigpoint.model.kinds import ANGULAR, BASELINES, RAISED, SIGHTS, VECTORS, Kind

WIDEST_NAME = 12
ROLE_WORDS = {Role.FIXED: "fixed", Role.DATUM: "datum"}


def _point_head(keyword: str, name: str, x: str, y: str, z: str) -> str:
    if x == y == "-" and keyword == "point":
        return f"point {name}" if z == "-" else f"height {name}  {z.rjust(9)}"
    head = f"{keyword} {name}  {x.rjust(10)}  {y.rjust(10)}"
    return head if z == "-" else f"{head}  {z.rjust(9)}"


def _role_words(*shape: int) -> str:
    """From whether x, y and z are given, and then their roles."""
    roles = {axis: ROLE_WORDS[Role(role)] for axis, role in enumerate(shape[3:]) if role in ROLE_WORDS}
    return "".join(f"  {word}" for word in role_words(roles, [axis for axis in range(3) if shape[axis]]))


class NetworkWriter:
    """Observations keep their order, except that those of one covariance matrix are brought together."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.written = written = Written(job, geographic=True)
        units = job.settings.units
        names = [name if name.isalnum() else quote(name) for name in job.points.names]
        width = min(max(map(len, names), default=0), WIDEST_NAME)
        self.names = [name.ljust(width) for name in names]
        self.values = written.values(units.angles, units.metres, planned="?")
        self.sigmas = self._sigma_texts()
        self.heights = self._heights()
        self.given = units.xyz(job.points.given) / units.metres
        self.roles = job.points.roles[:, units.axis_order]
        self.declared = np.zeros(self.given.shape, dtype=bool)
        """The coordinates that a line of weighted control has given."""
        self.introduced = np.zeros(len(names), dtype=bool)
        """The points that a `geographic` line names."""
        self.group = 0
        self.sights = SightLines(written, self.names, self.values, self.sigmas, self.heights)

    def parts(self) -> list[list[str]]:
        """The lines for the points, and those for the observations, of which several may be in one string."""
        observations = list(self._observations())
        geographic = list(self._geographic_points())
        return [[*geographic, *self._points()], observations]

    def _geographic_points(self) -> Iterator[str]:
        """Their lines, except the weighted ones, which stand among the observations. No `point` repeats them."""
        points, order = self.job.points, self.job.settings.units.axis_order
        for each in self.job.geographic:
            point, given = points.index[each.name], [0, 1] if math.isnan(each.height) else [0, 1, 2]
            own = np.flatnonzero(points.given[point] == each.place).tolist()
            roles = {axis: ROLE_WORDS[role] for axis, role in enumerate(each.roles) if role in ROLE_WORDS}
            for axis in own:
                self.declared[point, order[axis]] = True
                if axis in roles:
                    self.roles[point, order[axis]] = Role.FREE
            self.introduced[point] = True
            if roles or not any(each.observed):
                yield "  ".join([self._geographic_head(each), *role_words(roles, given)])

    def _geographic_head(self, each: Geographic) -> str:
        name = self.names[self.job.points.index[each.name]]
        return f"geographic {name}  {geographic_values(each, self.job.settings.units)}"

    def _sigma_texts(self) -> Texts:
        observations, units = self.job.observations, self.job.settings.units
        texts = np.full(len(observations), "", dtype=object)
        for angular in (False, True):
            rows = (observations.of(*ANGULAR) == angular) & ~np.isnan(observations.sigma) & (self.written.block < 0)
            distinct, which = np.unique(observations.sigma[rows], return_inverse=True)
            texts[rows] = np.array(
                [f"  ±{format_amount(each, units, angular=angular)}" for each in distinct.tolist()], dtype=object
            )[which]
        return texts

    def _heights(self) -> Texts:
        """The instrument and target height of each row, or empty strings where they have no effect."""
        observations, metres = self.job.observations, self.job.settings.units.metres
        rows = np.flatnonzero(observations.of(*RAISED))
        both = np.concatenate([observations.instrument_height[rows], observations.target_height[rows]])
        distinct, which = np.unique(both / metres, return_inverse=True)
        heights = np.full((2, len(observations)), "", dtype=object)
        heights[:, rows] = length_texts(distinct)[which].reshape(2, -1)
        return heights

    def _points(self) -> list[str]:
        points = self.job.points
        given = np.where(self.declared, np.nan, self.given)
        observed = self.introduced.copy()
        for column in (self.job.observations.station, self.job.observations.target, self.job.observations.back):
            observed[column[column != NONE]] = True
        known = ~np.isnan(given)
        texts = np.full(given.shape, "-", dtype=object)
        texts[known] = length_texts(given[known])
        shapes, shape = numbered(list(zip(*known.T.tolist(), *self.roles.T.tolist(), strict=True)))
        tails = np.array([_role_words(*each) for each in shapes], dtype=object)[shape]
        for point in compress(count(), points.classes):
            tails[point] += f"  class {quote(points.classes[point])}"
        for name, description in self.job.descriptions.items():
            if description and name in points.index:
                tails[points.index[name]] += f"  description {in_quotes(description)}"
        heads = map(_point_head, repeat("point"), self.names, *texts.T.tolist())
        lines = map(str.rstrip, map(add, heads, tails.tolist()))
        return list(compress(lines, (any_in_row(known) | tails.astype(bool) | ~observed).tolist()))

    def _observations(self) -> Iterator[str]:
        order, each = self.written.order, self.job.observations
        blocks, components = self.written.block[order], ~each.of(*SIGHTS, Kind.LEVEL)[order]
        regrouped = np.diff(each.group[order], prepend=0) != 0
        edges = np.flatnonzero(np.diff(blocks, prepend=NONE - 1, append=NONE - 1)).tolist()
        for first, last in pairwise(edges):
            rows, block = order[first:last].tolist(), int(blocks[first])
            stops = np.flatnonzero(components[first:last] | regrouped[first:last]).tolist()
            lines = list(self._run(rows, stops, first))
            if block == NONE:
                yield from lines
                continue
            units = self.job.settings.units
            angular = np.array([self.written.kind[row] in ANGULAR for row in rows])
            length, angle = small_unit(units, angular=False), small_unit(units, angular=True)
            yield f"\ncorrelated{'' if angular.all() else ' ' + length[0]}{' ' + angle[0] if angular.any() else ''}"
            yield from ("  " + line.lstrip() for some in lines for line in some.split("\n") if line)
            sizes = np.where(angular, angle[1], length[1])
            for at, row in enumerate(self.written.covariance(block, rows) / np.outer(sizes, sizes)):
                numbers = row[at : np.flatnonzero(row).max(initial=at) + 1].tolist()
                yield "  covariance " + " ".join(format_number(number, 14) for number in numbers)
            yield "end"

    def _run(self, rows: list[int], stops: list[int], first: int) -> Iterator[str]:
        """Lines for the rows from the `first` on. `stops` are those that begin a group, or are components.

        The components of a vector or position are put in the order x, y, z in place.
        """
        each, done = self.job.observations, 0
        for at in stops:
            if at < done:
                continue
            if at > done:
                yield self.sights.text(first + done, first + at)
            row, done = rows[at], at
            if each.group[row] != self.group:
                self.group = each.group[row]
                yield f"\ngroup {quote(self.job.groups[self.group].name)}" if self.group else "\ngroup"
            if components := self.written.components(rows[at : at + 3]):
                done = at + len(components)
                rows[at:done] = components.values()
                yield ("off " if each.excluded[row] else "") + self._components(components)
        if done < len(rows):
            yield self.sights.text(first + done, first + len(rows))

    def _components(self, rows: dict[int, int]) -> str:
        first = next(iter(rows.values()))
        point = self.written.station[first]
        written = [self.values[rows[axis]] if axis in rows else "-" for axis in range(3)]
        sigmas = [self.sigmas[row] for row in rows.values()]
        tail = sigmas[0] if len(set(sigmas)) == 1 else "".join(sigmas)
        if each := self.written.geographic.get(first):
            roles = {axis: "held" if each.roles[axis] == Role.HELD else "weighted" for axis in rows}
            words = role_words(roles, [0, 1] if math.isnan(each.height) else [0, 1, 2])
            return "  ".join([self._geographic_head(each), *([] if tail and words == ["weighted"] else words)]) + tail
        if (kind := Kind(self.written.kind[first])) in (*VECTORS, *BASELINES):
            heights = zip(("hi", "ht"), self.heights[:, rows[2]] if 2 in rows else (), strict=False)
            tail += "".join(f"  {key} {text}" for key, text in heights if text not in ("", NO_HEIGHT))
            target = self.names[self.written.target[first]]
            return _point_head(f"{kind.about.keyword} {self.names[point]}", target, *written) + tail
        roles = {axis: "held" if self.roles[point, axis] == Role.HELD else "weighted" for axis in rows}
        declares = all(
            self.roles[point, axis] not in ROLE_WORDS
            and not math.isnan(self.given[point, axis])
            and format_lengths([self.given[point, axis]]) == [written[axis]]
            for axis in rows
        )
        if declares:
            self.declared[point, list(rows)] = True
        words = role_words(roles, list(rows))
        if words == ["weighted"] and (tail or not declares):
            words = []
        return "  ".join([_point_head("point" if declares else "position", self.names[point], *written), *words]) + tail
