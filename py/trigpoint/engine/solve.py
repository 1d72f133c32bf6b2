"""From a job to a solution: take out what cannot be adjusted, one kind of trouble at a time, and adjust the rest."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from trigpoint.engine.ambiguity import Ambiguity, chosen_by_chance, settle_guesses
from trigpoint.engine.assembly import assemble
from trigpoint.engine.datum import Defect
from trigpoint.engine.datum_words import describe_datum
from trigpoint.engine.divergence import NoConvergence
from trigpoint.engine.frame import solved_in_frame
from trigpoint.engine.iteration import Fit, first_step, iterate, relaxed
from trigpoint.engine.looseness import Looseness, loose_groups, loose_points, shaken
from trigpoint.engine.network import Network, fixed_coordinates
from trigpoint.engine.omissions import Omissions
from trigpoint.engine.parts import Parts, adrift, find_parts, single_lines
from trigpoint.engine.planning import as_if_measured, is_planned
from trigpoint.engine.remarks import misspelt, remarks
from trigpoint.engine.screening import coincident, refusal, screen
from trigpoint.engine.slopes import Reduction, reduced_slopes
from trigpoint.engine.solution import NothingAdjusted, Solution
from trigpoint.engine.spelling import misspellings
from trigpoint.engine.start import Start
from trigpoint.engine.strays import set_aside, strays, without
from trigpoint.engine.uniqueness import is_only_minimum
from trigpoint.engine.weakness import never_meeting, on_danger_circle, weak_points
from trigpoint.engine.weights import assumptions, weigh
from trigpoint.model.arrays import Flags, Floats, any_in_row
from trigpoint.model.faults import Edit, Fault, JobError, finding, remedy
from trigpoint.model.job import Job
from trigpoint.model.wording import phrase

Progress = Callable[[str, float], None]

HEALTHY_PIVOT = 1e-6
"""With no pivot below this, the network is surely rigid and needs no closer look."""
LEAST_PIVOT = 1e-13
"""A pivot is a ratio of weights. Below this, fewer than three of a double's sixteen digits are left in it."""
ORDINARY_SPREAD = 1e5
"""Of the sigmas, in metres and radians: from a taped decimetre to a fifth of a second."""
GROSS = 50.0
"""A residual of this many sigmas at a weak point blames a blunder, not the geometry."""
MOST_PEELS = 6
"""Each loose point taken out can loosen the next. After this many rounds, the rest of the chain goes as one."""
MOST_REFRESHES = 3
"""Of the weights. They depend on the coordinates so weakly that each round gains several digits."""
UPRIGHT = 0.02
"""A motion that moves a point in plan by under this share of its rise is one of height alone."""


@dataclass(eq=False)
class _Obstacle(Exception):
    """Something cannot be adjusted. Nothing changes until `remove` is called, so a mere trial may ignore it."""

    remove: Callable[[], None]


@dataclass(frozen=True, eq=False)
class _Trial:
    """An adjustment from one start."""

    start: Start
    fit: Fit
    defect: Defect
    weak: Looseness | None

    @property
    def errors(self) -> Floats:
        """The sizes of the residuals, in sigmas."""
        return np.asarray(np.abs(self.fit.residuals / self.fit.weights.sigmas))

    @property
    def sound(self) -> bool:
        return self.fit.converged and not self.weak


def solve(job: Job, progress: Progress | None = None, *, settled: bool = False) -> Solution:
    """Adjust a job, or as much of it as can be. Raises `JobError` where nothing can.

    `settled` says that its rough coordinates are a solution's, so that no other minimum need be sought.
    """
    return solved_in_frame(job, partial(_solve, progress=progress, settled=settled))


def _solve(job: Job, progress: Progress | None, settled: bool) -> Solution:
    screen(job)
    planned = is_planned(job)
    solver = _Solver(as_if_measured(job) if planned else job, progress or (lambda stage, fraction: None), settled)
    while True:
        try:
            solution = solver.run()
        except _Obstacle as obstacle:
            obstacle.remove()
            continue
        except FloatingPointError:
            raise JobError(finding("numbers-overflow")) from None
        residuals = solution.residuals * np.nan if planned else solution.residuals
        return replace(solution, job=job, planned=planned, residuals=residuals)


class _Solver:
    """`job` is the user's, less what has been set aside and with what has been reduced. Its rows keep their numbers."""

    def __init__(self, job: Job, progress: Progress, settled: bool) -> None:
        self.stated, self.progress, self.settled = job, progress, settled
        self.scaled = job.settings.scale_unknown
        self.findings: list[Fault] = []
        self.reductions: list[Reduction] = []
        self.peeled = 0
        self.outset: Parts | None = None
        self.strays = np.zeros((len(job.points), 3), dtype=bool)
        self.undecided = np.zeros(len(job.points), dtype=bool)
        """The points whose heights have a mirror solution, though their places in plan have none."""
        self.omit = Omissions(job)
        self.omit.unmeasured()
        self.omit.plumb_zeniths()

    @property
    def job(self) -> Job:
        return self.omit.job

    def run(self) -> Solution:
        self._connect()
        self.progress(phrase("stage-starting"), 0.1)
        trial = self._trial(self._start())
        if self._may_be_a_false_minimum(trial):
            trial = self._better_from_control(trial)
        self._check(trial)
        self.progress(phrase("stage-precision"), 0.7)
        return self._solution(trial)

    def _connect(self) -> None:
        """Set up the network of what is still in, less any parts that are adrift."""
        omit = self.omit
        omit.lone_directions()
        if not omit.used.any():
            control = any_in_row(fixed_coordinates(self.job))
            raise NothingAdjusted(omit.found, misspellings(self.job, omit.troubled, control, None, free=True))
        network = Network(
            self.job, omit.used.copy(), scaled=self.scaled, height_only=omit.height_only if self.outset else None
        )
        omit.height_only[network.rows] = network.height_only
        self.network, self.parts = network, (parts := find_parts(network))
        self.outset = self.outset or parts
        in_plan, in_height = adrift(network, parts, self.outset)
        self.hidden = in_height & np.isin(parts.height, parts.height[network.observations.station[network.spatial]])
        if in_plan.any() or (in_height & ~self.hidden).any():
            raise _Obstacle(partial(omit.unconnected, parts, in_plan, in_height & ~self.hidden))

    def _start(self) -> Start:
        network = self.network
        # Rough coordinates that put two joined points at one place are placeholders, and so may the others be.
        together = coincident(network.observations, self.job.points.given)
        start = Start(network, self.parts, trusted=not together.any())
        self._refuse_coincident(together & network.observations.touching(any_in_row(start.guessed)))
        return start

    def _refuse_coincident(self, flags: Flags) -> None:
        if len(rows := self.network.rows[flags]):
            raise JobError(refusal(self.job, row, "points-coincide") for row in rows)

    def _trial(self, start: Start) -> _Trial:
        network = self.network
        values = network.parameters(start.coordinates)
        weights = weigh(self.job, network.rows, start.coordinates)
        defect = Defect(network, self.parts, values, self.hidden)
        self.progress(phrase("stage-adjusting"), 0.2)
        if not defect.names and not start.guessed.any():
            values = relaxed(network, values, weights)
        step = first_step(network, values, weights, defect)
        if step.factor.least_pivot < HEALTHY_PIVOT:
            self._stop_if_loose(shaken(network, values), defect, start.coordinates, start.guessed)
        placed = ~any_in_row(start.guessed)
        if dangers := on_danger_circle(network, start.coordinates, weights.sigmas, placed & ~network.marks):
            raise _Obstacle(partial(self.omit.danger_circle, dangers, start.coordinates))
        if not placed.all():
            values = self._from_guesses(start)
            defect = Defect(network, self.parts, values, self.hidden)
            step = first_step(network, values, weights, defect)
        fit = iterate(network, values, weights, defect, step)
        for _ in range(MOST_REFRESHES):
            # Centring errors and the like depend on sight lengths, which a poor start gets wrong.
            weights = weigh(self.job, network.rows, network.coordinates(fit.values))
            if not fit.converged or np.allclose(weights.sigmas, fit.weights.sigmas, rtol=1e-5, atol=0):
                break
            again = iterate(network, fit.values, weights, defect)
            fit = replace(again, start=fit.start, iterations=fit.iterations + again.iterations)
        weak = weak_points(network, fit.values, fit.weights.sigmas)
        return _Trial(start, fit, defect, weak and weak.but_for(single_lines(network, self.parts)))

    def _stop_if_loose(self, values: Floats, defect: Defect, places: Floats, guessed: Flags) -> None:
        network = self.network
        loose = loose_points(network, values) if self.peeled < MOST_PEELS else None
        if loose := loose and loose.but_for(single_lines(network, self.parts)):
            # The motions are drawn at the points' own places, not at the shaken ones.
            drawn = loose_points(network, network.parameters(places)) or loose
            moving = loose.shifts.any(axis=(1, 2), keepdims=True)
            alike = drawn.shifts.any(axis=1).sum(axis=1) == loose.shifts.any(axis=1).sum(axis=1)
            shifts = np.where(moving & alike[:, None, None], drawn.shifts, loose.shifts)
            self._stop_to_reduce(any_in_row(loose.shifts[:, 2]), places, guessed)
            raise _Obstacle(partial(self._peel, shifts, places))
        if not (loose := loose_groups(network, values, defect)):
            return
        if loose.scale or loose.prisms:
            raise _Obstacle(self._hold_scale if loose.scale else partial(self._hold_prisms, loose.prisms))
        self._stop_to_reduce(any_in_row(loose.shifts[:, 2]), places, guessed)
        raise _Obstacle(partial(self.omit.swinging, network, loose.shifts, places))

    def _stop_to_reduce(self, heightless: Flags, places: Floats, guessed: Flags, *, level: bool = False) -> None:
        """Before points go for want of heights, try their slope distances as horizontal ones.

        With `level`, the heights in `places` are too weak to report, but good enough for that.
        """
        if not heightless.any():
            return
        given = np.where(self.job.points.given[:, 2] == 0, np.nan, self.job.points.given[:, 2])
        # A height that was carried from the control will do for the other end, and a guess or a zero will not.
        carried = np.where(heightless | guessed[:, 2] | self.hidden, np.nan, places[:, 2])
        heights = places[:, 2] if level else np.where(np.isnan(carried), given, carried)
        code = "slopes-too-level" if level else "slope-reduced-by-given-height"
        job, reductions = reduced_slopes(self.job, self.omit.used, heightless, places, heights, code)
        if reductions:
            raise _Obstacle(partial(self._change, job, *reductions))

    def _change(self, job: Job, *reductions: Reduction) -> None:
        self.omit.job = job
        self.reductions += reductions

    def _peel(self, shifts: Floats, places: Floats) -> None:
        self.peeled += 1
        self.omit.too_few(shifts, places)

    def _hold_scale(self) -> None:
        self.scaled = False
        hold = remedy("hold-scale", Edit("unset", ("scale unknown",)))
        self.findings.append(finding("scale-undetermined", remedies=[hold]))

    def _hold_prisms(self, groups: tuple[int, ...]) -> None:
        """One at a time, since the others may be determined once it is."""
        held = list(self.job.groups)
        held[groups[0]] = group = replace(held[groups[0]], prism_unknown=False)
        row = self.network.rows[self.network.observations.group == groups[0]][0]
        said = self.job.fault(row, "prism-undetermined", points=(), size=self.job.settings.units.size_text(group.prism))
        self.findings.append(said)
        self._change(replace(self.job, groups=tuple(held)))

    def _from_guesses(self, start: Start) -> Floats:
        """Parameters to start from, where some had to be guessed."""
        network = self.network
        coordinates, ambiguities = settle_guesses(network, start)
        values = network.parameters(coordinates)
        if not ambiguities:
            return values
        # Along a weak line every attempt stops somewhere else, which is no choice between answers.
        weak = weak_points(network, values, weigh(self.job, network.rows, coordinates).sigmas)
        if weak := weak and weak.but_for(single_lines(network, self.parts)):
            self._stop_for_weakness(weak, values, coordinates)
        heightless = np.zeros(network.count, dtype=bool)
        for each in ambiguities:
            heightless[each.points] = each.differences[:, 2]
        self._stop_to_reduce(heightless, coordinates, start.guessed)
        raise _Obstacle(partial(self._leave_undecided, ambiguities, coordinates))

    def _leave_undecided(self, ambiguities: list[Ambiguity], places: Floats) -> None:
        """Where the answers differ in height alone, either serves the plan: one is taken, and its heights withheld."""
        given = self.job.points.given.copy()
        for each in ambiguities:
            in_height = not each.differences[:, :2].any() and not self.undecided[each.points].any()
            self.omit.ambiguous(each, keeping_rows=in_height)
            if in_height:
                self.undecided[each.points], given[each.points, 2] = True, places[each.points, 2]
        self._change(replace(self.job, points=replace(self.job.points, given=given)))

    def _stop_for_weakness(self, weak: Looseness, values: Floats, places: Floats) -> None:
        sizes = np.abs(weak.shifts).max(axis=2)
        self._stop_to_reduce(sizes[:, 2] > UPRIGHT, places, sizes > 0)
        upright = sizes[:, :2].max(axis=1) < UPRIGHT * sizes[:, 2]
        self._stop_to_reduce(upright, self.network.coordinates(values), sizes > 0, level=True)
        raise _Obstacle(partial(self.omit.weak, weak.shifts, places))

    def _may_be_a_false_minimum(self, trial: _Trial) -> bool:
        """Whether it is worth starting again without the user's rough coordinates."""
        network = self.network
        rough = network.free & np.isfinite(self.job.points.given)
        # Levelling is linear, so rough heights can mislead only slope distances and zenith angles.
        if not (rough if network.spatial.any() else rough[:, :2]).any():
            return False
        # The largest of n sound errors is about √(2 ln n). This line stays 0.5 to 1 above that from ten
        # observations to a hundred thousand, so that a sound job is seldom started twice.
        misfits = trial.errors.max() > 2 + np.log(len(network.rows)) / 3
        return not trial.sound or (misfits and not self.settled and not is_only_minimum(network, trial.fit))

    def _better_from_control(self, trial: _Trial) -> _Trial:
        network, fit = self.network, trial.fit
        start = Start(network, self.parts, trusted=False)
        if trial.sound and not start.guessed.any():
            ended = network.coordinates(fit.values)
            gaps = np.linalg.norm((start.coordinates - ended)[:, :2], axis=1)
            # From within a thousandth of each shortest sight, the iteration would only end at the same place.
            if not (gaps > network.sight_range(ended)[0] / 1000).any():
                return trial
        try:
            other = self._trial(start)
        except _Obstacle:
            if trial.sound:
                return trial
            raise
        # A sound answer yields only to one better by more than unfinished iterations (a thousandth) and by more
        # than one observation's worth, or else the user's rough coordinates could not choose between mirror
        # solutions. An unsound one yields to any that fits about as well.
        better = other.fit.square_sum < (fit.square_sum * 0.999 - 1 if trial.sound else fit.square_sum + 10)
        return other if other.fit.converged and (better or not fit.converged) else trial

    def _check(self, trial: _Trial) -> None:
        """Let nothing through but a converged solution in which every point has a place."""
        network, fit, weak, errors = self.network, trial.fit, trial.weak, trial.errors
        coordinates = network.coordinates(fit.values)
        together = coincident(network.observations, coordinates)
        if errors.max() < GROSS:
            self._refuse_coincident(together)
        flagged = any_in_row(weak.shifts) if weak else np.zeros(network.count, dtype=bool)
        if not trial.sound and (gaps := never_meeting(network, fit.values, fit.weights.sigmas, flagged)):
            raise _Obstacle(partial(self.omit.never_meeting, gaps))
        if weak and errors[network.observations.touching(flagged)].max() < GROSS:
            self._stop_for_weakness(weak, fit.values, coordinates if fit.converged else trial.start.coordinates)
        if fit.factor.least_pivot < HEALTHY_PIVOT and errors.max() < GROSS:
            self._stop_if_loose(fit.values, trial.defect, coordinates, trial.start.guessed)
        if weak or together.any() or not fit.converged:
            raise NoConvergence(network)
        if fit.factor.least_pivot < LEAST_PIVOT:
            # A gross blunder can squeeze the network until a pivot is lost, with sigmas that are much alike.
            if errors.max() >= GROSS and fit.weights.sigmas.max() < ORDINARY_SPREAD * fit.weights.sigmas.min():
                raise NoConvergence(network)
            raise JobError(finding("sigmas-too-diverse"))
        if (flags := strays(trial.defect, coordinates, sound=errors.max() < GROSS)).any():
            raise _Obstacle(partial(self._set_aside, flags))

    def _set_aside(self, flags: Flags) -> None:
        self.strays |= flags
        self._change(without(self.job, flags))

    def _solution(self, trial: _Trial) -> Solution:
        fit, defect, network, omit = trial.fit, trial.defect, self.network, self.omit
        datum, datum_findings = describe_datum(defect, fit.values)
        if self.hidden.any():
            omit.floating(np.flatnonzero(self.hidden))
        if network.marks.any():
            omit.reference_marks(np.flatnonzero(network.marks))
        omit.unobserved(~any_in_row(network.involved | fixed_coordinates(self.job)))
        findings = (
            *self.job.findings,
            *(omission.reason for omission in omit.found),
            *misspelt(fit, defect, omit),
            *datum_findings,
            *set_aside(self.stated, self.strays & network.involved, network.coordinates(fit.values)),
            *self.findings,
            *(said for each in self.reductions for said in each.findings(self.job, network.involved[:, 0])),
            *trial.start.doubts(fits=trial.errors.max() < GROSS),
            *chosen_by_chance(network, self.parts, fit.values),
            *remarks(fit, defect, self.hidden, omit),
            *assumptions(self.stated, network.used),
        )
        return assemble(fit, defect, self.hidden | self.undecided, datum, tuple(omit.found), findings)
