"""Data snooping and Baarda's reliability, in the forms that hold for correlated observations too."""

import numpy as np

from trigpoint.analysis.quantiles import detectable_shift, normal, risk_of_each, tau
from trigpoint.analysis.results import Reliability
from trigpoint.engine.solution import Solution
from trigpoint.model.arrays import Floats

UNCHECKED = 1e-3
"""With less redundancy than this, only a blunder of over a hundred sigmas could show."""
EXACT_FIT = 1e-4
"""Below this sigma ratio the residuals are rounding error, and dividing by it would magnify them."""


def reliability_of(solution: Solution, sigma_ratio: float | None, factor: float) -> Reliability:
    """w = −(Pv)ᵢ / √(P Qv P)ᵢᵢ, and the error of observation i alone is −(Pv)ᵢ / (P Qv P)ᵢᵢ."""
    settings, fit, leverage = solution.job.settings, solution.cofactors.fit, solution.cofactors.leverage

    def by_row(values: Floats) -> Floats:
        full = np.full(len(solution.used), np.nan)
        full[solution.used] = values
        return full

    checked = leverage.tested * fit.weights.sigmas**2 > UNCHECKED
    checked &= solution.degrees_of_freedom > 0
    spread = np.sqrt(np.where(checked, leverage.tested, np.nan))
    w = by_row(fit.weights.matrix @ solution.residuals[solution.used] / spread)
    risk = risk_of_each(1 - settings.confidence, int(checked.sum()))
    by_tau = settings.tau_test and sigma_ratio is not None
    exact = sigma_ratio is None or sigma_ratio < EXACT_FIT
    statistic = (w * 0 if exact else w / (sigma_ratio or 1)) if by_tau else w
    critical = tau(risk, solution.degrees_of_freedom) if by_tau else normal(risk)
    detectable = by_row(detectable_shift(risk) / spread)
    # Only correlation can put a redundancy number outside [0, 1]; otherwise that is rounding.
    alone = np.diff(fit.weights.matrix.indptr) == 1
    redundancy = np.where(
        alone | (solution.degrees_of_freedom == 0), np.clip(leverage.redundancy, 0, 1), leverage.redundancy
    )
    return Reliability(
        redundancy=by_row(redundancy * (np.abs(redundancy) > 1e-9)),
        unchecked=by_row(checked.astype(float)) == 0,
        standardized=w * 0 if factor < EXACT_FIT else w / factor,
        test="τ" if by_tau else "w",
        statistic=statistic,
        critical=critical,
        suspect=np.abs(statistic) > critical * (1 + 1e-6),
        error=-w / by_row(spread),
        detectable=detectable,
        effect=detectable * by_row(leverage.influence),
    )
