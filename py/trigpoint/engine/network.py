"""The observations in use and their unknowns, as the solver sees them.

All parameters lie in one vector: north, east and up of each point, the orientation of each set-up, the
span of each line that binds heights alone, the prism constants that are sought, and last the scale error.
The unknowns are a choice among them.
"""

from dataclasses import replace
from functools import cached_property
from typing import TypeVar

import numpy as np
from scipy.sparse import vstack

from trigpoint.engine.equations import Linear, linearise, misclosures, sight_lengths
from trigpoint.engine.frame import Corrections, frame_of
from trigpoint.engine.fronts import Fronts, Sparse, membership
from trigpoint.engine.lines import heighting, line_numbers, measured_spans, trigonometric
from trigpoint.engine.marks import mark_stations
from trigpoint.model.angles import signed
from trigpoint.model.arrays import Flags, Floats, Ints
from trigpoint.model.job import NONE, Job, Observations, Role
from trigpoint.model.kinds import COORDINATES, IN_HEIGHT, IN_PLAN, LENGTHS, Kind

Values = TypeVar("Values", Floats, Ints)

MANY_SETUPS = 16
"""With more at one station, as in monitoring, each orientation is eliminated alone, not in one dense block."""


def involved(observations: Observations, count: int, height_only: Flags | np.bool_ = np.False_) -> Flags:
    """Which coordinates of each point the observations depend on. North and east go together."""
    flags = np.zeros((count, 3), dtype=bool)
    for axes, rows in ((slice(2), observations.of(*IN_PLAN) & ~height_only), (2, observations.of(*IN_HEIGHT))):
        flags[observations.station[rows], axes] = flags[observations.target[rows], axes] = True
    flags[observations.back[observations.back != NONE], :2] = True
    return flags


def fixed_coordinates(job: Job) -> Flags:
    """Fixed outright, or held with no error given."""
    observed = job.observations.observed_axes(len(job.points))
    return np.asarray((job.points.roles == Role.FIXED) | ((job.points.roles == Role.HELD) & ~observed))


class Network:
    """Some of a job's observations. `still` flags coordinates to keep in place besides the fixed ones, and
    holds the prism constants too.

    `height_only` flags the job's rows that are to bind heights alone. Unless it is given, they are found.
    """

    def __init__(
        self,
        job: Job,
        used: Flags,
        *,
        scaled: bool = False,
        still: Flags | None = None,
        height_only: Flags | None = None,
    ) -> None:
        self.job, self.used, self.scaled = job, used, scaled
        self.rows = np.flatnonzero(used)
        self.observations = observations = job.observations if used.all() else job.observations.take(self.rows)
        self.frame = frame_of(job)
        self.corrections = Corrections(self.frame, observations)
        self.count = len(job.points)
        fixed = fixed_coordinates(job)
        self.height_only = (
            heighting(observations, job.points.given, fixed)
            if height_only is None
            else trigonometric(observations, height_only[self.rows])
        )
        self.in_plan = observations.of(*IN_PLAN) & ~self.height_only
        self.in_height = observations.of(*IN_HEIGHT) | self.height_only
        self.spatial = self.in_plan & self.in_height
        self.involved = involved(observations, self.count, self.height_only)
        self.free = self.involved & ~fixed & (True if still is None else ~still)
        self.mark_stations = mark_stations(self.plan_observations, self.free[:, 0] & self.free[:, 1])
        self.marks = self.mark_stations != NONE
        self.unplaced = self.marks[:, None] & np.array([True, True, False])
        """The coordinates of reference marks, which are unknowns but no result."""
        self.directions = np.flatnonzero(observations.kind == Kind.DIRECTION)
        self.setups = observations.setup[self.directions]
        self.stations = np.full(job.observations.setup.max(initial=NONE) + 1, NONE)
        self.stations[self.setups] = observations.station[self.directions]
        self._span_of = line_numbers(observations.take(self.height_only))
        self.prism_groups = np.zeros(0, dtype=np.intp)
        """The groups whose prism constants are unknowns."""
        if still is None and any(sought := [group.prism_unknown for group in job.groups]):
            self.prism_groups = np.intersect1d(observations.group[observations.of(*LENGTHS)], np.flatnonzero(sought))
        self._first_span = 3 * self.count + len(self.stations)
        self._first_prism = self._first_span + int(self._span_of.max(initial=NONE)) + 1
        self.size = self._first_prism + len(self.prism_groups) + 1
        others = np.ones(self.size - 1 - self._first_span, dtype=bool)
        self.unknowns = np.flatnonzero(np.concatenate([self.free.ravel(), self.stations != NONE, others, [scaled]]))
        self.column = np.full(self.size, NONE)
        """The number of each parameter among the unknowns."""
        self.column[self.unknowns] = np.arange(len(self.unknowns))

    def part(self, used: Flags, still: Flags) -> "Network":
        """Some of these observations, with the scale and the prism constants held."""
        height_only = np.zeros(len(used), dtype=bool)
        height_only[self.rows] = self.height_only
        return Network(self.job, used, still=still, height_only=height_only)

    @property
    def plan_observations(self) -> Observations:
        """All but those that bind heights alone."""
        return self.observations.take(~self.height_only) if self.height_only.any() else self.observations

    def coordinates(self, values: Values) -> Values:
        """A view of the parameters' coordinates, a row for each point."""
        return values[: 3 * self.count].reshape(self.count, 3, *values.shape[1:])

    def orientations(self, values: Values) -> Values:
        """A view of the parameters' orientations."""
        return values[3 * self.count : self._first_span]

    def spans(self, values: Values) -> Values:
        """A view of the horizontal lengths of the lines that bind heights alone."""
        return values[self._first_span : self._first_prism]

    def prisms(self, values: Values) -> Values:
        """A view of the constants sought for `prism_groups`, which come on top of any that are stated."""
        return values[self._first_prism : -1]

    def of_parameters(self, labels: Ints) -> Ints:
        """Labels of coordinates passed on: to an orientation from its station, and to a span from the height at
        one end. The parameters that many points share get NONE.
        """
        found = np.full(self.size, NONE)
        self.coordinates(found)[:] = labels
        self.orientations(found)[:] = labels[self.stations, 0]
        self.spans(found)[self._span_of] = labels[self.observations.station[self.height_only], 2]
        return found

    def spread(self, unknowns: Floats) -> Floats:
        """Values for the unknowns as a vector of all parameters, the others zero."""
        values = np.zeros((self.size, *unknowns.shape[1:]))
        values[self.unknowns] = unknowns
        return values

    def parameters(self, coordinates: Floats) -> Floats:
        """These coordinates with orientations to suit, each the median of its set so that a blunder cannot spoil it."""
        values = np.concatenate([coordinates.ravel(), np.zeros(self.size - coordinates.size)])
        self.orientations(values)[:] = np.nan
        self.spans(values)[self._span_of] = measured_spans(self.observations.take(self.height_only))
        station, target = (end[self.directions] for end in self.ends[:2])
        north, east = (axis[target] - axis[station] for axis in coordinates.T[:2])
        zeros = np.arctan2(east, north) - self.observations.value[self.directions]
        count = len(self.stations)
        mean = np.arctan2(
            np.bincount(self.setups, np.sin(zeros), count), np.bincount(self.setups, np.cos(zeros), count)
        )
        # Angles have a median only once they are counted from somewhere among them.
        off = signed(zeros - mean[self.setups])
        sizes = np.bincount(self.setups, minlength=count)
        # One key for both, as `lexsort` is three times slower. An angle, or NaN taken as 3.5, stays within its eight.
        order = np.argsort(8.0 * self.setups + np.nan_to_num(off, nan=3.5), kind="stable")
        middle = order[(np.cumsum(sizes) - sizes + sizes // 2)[sizes > 0]]
        self.orientations(values)[sizes > 0] = zeros[middle]
        return values

    def evaluate(
        self, values: Floats, observations: Observations | None = None, *, frozen: bool = False
    ) -> tuple[Floats, Linear]:
        """Residuals (computed minus observed) and partials, of the observations in use or of any others."""
        own, observations = observations is None, self.observations if observations is None else observations
        corrections = self.corrections if own else Corrections(self.frame, observations)
        linear = corrections.linearise(self.coordinates(values), frozen=frozen)
        if own and len(self._span_of):
            rows, along = self.height_only, self._along_spans(values)
            linear.computed[rows] = along.computed
            linear.station[rows], linear.target[rows] = along.station * (0, 0, 1), along.target * (0, 0, 1)
        directions = np.flatnonzero(observations.kind == Kind.DIRECTION)
        linear.computed[directions] -= self.orientations(values)[observations.setup[directions]]
        if self.scaled:
            for column in (linear.computed, linear.station, linear.target):
                column[observations.of(*LENGTHS)] /= 1 + values[-1]
        # The constant is the prism's, so it comes off the reading; `linear` keeps the length for the scale's partial.
        return misclosures(observations, linear.computed - self._constants(observations, values)), linear

    def _constants(self, observations: Observations, values: Floats) -> Floats | float:
        """What the prism constants add to each measured value."""
        constants = np.array([group.prism for group in self.job.groups])
        constants[self.prism_groups] += self.prisms(values)
        return constants[observations.group] * observations.of(*LENGTHS) if constants.any() else 0.0

    def _along_spans(self, values: Floats) -> Linear:
        """The rows that bind heights alone, each laid out northwards from an origin of its own."""
        rows, heights = self.observations.take(self.height_only), self.coordinates(values)[:, 2]
        ends = np.zeros((2, len(rows), 3))
        ends[1, :, 0], ends[:, :, 2] = self.spans(values)[self._span_of], (heights[rows.station], heights[rows.target])
        laid_out = replace(rows, station=np.arange(len(rows)), target=len(rows) + np.arange(len(rows)))
        on_ground = replace(self.frame.reductions, grid_scale=1.0, mean_height=None, projection=None)
        return linearise(laid_out, ends.reshape(-1, 3), on_ground)

    @cached_property
    def _layout(self) -> tuple[Flags, Sparse]:
        """Which of a row's ten possible partials belong to unknowns, and the design matrix's pattern.

        They are three each for station and target; two for the back point, or one for a span; one for an
        orientation or a prism constant, which both come off the computed value; and one for the scale.
        """
        observations = self.observations
        parameters = np.full((len(observations), 10), NONE, dtype=np.int32)
        for axis, rows in enumerate((self.in_plan, self.in_plan, self.in_height)):
            parameters[rows, axis] = 3 * observations.station[rows] + axis
            parameters[rows, 3 + axis] = 3 * observations.target[rows] + axis
        parameters[observations.of(*COORDINATES), :3] = NONE
        angles = observations.back != NONE
        parameters[angles, 6:8] = 3 * observations.back[angles, None] + np.arange(2)
        parameters[self.height_only, 6] = self._first_span + self._span_of
        for at, group in enumerate(self.prism_groups, start=self._first_prism):
            parameters[observations.of(*LENGTHS) & (observations.group == group), 8] = at
        parameters[self.directions, 8] = 3 * self.count + self.setups
        parameters[observations.of(*LENGTHS), 9] = self.size - 1
        columns = np.append(self.column, NONE).astype(np.int32)[parameters]
        present = columns != NONE
        starts = np.concatenate([[0], np.cumsum(present.sum(axis=1))]).astype(np.int32)
        shape = len(observations), len(self.unknowns)
        return present, Sparse((np.ones(starts[-1], dtype=bool), columns[present], starts), shape=shape)

    def design(self, linear: Linear, values: Floats) -> Sparse:
        """The matrix A of partials by the unknowns."""
        present, pattern = self._layout
        partials = np.empty(present.shape)
        partials[:, :3], partials[:, 3:6], partials[:, 6:8] = linear.station, linear.target, linear.back[:, :2]
        partials[:, 8], partials[:, 9] = -1, -linear.computed / (1 + values[-1])
        if len(self._span_of):
            stretch = 1 + values[-1] * self.observations.of(*LENGTHS)[self.height_only]
            partials[self.height_only, 6] = self._along_spans(values).target[:, 0] / stretch
        return Sparse((partials[present], pattern.indices.copy(), pattern.indptr), shape=pattern.shape)

    @cached_property
    def tree(self) -> Fronts:
        """The elimination tree. Its pattern also holds each point's own block, and all of each correlated group."""
        pattern = self._layout[1]
        # An orientation or a span is eliminated with its station. What all points share is a node of its own.
        nodes = self.of_parameters(np.arange(3 * self.count).reshape(-1, 3) // 3)
        nodes = np.where(nodes == NONE, self.count, nodes)[self.unknowns]
        repeated = np.bincount(self.stations + 1)[self.stations + 1] > MANY_SETUPS
        alone = self.column[3 * self.count + np.flatnonzero(repeated & (self.stations != NONE))]
        nodes[alone] = self.count + 1 + alone
        cliques = membership(self.cliques) @ pattern if self.job.correlations else pattern
        blocks = membership(np.where(self.unknowns < 3 * self.count, nodes, self.unknowns))
        cliques = vstack([cliques, blocks], format="csr")
        return Fronts(Sparse(cliques.T.tocsr() @ cliques), nodes)

    @property
    def cliques(self) -> Ints:
        """A label for each observation, the same for those that are correlated."""
        together = np.arange(len(self.job.observations))
        for correlation in self.job.correlations:
            together[correlation.rows] = correlation.rows[0]
        return together[self.rows]

    def sight_range(self, coordinates: Floats) -> tuple[Floats, Floats]:
        """The shortest and the longest sight at each point; infinity and 0 for a point with none."""
        rows = np.flatnonzero(self.in_plan & ~self.observations.of(*COORDINATES))
        station, target, back = self.ends
        lengths, angles = sight_lengths(self.observations, coordinates)[rows], rows[back[rows] != NONE]
        arms = np.linalg.norm((coordinates[back[angles]] - coordinates[station[angles]])[:, :2], axis=1)
        lengths = np.concatenate([lengths, lengths, arms])
        points = np.concatenate([station[rows], target[rows], back[angles]])
        shortest, longest = np.full(self.count, np.inf), np.zeros(self.count)
        np.minimum.at(shortest, points, lengths)
        np.maximum.at(longest, points, lengths)
        return shortest, longest

    @property
    def ends(self) -> tuple[Ints, Ints, Ints]:
        """Station, target and back point of each observation."""
        return self.observations.station, self.observations.target, self.observations.back
