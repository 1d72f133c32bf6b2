"""Finds blunders and proposes exclusions. Nothing is excluded: the user decides.

Suspects are taken out one at a time, the best explanation first, until the rest passes. Several
blunders can mask each other, so a robust estimator then offers a rival set, and the smaller wins.
Last, each proposal is weighed again with all the others out, which gives its ties and its cause.
"""

import math
from dataclasses import dataclass

import numpy as np

from trigpoint.analysis.adjustment import adjust
from trigpoint.analysis.blunders.evidence import PRICE, Evidence, attempt, in_use
from trigpoint.analysis.blunders.proposals import Proposal, propose
from trigpoint.analysis.blunders.suspects import Suspect, without
from trigpoint.analysis.blunders.whole_job import whole_job_cause
from trigpoint.analysis.results import Adjustment
from trigpoint.engine.divergence import NoConvergence, robust_errors
from trigpoint.engine.solve import Progress
from trigpoint.model.faults import counted
from trigpoint.model.job import Job

MOST_PROPOSALS = 20
GROSS_RATIO = 10.0


@dataclass(frozen=True)
class BlunderSearch:
    proposals: tuple[Proposal, ...]
    hints: tuple[str, ...]
    """About the job as a whole, such as a wrong angle unit."""
    summary: str
    ratio_before: float | None
    ratio_after: float | None
    """The sigma ratio with every proposal accepted."""


def find_blunders(job: Job, progress: Progress | None = None) -> BlunderSearch:
    """Works on a job that does not converge, too. Any other fault in it raises `JobError`."""
    try:
        first: Adjustment | None = adjust(job)
    except NoConvergence:
        first = None
    before = first.sigma_ratio if first else None
    if first and before is None:
        return BlunderSearch((), (), "Nothing is checked by anything else, so no blunder can be found.", None, None)
    if (before is None or before > GROSS_RATIO) and (cause := whole_job_cause(job, before)):
        return BlunderSearch(
            (), (cause,), "One slip in the whole job explains the misfit. Mend it first.", before, None
        )

    evidence = Evidence(job)
    suspects, last = _one_by_one(evidence, [], first, progress)
    if len(suspects) > 1:
        suspects, last = min((suspects, last), _robustly(evidence, first), key=lambda found: _cost(found[1]))
    suspects, last = _only_the_needed(job, suspects, last)
    proposals = tuple(
        propose(evidence, suspect, [other for other in suspects if other != suspect], last) for suspect in suspects
    )
    hints = []
    if last is None:
        hints.append("The job still gives no result. Accept what is proposed to see why.")
    elif _too_rough(last):
        hints.append(
            f"What is left is {last.sigma_ratio:.1f} times rougher than its sigmas. They may be too small "
            "(see the variance components), the control may be strained, or more blunders remain."
        )
    after = last.sigma_ratio if last else None
    summary = f"{counted(len(proposals), 'exclusion')} proposed." if proposals else "No blunder stands out."
    if proposals and after is not None:
        summary += f" The sigma ratio would become {after:.2f}."
    return BlunderSearch(proposals, tuple(hints), summary, before, after)


Found = tuple[list[Suspect], Adjustment | None]


def _cost(adjustment: Adjustment | None) -> float:
    return adjustment.solution.square_sum - PRICE * adjustment.solution.degrees_of_freedom if adjustment else math.inf


def _too_rough(adjustment: Adjustment) -> bool:
    return adjustment.global_test is not None and (adjustment.sigma_ratio or 0) > adjustment.global_test.upper


def _one_by_one(
    evidence: Evidence, suspects: list[Suspect], last: Adjustment | None, progress: Progress | None = None
) -> Found:
    most = min(MOST_PROPOSALS, max(3, last.solution.degrees_of_freedom // 3)) if last else MOST_PROPOSALS // 2
    while len(suspects) < most and (last is None or last.reliability.suspect.any()):
        if last and last.solution.degrees_of_freedom > 100 and _too_rough(last):
            studentized = (
                np.nanmax(np.abs(last.reliability.standardized)) * last.precision.factor / (last.sigma_ratio or 1)
            )
            if studentized < last.reliability.critical:
                break
        if progress:
            progress("Looking for blunders", (len(suspects) + 1) / (most + 2))
        if not (trials := evidence.weigh(suspects, last)):
            break
        suspects = [*suspects, trials[0].suspect]
        last = attempt(without(evidence.job, suspects))
        if last is None and trials[0].square_sum < PRICE * max(trials[0].freedom, 1):
            break  # The rest fits, so whatever keeps it from a result is no blunder.
    return suspects, last


def _robustly(evidence: Evidence, first: Adjustment | None) -> Found:
    """Start from all that the robust estimator rejects."""
    network = first.solution.cofactors.network if first else in_use(evidence.job)
    errors = robust_errors(network)[1]
    worst = np.argsort(-errors)[:MOST_PROPOSALS]
    suspects = [Suspect((row,)) for row in network.rows[worst[errors[worst] > 4]].tolist()]
    return _one_by_one(evidence, suspects, attempt(without(evidence.job, suspects)))


def _only_the_needed(job: Job, suspects: list[Suspect], last: Adjustment | None) -> Found:
    """Put back each that does not stand out from the noise of the rest, the last found first."""
    for suspect in suspects[::-1] if last else ():
        others = [other for other in suspects if other != suspect]
        if last and (restored := attempt(without(job, others))):
            noise = (last.sigma_ratio or 1) if _too_rough(last) else 1.0
            added = restored.solution.square_sum - last.solution.square_sum
            if not restored.reliability.suspect.any() or added < (0.9 * restored.reliability.critical * noise) ** 2 * (
                len(suspects) > 1 or noise > 1
            ):
                suspects, last = others, restored
    return suspects, last
