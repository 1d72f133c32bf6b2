"""From a job to a solution: take out what cannot be adjusted, one kind of trouble at a time, and adjust the rest."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from trigpoint.engine.ambiguity import settle_guesses
from trigpoint.engine.assembly import assemble
from trigpoint.engine.datum import Defect
from trigpoint.engine.datum_words import describe_datum
from trigpoint.engine.divergence import NoConvergence
from trigpoint.engine.iteration import Fit, first_step, iterate
from trigpoint.engine.looseness import Looseness, loose_groups, loose_points, shaken
from trigpoint.engine.network import Network, fixed_coordinates
from trigpoint.engine.omissions import Omissions
from trigpoint.engine.parts import adrift, find_parts
from trigpoint.engine.planning import as_if_measured, is_planned
from trigpoint.engine.screening import COINCIDENT_ADVICE, coincident, screen
from trigpoint.engine.solution import NothingAdjusted, Solution
from trigpoint.engine.spelling import misspellings
from trigpoint.engine.start import Start
from trigpoint.engine.weakness import on_danger_circle, weak_points
from trigpoint.engine.weights import assumptions, weigh
from trigpoint.model.arrays import Flags, Floats, any_in_row
from trigpoint.model.faults import Fault, JobError
from trigpoint.model.job import Job
from trigpoint.model.kinds import Kind

Progress = Callable[[str, float], None]

HEALTHY_PIVOT = 1e-6
"""With no pivot below this, the network is surely rigid and needs no closer look."""
GROSS = 50.0
"""A residual of this many sigmas at a weak point blames a blunder, not the geometry."""


class _Changed(Exception):
    """Something was taken out, so the work starts again on what is left."""


def solve(job: Job, progress: Progress | None = None) -> Solution:
    """Adjust a job, or as much of it as can be. Raises `JobError` where nothing can."""
    screen(job)
    planned = is_planned(job)
    solver = _Solver(as_if_measured(job) if planned else job, progress or (lambda stage, fraction: None))
    while True:
        try:
            solution = solver.run()
        except _Changed:
            continue
        except FloatingPointError:
            raise JobError("The numbers overflow. Check the sizes of the sigmas and of the scale factors.") from None
        return replace(solution, job=job, planned=True, residuals=solution.residuals * np.nan) if planned else solution


class _Solver:
    def __init__(self, job: Job, progress: Progress) -> None:
        self.job, self.progress = job, progress
        self.scaled = job.settings.scale_unknown
        self.warnings: list[Fault] = []
        self._judged: tuple[Floats, Looseness | None] | None = None
        self.omit = Omissions(job)
        self.omit.unmeasured()

    def run(self) -> Solution:
        self._connect()
        self.progress("Finding starting coordinates", 0.1)
        start = self._start()
        fit, defect = self._fit(start)
        if self._may_be_a_false_minimum(fit):
            fit, defect = self._better_from_control(fit, defect)
        self._check(start, fit, defect)
        self.warnings += start.doubts()
        self.progress("Computing precision", 0.7)
        return self._solution(fit, defect)

    def _connect(self) -> None:
        """Set up the network of what is still in, less any parts that are adrift."""
        self.omit.lone_directions()
        if not self.omit.used.any():
            nowhere = np.zeros(len(self.job.points), dtype=bool)
            raise NothingAdjusted(self.omit.found, self._misspellings(nowhere, free=True))
        self.network = network = Network(self.job, self.omit.used, scaled=self.scaled)
        self.parts = parts = find_parts(network)
        in_plan, in_height = adrift(network, parts)
        spatial = network.observations.station[network.observations.of(Kind.SLOPE, Kind.ZENITH)]
        self.hidden = in_height & np.isin(parts.height, parts.height[spatial])
        if in_plan.any() or (in_height & ~self.hidden).any():
            self.omit.unconnected(parts, in_plan, in_height & ~self.hidden)
            raise _Changed

    def _start(self) -> Start:
        network = self.network
        together = coincident(network.observations, self.job.points.given)
        start = Start(network, self.parts, trusted=not together.any())
        self._refuse_coincident(together & network.observations.touching(any_in_row(start.guessed)))
        return start

    def _refuse_coincident(self, flags: Flags) -> None:
        if len(rows := self.network.rows[flags]):
            raise JobError(self.job.fault(row, f"The {self.job.describe(row)} {COINCIDENT_ADVICE}") for row in rows)

    def _fit(self, start: Start) -> tuple[Fit, Defect]:
        network = self.network
        values = network.parameters(start.coordinates)
        weights = weigh(self.job, network.rows, start.coordinates)
        defect = Defect(network, self.parts, values, self.hidden)
        self.progress("Adjusting", 0.2)
        step = first_step(network, values, weights, defect)
        if step.factor.least_pivot < HEALTHY_PIVOT:
            self._take_out_loose(shaken(network, values), defect, start.coordinates)
        placed = ~any_in_row(start.guessed)
        for point, tangent in (dangers := on_danger_circle(network, start.coordinates, weights.sigmas, placed)).items():
            self.omit.danger_circle(point, tangent, start.coordinates)
        if dangers:
            raise _Changed
        if not placed.all():
            values = self._settled(start)
            defect = Defect(network, self.parts, values, self.hidden)
            step = first_step(network, values, weights, defect)
        fit = iterate(network, values, weights, defect, step)
        for _ in range(3):
            # Centring errors and the like depend on sight lengths, which a poor start gets wrong.
            weights = weigh(self.job, network.rows, network.coordinates(fit.values))
            if not fit.converged or np.allclose(weights.sigmas, fit.weights.sigmas, rtol=1e-5, atol=0):
                break
            again = iterate(network, fit.values, weights, defect)
            fit = replace(again, iterations=fit.iterations + again.iterations)
        return fit, defect

    def _take_out_loose(self, values: Floats, defect: Defect, places: Floats) -> None:
        if loose := loose_points(self.network, values):
            # The motions are drawn at the points' own places, not at the shaken ones.
            drawn = loose_points(self.network, self.network.parameters(places)) or loose
            moving = loose.shifts.any(axis=(1, 2), keepdims=True)
            alike = drawn.shifts.any(axis=1).sum(axis=1) == loose.shifts.any(axis=1).sum(axis=1)
            self.omit.too_few(np.where(moving & alike[:, None, None], drawn.shifts, loose.shifts), places)
        elif not (loose := loose_groups(self.network, values, defect)):
            return
        elif loose.scale:
            self.scaled = False
            advice = "That takes distances between at least two control points."
            self.warnings.append(Fault(f"The unknown scale cannot be determined, so it is held at 1. {advice}"))
        else:
            self.omit.swinging(self.network, loose.shifts, places)
        raise _Changed

    def _settled(self, start: Start) -> Floats:
        """Parameters to start from, where some had to be guessed."""
        network = self.network
        coordinates, ambiguities = settle_guesses(network, start)
        values = network.parameters(coordinates)
        if not ambiguities:
            return values
        if weak := weak_points(network, values, weigh(self.job, network.rows, coordinates).sigmas):
            self.omit.weak(weak.shifts, coordinates)
        else:
            for ambiguity in ambiguities:
                self.omit.ambiguous(ambiguity)
        raise _Changed

    def _weak(self, fit: Fit) -> Looseness | None:
        if self.network.free[:, :2].sum() == 4 == self.network.involved[:, :2].sum():
            return None  # A single line with no control: that its ends can swing is only its datum.
        if self._judged is None or self._judged[0] is not fit.values:
            self._judged = fit.values, weak_points(self.network, fit.values, fit.weights.sigmas)
        return self._judged[1]

    def _may_be_a_false_minimum(self, fit: Fit) -> bool:
        """Whether it is worth starting again without the user's rough coordinates."""
        network = self.network
        if not (network.free & np.isfinite(self.job.points.given))[:, :2].any():
            return False
        worst = np.abs(fit.residuals / fit.weights.sigmas).max()
        return not fit.converged or worst > 2 + np.log(len(network.rows)) / 3 or self._weak(fit) is not None

    def _better_from_control(self, fit: Fit, defect: Defect) -> tuple[Fit, Defect]:
        network = self.network
        start = Start(network, self.parts, trusted=False)
        sound = fit.converged and not self._weak(fit)
        if sound and not start.guessed.any():
            ended = network.coordinates(fit.values)
            gaps = np.linalg.norm((start.coordinates - ended)[:, :2], axis=1)
            if not (gaps > network.sight_range(ended)[0] / 1000).any():
                return fit, defect
        before = self.omit.used, len(self.omit.found)
        try:
            other, other_defect = self._fit(start)
        except _Changed:
            if not sound:
                raise
            self.omit.used, self.omit.found = before[0], self.omit.found[: before[1]]
            return fit, defect
        better = other.square_sum < fit.square_sum * 0.999 - 1 or (not sound and other.square_sum < fit.square_sum + 10)
        return (other, other_defect) if other.converged and (better or not fit.converged) else (fit, defect)

    def _check(self, start: Start, fit: Fit, defect: Defect) -> None:
        """Let nothing through but a converged solution in which every point has a place."""
        network = self.network
        coordinates, errors = network.coordinates(fit.values), np.abs(fit.residuals / fit.weights.sigmas)
        weak, together = self._weak(fit), coincident(network.observations, coordinates)
        if errors.max() < GROSS:
            self._refuse_coincident(together)
        if weak and errors[network.observations.touching(any_in_row(weak.shifts))].max() < GROSS:
            self.omit.weak(weak.shifts, coordinates if fit.converged else start.coordinates)
            raise _Changed
        if fit.factor.least_pivot < HEALTHY_PIVOT and errors.max() < GROSS:
            self._take_out_loose(fit.values, defect, coordinates)
        if weak or together.any() or not fit.converged:
            raise NoConvergence(network)
        if fit.factor.least_pivot < 1e-13:
            raise JobError(
                "The sigmas differ too widely to compute with: the smallest are under a millionth of the others. "
                "Raise the smallest, or fix the points that they were meant to hold."
            )

    def _misspellings(self, solved: Flags, *, free: bool) -> list[Fault]:
        troubled = np.zeros(len(solved), dtype=bool)
        for omission in self.omit.found:
            troubled[omission.points] = True
        return misspellings(self.job, troubled, any_in_row(fixed_coordinates(self.job)) & ~solved, free=free)

    def _solution(self, fit: Fit, defect: Defect) -> Solution:
        job, solved = self.job, any_in_row(self.network.involved)
        datum, datum_warnings = describe_datum(defect, fit.values)
        if self.hidden.any():
            self.omit.floating(np.flatnonzero(self.hidden))
        self.omit.unobserved(~solved & ~any_in_row(fixed_coordinates(job)))
        warnings = (
            *job.warnings,
            *(omission.reason for omission in self.omit.found),
            *self._misspellings(solved, free=bool(defect.names)),
            *datum_warnings,
            *self.warnings,
            *assumptions(job, self.network.used),
        )
        return assemble(fit, defect, self.hidden, datum, tuple(self.omit.found), warnings)
