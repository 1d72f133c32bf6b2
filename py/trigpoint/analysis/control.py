"""Checks the control as surveyors are taught to: adjust the observations free, and fit the result onto the control."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np

from trigpoint.analysis.assessment import assess, restarted
from trigpoint.analysis.blunders.linear import is_gross
from trigpoint.analysis.blunders.sigmas import BEYOND_CHANCE
from trigpoint.analysis.distributions import chi_square_tail
from trigpoint.analysis.matching import HeightMatch, PlanMatch, Rules, match_in_height, match_in_plan
from trigpoint.analysis.results import Adjustment
from trigpoint.engine.graphs import grouped
from trigpoint.engine.network import involved
from trigpoint.engine.parts import control
from trigpoint.engine.solution import Solution
from trigpoint.model.arrays import Flags, Floats, Ints
from trigpoint.model.faults import JobError
from trigpoint.model.job import Job, Role
from trigpoint.model.kinds import COORDINATES

Party = Literal["none", "observations", "control", "both", "either"]

LEAST_VARIANCE = 1e-10
"""Square metres, for a point that the datum alone holds along some axis."""
SURE = 0.999
"""The confidence for singling a point out. The fit ignores how the points' errors go together, so it is high."""
SCALE_PRICE = 8.0
"""What a scale must take from the misfit before points are judged with it."""
MOST_PARTS = 50
"""Separate networks in one job that are each fitted; the largest come first."""


@dataclass(frozen=True, eq=False)
class PlanFit:
    """One connected network on its control. Misfits are the control minus the free network."""

    points: Ints
    shown: PlanMatch
    """Rigid, unless the observations have no scale."""
    scaled: PlanMatch
    """On the same points, with a scale."""
    has_scale: bool
    has_north: bool
    """Whether the observations themselves give the network a size, and a bearing."""


@dataclass(frozen=True, eq=False)
class HeightFit:
    points: Ints
    shown: HeightMatch


@dataclass(frozen=True, eq=False)
class ControlCheck:
    ratio: float | None
    """The sigma ratio of the free adjustment; None where that checks nothing."""
    freedom: int
    suspects: int
    agree: bool
    """The observations pass by themselves."""
    strain: float
    """What the control adds to [pvv]."""
    constraints: int
    """And to the degrees of freedom."""
    strained: bool
    at_fault: Party
    plan: tuple[PlanFit, ...]
    heights: tuple[HeightFit, ...]
    unplaced: Ints
    """Control points that the observations alone do not place."""


_checked: "WeakKeyDictionary[Solution, ControlCheck | None]" = WeakKeyDictionary()


def surplus_control(adjustment: Adjustment) -> bool:
    """Whether there are two or more points of control in plan or in height, so that it could disagree."""
    known = np.isfinite(_control_of(adjustment))
    return not adjustment.solution.planned and bool(known[:, :2].all(axis=1).sum() > 1 or known[:, 2].sum() > 1)


def check_control(adjustment: Adjustment) -> ControlCheck | None:
    """None where there is no control to spare, or the observations give no network without it."""
    if adjustment.solution not in _checked:
        _checked[adjustment.solution] = _check(adjustment) if surplus_control(adjustment) else None
    return _checked[adjustment.solution]


def released(job: Job, known: Floats, rows: Flags) -> Job:
    """The job with this control as no more than its datum, and without these rows, which observe it."""
    present = np.isfinite(known)
    roles = np.where(present, Role.DATUM, np.where(job.points.roles == Role.DATUM, Role.FREE, job.points.roles))
    points = replace(job.points, roles=roles, given=np.where(present, known, job.points.given))
    return replace(job.excluding(rows), points=points)


def _control_of(adjustment: Adjustment) -> Floats:
    """The known coordinates of those points that the other observations involve."""
    network = adjustment.solution.cofactors.network
    others = network.observations.take(~network.observations.of(*COORDINATES))
    return np.where(involved(others, network.count), control(network), np.nan)


def _check(adjustment: Adjustment) -> ControlCheck | None:
    solution, known = adjustment.solution, _control_of(adjustment)
    settled = not is_gross(adjustment)
    job = restarted(adjustment) if settled else solution.job
    try:
        free = assess(released(job, known, job.observations.of(*COORDINATES) | ~solution.used), settled=settled)
    except JobError:
        return None
    own, test = free.solution, free.global_test
    rough = test is not None and (free.sigma_ratio or 0) > test.upper
    noise = (free.sigma_ratio or 1) ** 2 if rough else 1.0
    strain, constraints = (
        max(solution.square_sum - own.square_sum, 0.0),
        solution.degrees_of_freedom - own.degrees_of_freedom,
    )
    if constraints < 1:
        return None
    suspects = int(free.reliability.suspect.sum())
    chance = chi_square_tail(strain / noise, constraints) if strain > 0 else 1.0
    agree, fails = not rough and not suspects, adjustment.misfits
    # Where the observations pass alone and fail with the control, it takes less to say that this is the reason.
    strained = chance < BEYOND_CHANCE or (fails and agree and chance < 1 - job.settings.confidence)
    at_fault: Party = "none"
    if strained and agree:
        at_fault = "either" if _could_be_an_observation(adjustment, free, strain) else "control"
    elif strained or fails:
        at_fault = "both" if strained and not suspects else "observations"
    rules = Rules(SURE, reject=strained and not suspects)
    sigmas = job.observations.coordinates(len(job.points), solution.sigmas, solution.used)
    variances = noise * _variances(free) + np.nan_to_num(sigmas) ** 2 + LEAST_VARIANCE
    placed = np.isfinite(known) & np.isfinite(own.coordinates) & own.adjusted
    return ControlCheck(
        ratio=free.sigma_ratio,
        freedom=own.degrees_of_freedom,
        suspects=suspects,
        agree=agree,
        strain=strain,
        constraints=constraints,
        strained=strained,
        at_fault=at_fault,
        plan=tuple(_plan_fits(free, known, placed, variances, rules)),
        heights=tuple(_height_fits(free, known, placed, variances, rules)),
        unplaced=np.flatnonzero((np.isfinite(known) & ~placed).any(axis=1)),
    )


def _variances(free: Adjustment) -> Floats:
    points = np.arange(free.solution.coordinates.size).reshape(-1, 3)
    return np.maximum(np.diagonal(free.solution.cofactors.near(points), axis1=1, axis2=2), 0)


def _could_be_an_observation(adjustment: Adjustment, free: Adjustment, strain: float) -> bool:
    """Whether one that nothing but the control checks, as in a traverse, would explain the strain as well."""
    tied = adjustment.reliability
    squares = np.nan_to_num(tied.standardized * adjustment.precision.factor) ** 2
    hidden = ~(np.abs(tied.error) > free.reliability.detectable) & ~adjustment.job.observations.of(*COORDINATES)
    # A gross blunder bends the network, and then its test shows only most of what it adds.
    return bool((hidden & (squares > min(strain - 6, (0.5 if is_gross(adjustment) else 1) * strain))).any())


def _parts(labels: Ints, placed: Flags) -> list[Ints]:
    points = np.flatnonzero(placed)
    parts = [points[each] for each in grouped(labels[points]) if len(each) > 1]
    return sorted(parts, key=len, reverse=True)[:MOST_PARTS]


def _plan_fits(free: Adjustment, known: Floats, placed: Flags, variances: Floats, rules: Rules) -> Iterator[PlanFit]:
    defects = free.solution.datum.defects
    has_scale, has_north = "scale" not in defects, "rotation" not in defects
    for points in _parts(free.solution.cofactors.defect.parts.plan, placed[:, 0] & placed[:, 1]):
        source, target = free.solution.coordinates[points, :2], known[points, :2]
        # The datum has taken its share of each variance already, and the fit would take it again.
        own = variances[points, :2].max(axis=1) / max(1 - 1.5 / len(points), 0.25)
        rigid, similar = (match_in_plan(source, target, own, rules, scaled=scaled) for scaled in (False, True))
        costs = [each.square_sum + each.critical * (~each.kept).sum() for each in (rigid, similar)]
        kept = similar.kept if not has_scale or costs[1] + SCALE_PRICE < costs[0] else rigid.kept
        rigid, similar = (
            match_in_plan(source, target, own, replace(rules, kept=kept), scaled=scaled) for scaled in (False, True)
        )
        if math.isfinite(similar.similarity.scale):
            yield PlanFit(points, rigid if has_scale else similar, similar, has_scale, has_north)


def _height_fits(
    free: Adjustment, known: Floats, placed: Flags, variances: Floats, rules: Rules
) -> Iterator[HeightFit]:
    for points in _parts(free.solution.cofactors.defect.parts.height, placed[:, 2]):
        own = variances[points, 2] / (1 - 1 / len(points))
        yield HeightFit(points, match_in_height(free.solution.coordinates[points, 2], known[points, 2], own, rules))
