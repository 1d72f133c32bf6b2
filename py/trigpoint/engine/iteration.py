"""Gauss-Newton iteration, with steps shortened until they improve the fit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from trigpoint.engine.cholesky import Factor
from trigpoint.engine.datum import Defect
from trigpoint.engine.equations import Linear
from trigpoint.engine.fronts import Sparse
from trigpoint.engine.network import Network
from trigpoint.engine.weights import Weights
from trigpoint.model.arrays import Floats

MOST_ITERATIONS = 45
"""A sound start takes under ten. A third of these go to turning a free network onto its given coordinates."""
SETTLED = 1e-6
"""Metres. Convergence is quadratic, so a step this small, and still shrinking, leaves nothing to find."""
IMMATERIAL = 0.01
"""In a long, slack chain the steps shrink slowly. A last one of this share of its own standard deviation will do."""
DAMPING = 1e-10
"""Keeps a trial solvable whatever its datum, and slows only motions that the observations hardly see."""
UNCHANGED = 2e-6
"""A factor is kept while no partial has changed by more than this share of its row. Standard deviations change
by as much, or by fifty times as much where lines of position cut at 1°, which is 0.01 %."""
PATIENCE = 4
"""Iterations after which steps that still shrink by a steady ratio are extrapolated."""
MOST_SWEEPS = 120
SWEPT = 2e-6
"""The mean square of what each unknown, moved alone, would still gain in [pvv]. Grids get there in 90 sweeps."""
DEAR_FACTOR = 400
"""Operations for each entry of the normal matrix, above which a factor costs more than all the sweeps."""

Watcher = Callable[[Floats, Floats, Sparse, Floats], None]
"""Is shown the parameters, residuals and design matrix of each iteration, and the step that they give."""


@dataclass(eq=False)
class Step:
    """The network linearised at one place."""

    residuals: Floats
    design: Sparse
    factor: Factor

    def spend(self) -> tuple[Floats, Sparse, Factor]:
        """Hand over its parts, so that a caller who still holds it does not keep a large factor in memory."""
        parts = self.residuals, self.design, self.factor
        del self.design, self.factor
        return parts


@dataclass(frozen=True, eq=False)
class Fit:
    """Where an iteration ended. The design matrix and factor belong together, and to a place very near that."""

    start: Floats
    values: Floats
    residuals: Floats
    weights: Weights
    design: Sparse
    factor: Factor
    iterations: int
    converged: bool
    creep: float
    """The size of the last step, where that was still large enough to show in coordinates; otherwise 0."""

    @property
    def square_sum(self) -> float:
        return _square_sum(self.weights.matrix, self.residuals)


def _square_sum(weights: Sparse, residuals: Floats) -> float:
    return max(float(residuals @ (weights @ residuals)), 0.0)


def normal_matrix(design: Sparse, weights: Sparse) -> Sparse:
    """AᵀPA."""
    return Sparse(design.T.tocsr() @ (weights @ design))


def first_step(network: Network, values: Floats, weights: Weights, defect: Defect | None) -> Step:
    """The linearised network at the start, whose factor shows whether it is rigid."""
    residuals, linear = network.evaluate(values)
    design = network.design(linear, values)
    _renew(defect, values, linear)
    del linear  # memory peaks while the factor is made
    return Step(residuals, design, _factor(network, design, weights, defect))


def _renew(defect: Defect | None, values: Floats, linear: Linear) -> None:
    if defect and defect.names:
        defect.basis = defect.basis_at(values, linear)


def _factor(network: Network, design: Sparse, weights: Weights, defect: Defect | None) -> Factor:
    return Factor(network.tree, normal_matrix(design, weights.matrix), defect.holds() if defect else DAMPING)


def relaxed(network: Network, values: Floats, weights: Weights) -> Floats:
    """A better start, by conjugate gradients, where that is likely to spare a factor. The network must have no defect.

    Errors between neighbours go in a few sweeps, and only those change the partials. So the first factor can be
    kept to the end, as `iterate` checks, and mends the smooth errors that remain.
    """
    if not network.in_plan.any() or network.tree.operations < DEAR_FACTOR * network.tree.pattern.nnz:
        return values
    residuals, linear = network.evaluate(values)
    design = network.design(linear, values)
    normal, left = normal_matrix(design, weights.matrix), -(design.T @ (weights.matrix @ residuals))
    if not np.isfinite(normal.data).all():
        return values
    diagonal = normal.diagonal()
    alone = 1 / np.where(diagonal > 0, diagonal, np.inf)
    step, direction, before = np.zeros(len(left)), np.zeros(len(left)), 1.0
    for _ in range(MOST_SWEEPS):
        singly = alone * left
        if not (gain := float(left.dot(singly))) > SWEPT * len(left):
            break
        direction = singly + gain / before * direction
        pushed = normal @ direction
        if not (stiffness := float(direction.dot(pushed))) > 0:
            break
        step += gain / stiffness * direction
        left -= gain / stiffness * pushed
        before = gain
    # From further off than a sight's hundredth, the equations are too curved for so rough a step.
    change = network.spread(step)
    moves = np.abs(network.coordinates(change)).max(axis=1)
    return values + change if (moves <= network.sight_range(network.coordinates(values))[0] / 100).all() else values


def iterate(
    network: Network,
    values: Floats,
    weights: Weights,
    defect: Defect | None = None,
    first: Step | None = None,
    most: int | None = None,
    watch: Watcher | None = None,
) -> Fit:
    """Adjust from these parameters. Without a defect to hold, the steps are damped instead."""
    residuals, design, factor = (first or first_step(network, values, weights, defect)).spend()
    start, factored, most = values, design, most or MOST_ITERATIONS
    previous, last_step = 0.0, np.zeros(0)
    for iteration in range(1, most + 1):
        step = -factor.solve(design.T @ (weights.matrix @ residuals))
        pull = np.zeros_like(step)
        if defect and defect.names:
            step -= defect.fitted(defect.dual(), step)
            # Given coordinates that are nothing like the network could pull it round for ever.
            if iteration <= MOST_ITERATIONS // 3:
                pull = defect.towards_given(values + network.spread(step))
        if watch:
            watch(values, residuals, design, step + pull)
        size = float(np.abs(network.coordinates(network.spread(step + pull))).max(initial=0))
        # Slow convergence leaves more to find than the last step, so it must go further down.
        converged = size < SETTLED / 10 or (size < 20 * SETTLED and size < previous / 100)
        stretch = _steady_sum(last_step, step) if iteration > PATIENCE and not converged else 1.0
        values, residuals, linear = _advance(network, values, step, residuals, weights.matrix, size, stretch)
        if pull.any():
            values = values + network.spread(pull)
            residuals, linear = network.evaluate(values)
        if converged or iteration == most:
            break
        previous, last_step, design = size, step, network.design(linear, values)
        if outdated := watch or _changed(factored, design, linear):
            _renew(defect, values, linear)
        del linear
        if outdated:
            del factor
            factored = design
            factor = _factor(network, design, weights, defect)
    creep = 0.0 if converged or size < 10 * SETTLED else size
    converged = not creep or _square_sum(weights.matrix, design @ step) < IMMATERIAL**2
    return Fit(start, values, residuals, weights, factored, factor, iteration, converged, creep)


def _changed(factored: Sparse, design: Sparse, linear: Linear) -> bool:
    change = design.data - factored.data
    return not (np.abs(change, out=change) <= np.repeat(UNCHANGED * linear.per_metre(), np.diff(design.indptr))).all()


def _steady_sum(previous: Floats, step: Floats) -> float:
    """How many times this step all the rest add up to, if they keep its direction and its ratio to the last (Aitken).

    Gauss-Newton leaves out the curvature of the equations. In a chain hundreds of kilometres long that is as
    stiff as the observations themselves, and each step goes only half the way.
    """
    product, before, now = float(previous @ step), float(previous @ previous), float(step @ step)
    parallel = product**2 > 0.99 * before * now
    return 1 / (1 - product / before) if parallel and product < 0.9 * before else 1.0


def _advance(
    network: Network,
    values: Floats,
    step: Floats,
    residuals: Floats,
    weights: Sparse,
    size: float,
    stretch: float = 1.0,
) -> tuple[Floats, Floats, Linear]:
    """Take the step, or as much of it as lowers [pvv]. Rounding hides what a very small one does.

    The step times `stretch` is tried first.
    """
    before = _square_sum(weights, residuals)
    change = network.spread(step)
    if size > 1:
        # Nearly parallel lines ask for a step to the horizon. Levelling is linear, and may go as far as it likes.
        plan = network.coordinates(values)[network.involved[:, 0], :2]
        reach = float(np.ptp(plan, axis=0).max()) + 100 if len(plan) else size
        change *= min(1.0, reach / (float(np.abs(network.coordinates(change)[:, :2]).max()) or reach))
    # Twelve halvings bring a step across the whole network down to where the equations are linear.
    for share in (stretch,) * (stretch != 1) + tuple(0.5 ** np.arange(12)):
        trial = values + change * share
        residuals, linear = network.evaluate(trial, frozen=True)
        if size * share < 10 * SETTLED or _square_sum(weights, residuals) <= before * (1 + 1e-12):
            break
    if network.corrections.stale(network.coordinates(trial)):
        residuals, linear = network.evaluate(trial)
    return trial, residuals, linear


def resist(network: Network, values: Floats, weights: Weights) -> Floats:
    """The parameters by a robust estimator, on which blunders of any size have almost no pull.

    It is iteratively reweighted least squares with Cauchy's weights. Their width starts at the size
    of the starting misclosures and halves down to the noise, so poor starts are not taken for blunders.
    """
    residuals, linear = network.evaluate(values)
    # At 2.4 sigmas Cauchy's estimator has 95 % of the efficiency of least squares. Six rounds there settle it.
    width = max(float(np.quantile(np.abs(residuals / weights.sigmas), 0.75)), 4.0)
    at_noise = 0
    while at_noise < 6:
        errors = np.abs(residuals / weights.sigmas)
        at_noise += width <= 2.4
        trust = 1 / np.hypot(1, errors / max(width, 2.4, 3 * float(np.median(errors))))
        matrix = Sparse(weights.matrix.multiply(trust[:, None]).multiply(trust))
        design = network.design(linear, values)
        step = -Factor(network.tree, normal_matrix(design, matrix), DAMPING).solve(design.T @ (matrix @ residuals))
        values, residuals, linear = _advance(
            network, values, step, residuals, matrix, float(np.abs(step).max(initial=0))
        )
        width /= 2
    return values
