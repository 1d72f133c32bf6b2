"""Linear tests: what each explanation would take from [pvv], without adjusting again.

With C its columns, the best amounts are −(Cᵀ P Qv P C)⁻¹ Cᵀ P v, and they take vᵀ P C times that from [pvv].
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from trigpoint.analysis.blunders.explanation import Explanation, Geometry
from trigpoint.analysis.blunders.names import TwoMarks, divisions
from trigpoint.analysis.blunders.slips import Curvature, height_slips, whole_job_slips
from trigpoint.analysis.blunders.suspects import Suspect, around, control_points, fixed_in_use, placeholders
from trigpoint.analysis.results import Adjustment
from trigpoint.engine.iteration import Fit
from trigpoint.engine.network import Network
from trigpoint.model.arrays import Floats, Ints
from trigpoint.model.job import NONE
from trigpoint.model.kinds import ANGULAR, LENGTHS, RAISED

UNSEEN = 1e-8
"""A change of the observations of which the residuals show less than this share is not checked."""
SETTLED = 0.01
"""A gain in [pvv] below this is a change of a tenth of a standard deviation."""
BATCH = 4_000_000
"""Numbers to hold at once, in the columns that share one solve."""
LINEAR = 40.0
"""Up to this w a blunder does not bend the network enough to mislead the linear tests."""
BENDING = 1e-3
"""Nor does one that is below this share of its sight: the square of that is lost in the noise."""


@dataclass(frozen=True)
class Trial:
    """The fit that is left when an explanation is accepted."""

    explanation: Explanation
    square_sum: float
    spent: int
    """The degrees of freedom that it uses up."""
    price: float
    spread: float = math.nan
    """The standard deviation of its amount, a priori."""


class Tests:
    """The amounts of the `earlier` explanations are taken to be estimated again with each that is tested."""

    def __init__(self, network: Network, fit: Fit, earlier: Sequence[Explanation] = ()) -> None:
        self.fit, self.earlier = fit, [each for each in earlier if each.estimated]
        self.geometry = Geometry(network, network.coordinates(fit.values), network.evaluate(fit.values)[1])
        self.pulls = fit.weights.matrix @ fit.residuals
        self.square_sum = fit.square_sum

    @classmethod
    def on(cls, adjustment: Adjustment, earlier: Sequence[Explanation] = ()) -> "Tests":
        return cls(adjustment.solution.cofactors.network, adjustment.solution.cofactors.fit, earlier)

    def of(self, explanations: Sequence[Explanation]) -> list[Trial]:
        """A trial for each that the observations can see, with its amount estimated."""
        found: list[Trial] = []
        size = max(1, BATCH // (4 * len(self.pulls)))
        for start in range(0, len(explanations), size):
            found += self._batch(explanations[start : start + size])
        return found

    def together(self, slips: Sequence[Explanation]) -> dict[Explanation, float]:
        """The best change in the amount of each of these, all at once; nothing where they are settled already."""
        left, lengths = self._visible(np.hstack([each.columns(self.geometry) for each in slips]))
        pulls = left.T @ self.pulls
        changes = -np.linalg.pinv(left.T @ (self.fit.weights.matrix @ left), UNSEEN, hermitian=True) @ pulls
        return dict(zip(slips, (changes / lengths).tolist(), strict=True)) if -changes @ pulls > SETTLED else {}

    def _visible(self, columns: Floats) -> tuple[Floats, Floats]:
        """The part of each column that the unknowns cannot take up, as a share of its length; and that length."""
        fit = self.fit
        weighted = fit.weights.matrix @ columns
        lengths = np.sqrt(np.maximum((columns * weighted).sum(axis=0), 1e-300))
        return (columns - fit.design @ fit.factor.solve(fit.design.T @ weighted)) / lengths, lengths

    def _batch(self, explanations: Sequence[Explanation]) -> Iterator[Trial]:
        job = self.geometry.network.job
        blocks = [each.columns(self.geometry) for each in explanations]
        left, lengths = self._visible(np.hstack(blocks))
        if self.earlier:
            taken = self._visible(np.hstack([each.columns(self.geometry) for each in self.earlier]))[0]
            heavy = self.fit.weights.matrix @ taken
            left -= taken @ (np.linalg.pinv(taken.T @ heavy, UNSEEN, hermitian=True) @ (heavy.T @ left))
        weighted = self.fit.weights.matrix @ left
        ends = np.cumsum([block.shape[1] for block in blocks]).tolist()
        for each, start, end in zip(explanations, [0, *ends], ends, strict=False):
            sizes, axes = np.linalg.eigh(left[:, start:end].T @ weighted[:, start:end])
            if not (seen := sizes > UNSEEN).any():
                continue
            pulls = axes.T @ (left[:, start:end].T @ self.pulls)
            length, spread = float(lengths[start]), math.nan
            drop, spent = float(np.sum(pulls[seen] ** 2 / sizes[seen])), int(seen.sum())
            if isinstance(each, Curvature):
                drop, spent = -length * float(2 * pulls[0] + length * sizes[0]), 0
            elif isinstance(each, TwoMarks):
                each = each.sized(
                    float(np.linalg.norm(axes[:, seen] @ (pulls / sizes.clip(UNSEEN))[seen] / lengths[start:end]))
                )
            elif each.estimated:
                each, spread = each.sized(-float(pulls[0] / sizes[0]) / length), float(sizes[0] ** -0.5) / length
            yield Trial(each, max(self.square_sum - drop, 0.0), spent, each.price(job, spent), spread)


def contest(
    adjustment: Adjustment, earlier: Sequence[Explanation] = (), *, singles: bool = True, width: int = 12
) -> list[Trial]:
    """Every explanation that the residuals point to, tested. `width` is about how many of each sort are tried."""
    tests, reliability = Tests.on(adjustment, earlier), adjustment.reliability
    network, job = tests.geometry.network, adjustment.job
    sizes = np.nan_to_num(np.abs(reliability.error / reliability.detectable))
    raised = np.where(job.observations.of(*RAISED), sizes, 0.0)
    checked = network.used & ~reliability.unchecked
    candidates = [
        *whole_job_slips(network),
        *height_slips(network, largest(raised, 0.3, width)),
        *placeholders(network),
    ]
    if not singles:
        return tests.of(candidates)
    for point in _troubled(network, sizes, width // 3):
        candidates += divisions(tests.geometry, point, tests.pulls, checked)
    trials, tested = [], adjustment.solution.cofactors.leverage.tested
    for suspect in around(network, largest(sizes, 0.5, 5 * width)):
        if len(suspect.rows) > 1:
            candidates.append(suspect)
        else:
            at = np.searchsorted(network.rows, suspect.rows[0])
            left = max(tests.square_sum - float(tests.pulls[at] ** 2 / tested[at]), 0.0)
            trials.append(Trial(suspect, left, 1, suspect.price(job, 1)))
    return trials + tests.of(list(dict.fromkeys([*candidates, *nearby_control(network, sizes, width)])))


def largest(sizes: Floats, share: float, most: int) -> Ints:
    """The places of the largest, down to this share of the first."""
    # Equals keep their order, which rounding must not decide: a file and its job text would name different suspects.
    order = np.argsort(-(sizes / (sizes.max() or 1)).astype(np.float32), kind="stable")[:most]
    return np.asarray(order[sizes[order] > share * sizes.max()])


def nearby_control(network: Network, sizes: Floats, most: int = 10) -> list[Suspect]:
    """The control points whose own observations fit worst."""
    worst = np.zeros(network.count + 1)
    for end in network.ends:
        np.maximum.at(worst, end, sizes[network.rows])
    points = np.flatnonzero(fixed_in_use(network).any(axis=1))
    return control_points(network, points[np.argsort(-worst[points], kind="stable")[:most]])


def _troubled(network: Network, sizes: Floats, most: int) -> list[int]:
    """The points whose observations hold most of the misfit."""
    sums = np.zeros(network.count)
    for end in network.ends:
        np.add.at(sums, end[end != NONE], sizes[network.rows][end != NONE] ** 2)
    return list(largest(sums, 0.3, most).tolist())


def is_gross(adjustment: Adjustment) -> bool:
    """Whether the misfit may have bent the network, so that the linear tests cannot be trusted."""
    solution, reliability = adjustment.solution, adjustment.reliability
    each = solution.job.observations
    sizes = np.nan_to_num(np.abs(reliability.standardized * adjustment.precision.factor))
    angles, lengths = each.of(*ANGULAR), each.of(*LENGTHS)
    errors = np.nan_to_num(np.abs(reliability.error))[(sizes > LINEAR) & (angles | lengths)]
    reach = np.where(lengths, np.abs(each.value), 1.0)[(sizes > LINEAR) & (angles | lengths)]
    # An error in any other kind bends the sights around it, if there are any.
    others = (sizes > LINEAR) & ~angles & ~lengths & (np.abs(reliability.error) > 0.1)
    return bool((errors > BENDING * reach).any() or (others.any() and (solution.used & (angles | lengths)).any()))
