"""New benchmarks tied to control that keeps its published heights: with its errors ignored, and with them counted."""

import math
from dataclasses import dataclass

import numpy as np

from trigpoint.analysis.adjustment import adjust
from trigpoint.analysis.results import Adjustment
from trigpoint.engine.cholesky import Factor
from trigpoint.engine.fronts import Fronts, Sparse
from trigpoint.methods.control.levelling import (
    benchmarks_of,
    keeping,
    levelling_findings,
    levelling_of,
    lines_of,
    weights_of,
    with_heights,
)
from trigpoint.model.arrays import Floats, Ints
from trigpoint.model.faults import Fault, JobError, finding
from trigpoint.model.job import Job, Role
from trigpoint.model.kinds import Kind

NEGLIGIBLE = 1 / 3
"""The usual principle: an error a third of another adds 5 % to it, and may be ignored."""


@dataclass(frozen=True, eq=False)
class Estimate:
    """Of the new benchmarks."""

    heights: Floats
    prior_sigmas: Floats
    sigma_ratio: float | None
    a_priori: bool

    @property
    def sigmas(self) -> Floats:
        return self.prior_sigmas * (1.0 if self.a_priori or self.sigma_ratio is None else self.sigma_ratio)


@dataclass(frozen=True, eq=False)
class Densification:
    job: Job
    control: Ints
    published: Floats
    control_covariance: Floats
    benchmarks: Ints
    classical: Estimate
    """The control taken as exact."""
    corrected: Estimate
    """The same heights, with the accuracy that they really have."""
    rigorous: Estimate
    degrees_of_freedom: int
    trace: float
    """tr(P Qv), which the corrective formula divides by in place of the degrees of freedom."""
    findings: tuple[Fault, ...]

    @property
    def differences(self) -> Floats:
        return self.rigorous.heights - self.classical.heights

    @property
    def heights_matter(self) -> bool:
        return bool((np.abs(self.differences) > NEGLIGIBLE * self.rigorous.prior_sigmas).any())

    @property
    def understatement(self) -> Floats:
        """The true standard deviation of each classical height over the one that ignores the control."""
        return self.corrected.prior_sigmas / self.classical.prior_sigmas

    @property
    def precision_matters(self) -> bool:
        """Whether the control shows in the heights' standard deviations, or in the residuals that scale them."""
        inflation = self.trace / self.degrees_of_freedom if self.degrees_of_freedom else 1.0
        return bool(max(self.understatement.max() ** 2, inflation) > 1 + NEGLIGIBLE**2)


def control_rows(job: Job) -> Ints:
    """The observed heights of levelled benchmarks that are not fixed: the control that has errors."""
    observations = job.observations
    loose = np.isin(observations.station, benchmarks_of(job)) & (
        job.points.roles[observations.station, 2] != Role.FIXED
    )
    return np.flatnonzero(observations.of(Kind.HEIGHT) & ~observations.excluded & loose)


def densify(job: Job) -> Densification:
    levelling = levelling_of(job)
    rows = control_rows(levelling)
    control, published = levelling.observations.station[rows], levelling.observations.value[rows]
    benchmarks = np.setdiff1d(benchmarks_of(levelling), control)
    benchmarks = benchmarks[levelling.points.roles[benchmarks, 2] != Role.FIXED]
    _refuse_unsuitable(levelling, rows, benchmarks)
    rigorous = adjust(with_heights(levelling, control, Role.HELD, published))
    levelled = keeping(levelling, levelling.observations.of(Kind.LEVEL))
    classical = adjust(with_heights(levelled, control, Role.FIXED, published))
    if classical.solution.datum.defects or np.isnan(classical.solution.coordinates[benchmarks, 2]).any():
        raise JobError(finding("benchmarks-not-tied"))

    covariance = weights_of(levelling, rows).covariance.toarray()
    lines = lines_of(levelled)
    new, given = lines.design[:, benchmarks], lines.design[:, control]
    coupling = (new.T @ lines.weights @ given).toarray()
    # How far each classical height follows each published one, and what of the control is left in the residuals.
    normal = Sparse(new.T @ lines.weights @ new)
    following = -Factor(Fronts(normal, np.arange(len(benchmarks))), normal).solve(coupling)
    strain = (given.T @ lines.weights @ given).toarray() + coupling.T @ following
    freedom = classical.solution.degrees_of_freedom
    trace = freedom + float((strain * covariance).sum())

    def estimate(adjustment: Adjustment) -> Estimate:
        heights, sigmas = adjustment.solution.coordinates[benchmarks, 2], adjustment.precision.sigmas[benchmarks, 2]
        return Estimate(heights, sigmas, adjustment.sigma_ratio, job.settings.a_priori)

    plain = estimate(classical)
    sigmas = np.sqrt(plain.prior_sigmas**2 + (following @ covariance * following).sum(axis=1))
    ratio = math.sqrt(classical.solution.square_sum / trace) if freedom else None
    corrected = Estimate(plain.heights, sigmas, ratio, job.settings.a_priori)
    return Densification(
        levelling,
        control,
        published,
        covariance,
        benchmarks,
        plain,
        corrected,
        estimate(rigorous),
        freedom,
        trace,
        levelling_findings(rigorous),
    )


def _refuse_unsuitable(levelling: Job, rows: Ints, benchmarks: Ints) -> None:
    observations = levelling.observations
    if not len(rows):
        raise JobError(finding("control-without-errors"))
    points, counts = np.unique(observations.station[rows], return_counts=True)
    if (twice := points[counts > 1]).size:
        raise JobError(levelling.point_fault(twice, "control-height-repeated"))
    if not len(benchmarks):
        raise JobError(finding("no-new-benchmark"))
    for block in levelling.correlations:
        if len(np.unique(observations.kind[block.rows])) > 1:
            raise JobError(levelling.fault(int(block.rows[0]), "levelling-correlated-with-control"))
