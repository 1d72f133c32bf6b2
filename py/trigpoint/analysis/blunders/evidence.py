"""Weighs the explanations of one job against each other, by how well the rest fits with each undone."""

import math
from collections.abc import Sequence
from functools import cached_property

from trigpoint.analysis.assessment import assess, restarted
from trigpoint.analysis.blunders.explanation import Explanation, without
from trigpoint.analysis.blunders.linear import Trial, contest, is_gross
from trigpoint.analysis.blunders.names import TwoMarks
from trigpoint.analysis.blunders.sigmas import too_rough
from trigpoint.analysis.blunders.slips import Curvature, Height, Refraction
from trigpoint.analysis.blunders.suspects import Suspect
from trigpoint.analysis.blunders.trials import Trials, in_use, rough_freedom
from trigpoint.analysis.quantiles import risk_of_each, student
from trigpoint.analysis.results import Adjustment
from trigpoint.model.faults import JobError
from trigpoint.model.job import Job

TIE = 6.0
"""An explanation whose [pvv] is within this of the best is more than a twentieth as likely."""
MOST_LIKELY = 8
"""Of the linear tests' best, to be tried afresh where the misfit is gross."""


def attempt(job: Job) -> Adjustment | None:
    try:
        return assess(job)
    except JobError:
        return None


def noise_of(square_sum: float, freedom: int) -> float:
    """The variance of unit weight by which to judge: 1, unless the fit shows that to be too small."""
    return square_sum / freedom if too_rough(square_sum, freedom, 0.025) else 1.0


def stands_out(adjustment: Adjustment, square_sum: float, spent: int) -> bool:
    """Whether an explanation that leaves this [pvv] takes more than noise of that size would give to any."""
    solution = adjustment.solution
    if (freedom := solution.degrees_of_freedom - spent) < 1 or not too_rough(square_sum, freedom, 0.025):
        return True
    critical = student(risk_of_each(0.02, int(solution.used.sum())), freedom) ** 2
    return (solution.square_sum - square_sum) * freedom > square_sum * critical * (1 + (max(spent, 1) - 1) / 3)


def ranked(trials: Sequence[Trial], freedom: int, out: Sequence[Explanation] = ()) -> list[Trial]:
    """The best first, and after it only those that fit as well and are not far less likely. `out` is undone already."""
    trials = [each for each in trials if math.isfinite(each.square_sum) and all(map(each.explanation.may_follow, out))]
    if not trials:
        return []
    closest = min(trials, key=lambda trial: trial.square_sum + trial.price)
    noise = noise_of(closest.square_sum, freedom - closest.spent)
    best, *others = sorted(trials, key=lambda trial: round(trial.square_sum / noise + trial.price, 4))
    first, left = best.explanation, freedom - best.spent
    if left >= 5 and 0 < best.square_sum < left / 16:
        # Observations far better than their sigmas tell more apart. Twice their own noise leaves a margin.
        noise = max(4 * best.square_sum / left, 0.01)

    def tied(trial: Trial) -> bool:
        other, worse = trial.explanation, (trial.square_sum - best.square_sum) / noise
        if isinstance(other, Suspect) and other.point is not None:
            same = isinstance(first, Suspect) and first.point == other.point
            if same or len(other.axes) < 3:
                return worse < TIE and not (same and set(other.axes) & set(getattr(first, "axes", ())))
        if isinstance(first, Suspect) and first.rows:
            # A part of it, or more than it, is no other explanation.
            if isinstance(other, TwoMarks) or (isinstance(other, Suspect) and set(first.rows) & set(other.rows)):
                return False
            if isinstance(other, Suspect) and len(other.rows) > len(first.rows):
                return False
        if {type(first), type(other)} == {Curvature, Refraction}:
            return False  # The one is a case of the other.
        if _one_sight(first, other) or _one_sight(other, first):
            return False
        if isinstance(first, TwoMarks) and isinstance(other, TwoMarks) and first.point == other.point:
            return False
        dearer = trial.price - best.price
        return worse + dearer < TIE or (worse < TIE and dearer < TIE and trial.spent <= best.spent)

    return [best, *filter(tied, others)]


def _one_sight(height: Explanation, suspect: Explanation) -> bool:
    """Whether the two say the same of one pointing."""
    if not (isinstance(height, Height) and isinstance(suspect, Suspect)):
        return False
    return not height.of_instrument and len(height.rows) == 2 and not set(height.rows).isdisjoint(suspect.rows)


class Evidence:
    """Remembers each weighing, for the search and the proposals ask for the same ones."""

    def __init__(self, job: Job, first: Adjustment | None) -> None:
        self.job, self.first = job, first
        self._weighed: dict[frozenset[Explanation], list[Trial]] = {}

    def adjusted(self, out: Sequence[Explanation]) -> Adjustment | None:
        return attempt(without(self._warm, out)) if out else self.first

    @cached_property
    def _warm(self) -> Job:
        """The job with its first result as the start, which spares finding again what must be left out."""
        return self.job if not self.first or is_gross(self.first) else restarted(self.first)

    def remember(self, out: Sequence[Explanation], trials: list[Trial]) -> None:
        self._weighed[frozenset(out)] = trials

    def weigh(self, out: Sequence[Explanation], adjustment: Adjustment | None) -> list[Trial]:
        """The best explanation of the misfit that is left without these, then those that tie with it."""
        if (key := frozenset(out)) not in self._weighed:
            self._weighed[key] = _weigh(without(self.job, out), adjustment, out)
        return self._weighed[key]


def _weigh(job: Job, adjustment: Adjustment | None, out: Sequence[Explanation]) -> list[Trial]:
    if adjustment is None:
        network = in_use(job)
        return ranked(Trials(network).of_all([]), rough_freedom(network), out)
    trials = contest(adjustment, out)
    if is_gross(adjustment):
        likely = sorted(trials, key=lambda trial: trial.square_sum + trial.price)[:MOST_LIKELY]
        trials = Trials(in_use(job)).of_all([trial.explanation for trial in likely])
    return ranked(trials, adjustment.solution.degrees_of_freedom, out)
