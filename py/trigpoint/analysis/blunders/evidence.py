"""Weighs the suspects of one job against each other, by how well the rest fits without each."""

from dataclasses import dataclass, replace

import numpy as np

from trigpoint.analysis.adjustment import adjust
from trigpoint.analysis.blunders.suspects import Suspect, around, control_points, without
from trigpoint.analysis.results import Adjustment
from trigpoint.engine.ambiguity import settle_guesses
from trigpoint.engine.divergence import robust_errors, rough_start
from trigpoint.engine.iteration import iterate
from trigpoint.engine.network import Network
from trigpoint.engine.weights import weigh
from trigpoint.model.arrays import Floats, Ints
from trigpoint.model.faults import JobError
from trigpoint.model.job import Job
from trigpoint.model.kinds import ANGULAR, LENGTHS

PRICE = 10.0
"""What [pvv] must fall by for each further degree of freedom given up: about the square of w's critical value."""
TIE = 6.0
"""An explanation whose [pvv] is within this of the best is more than a twentieth as likely."""
LINEAR = 40.0
"""Up to this w a blunder does not bend the network enough to mislead the linear tests."""
TRY_EVERY_ONE = 300
"""Observations up to which each can be left out in turn, where nothing else explains a gross misfit."""


@dataclass(frozen=True)
class Trial:
    """The fit that is left without a suspect."""

    suspect: Suspect
    square_sum: float
    freedom: int

    @property
    def cost(self) -> float:
        # Control is blamed only where it is the clearly better explanation.
        return self.square_sum - PRICE * self.freedom + (2.0 if self.suspect.point is not None else 0.0)


def attempt(job: Job) -> Adjustment | None:
    try:
        return adjust(job)
    except JobError:
        return None


class Evidence:
    """Remembers each weighing, for the search and the proposals ask for the same ones."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._weighed: dict[frozenset[Suspect], list[Trial]] = {}

    def weigh(self, out: list[Suspect], adjustment: Adjustment | None) -> list[Trial]:
        """The best explanation of the misfit that is left without these, then those that tie with it."""
        if (key := frozenset(out)) not in self._weighed:
            self._weighed[key] = _weigh(without(self.job, out), adjustment)
        return self._weighed[key]


def _weigh(job: Job, adjustment: Adjustment | None) -> list[Trial]:
    network = adjustment.solution.cofactors.network if adjustment else in_use(job)
    trials: list[Trial] = []
    gross = True
    if adjustment:
        sizes = np.nan_to_num(np.abs(adjustment.reliability.error / adjustment.reliability.detectable))
        suspects = around(network, _largest(sizes, 0.5, 60))
        trials = sorted(
            (_predicted(adjustment, each) for each in (*suspects, *_nearby(network, sizes))),
            key=lambda trial: trial.cost,
        )
        worst = np.nanmax(np.abs(adjustment.reliability.standardized * adjustment.precision.factor))
        gross = bool(worst > LINEAR and network.observations.of(*ANGULAR, *LENGTHS).any())
    if gross:
        trials = _by_trial(job, network, [trial.suspect for trial in trials[:8]])
    if not trials:
        return []
    best, *others = sorted(trials, key=lambda trial: trial.cost)
    rows = set(best.suspect.rows)

    def tied(other: Trial) -> bool:
        if other.suspect.point is not None:
            return other.square_sum < best.square_sum + TIE
        return other.cost < best.cost + TIE and not rows.intersection(other.suspect.rows)

    return [best, *(other for other in others if tied(other) and (len(other.suspect.rows) <= len(rows) or not rows))]


def _largest(sizes: Floats, share: float, most: int) -> Ints:
    order = np.argsort(-sizes, kind="stable")[:most]
    return np.asarray(order[sizes[order] > share * sizes[order[0]]])


def _nearby(network: Network, sizes: Floats, most: int = 12) -> list[Suspect]:
    """The control points whose own observations fit worst."""
    worst = np.zeros(network.count + 1)
    for end in network.ends:
        np.maximum.at(worst, end, sizes[network.rows])
    return sorted(control_points(network), key=lambda suspect: -worst[suspect.point])[:most]


def _predicted(adjustment: Adjustment, suspect: Suspect) -> Trial:
    """The linear test of an error in several observations at once, or in a fixed point."""
    solution = adjustment.solution
    network, fit = solution.cofactors.network, solution.cofactors.fit
    weighted = fit.weights.matrix @ fit.residuals
    places = np.searchsorted(network.rows, suspect.rows)
    if len(places) == 1:
        drop = weighted[places[0]] ** 2 / solution.cofactors.leverage.tested[places[0]]
        return Trial(suspect, solution.square_sum - drop, solution.degrees_of_freedom - 1)
    changes = np.zeros((len(network.rows), len(places) or len(suspect.axes)))
    if suspect.point is None:
        changes[places, np.arange(len(places))] = 1
    else:
        linear = network.evaluate(fit.values)[1]
        for end, partials in zip(network.ends, (linear.station, linear.target, linear.back), strict=True):
            changes += partials[:, suspect.axes] * (end == suspect.point)[:, None]
    changes /= np.sqrt(np.maximum((changes * (fit.weights.matrix @ changes)).sum(axis=0), 1e-300))
    sizes, axes = np.linalg.eigh(changes.T @ solution.cofactors.tested_with(changes))
    seen = sizes > 1e-8
    drop = float(np.sum((axes.T @ (changes.T @ weighted))[seen] ** 2 / sizes[seen]))
    return Trial(suspect, solution.square_sum - drop, solution.degrees_of_freedom - max(int(seen.sum()), 1))


def _by_trial(job: Job, network: Network, likely: list[Suspect]) -> list[Trial]:
    """Adjust afresh without each suspect: a gross blunder spoils the starting values and the linear tests alike."""
    errors = np.zeros(len(job.observations))
    errors[network.rows] = robust_errors(network)[1]
    outlying = _largest(errors + 1e-9, 0.01, 4)
    tried: dict[Suspect, Trial] = {}

    def run(suspects: list[Suspect]) -> list[Trial]:
        for suspect in suspects:
            if suspect not in tried:
                tried[suspect] = _tried_without(job, suspect)
        return sorted(tried.values(), key=lambda trial: trial.cost)

    trials = run([*around(network, outlying), *likely, *_nearby(network, errors, 4)])
    # In a weak network, such as a traverse, the robust fit may have kept the blunder and thrown out the rest.
    freedom = trials[0].freedom
    isolated = freedom > 10 and (errors > LINEAR).sum() < freedom / 4
    if not isolated and len(network.rows) <= TRY_EVERY_ONE:
        strong = freedom > max(30, len(network.rows) / 2)
        rows = _largest(errors + 1e-9, 0, 16) if strong else network.rows
        trials = run([*(Suspect((row,)) for row in rows.tolist()), *_nearby(network, errors)])
        trials = run(around(network, [row for trial in trials[:3] for row in trial.suspect.rows]))
    return trials


def _tried_without(job: Job, suspect: Suspect) -> Trial:
    job = without(job, [suspect])
    if suspect.point is not None:
        # Its coordinates may be too wrong even to start from.
        given = job.points.given.copy()
        given[suspect.point, suspect.axes] = np.nan
        job = replace(job, points=replace(job.points, given=given))
    return Trial(suspect, *quick_fit(job))


def quick_fit(job: Job) -> tuple[float, int]:
    """[pvv] and roughly the degrees of freedom, without diagnosis: a job free of gross blunders needs few steps."""
    network = in_use(job)
    if not len(network.rows):
        return 0.0, 0
    start = rough_start(network)
    coordinates = (
        settle_guesses(network, start, most=6)[0] if (start.guessed & network.free).any() else start.coordinates
    )
    fit = iterate(network, network.parameters(coordinates), weigh(job, network.rows, coordinates), most=8)
    return fit.square_sum, len(network.rows) - len(network.unknowns)


def in_use(job: Job) -> Network:
    """The network of all that is measured and not excluded."""
    used = job.observations.usable
    return Network(job, used, scaled=job.settings.scale_unknown)
