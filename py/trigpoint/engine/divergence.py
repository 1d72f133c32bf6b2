"""What does not fit when the adjustment cannot say: the errors under a robust estimator."""

import numpy as np

from trigpoint.engine.iteration import resist
from trigpoint.engine.network import Network
from trigpoint.engine.parts import find_parts
from trigpoint.engine.start import Start
from trigpoint.engine.weights import weigh
from trigpoint.model.arrays import Floats
from trigpoint.model.faults import Fault, JobError
from trigpoint.model.kinds import ANGULAR

CULPRITS = 5
STANDS_OUT = 4.0
"""Sigmas."""


def rough_start(network: Network) -> Start:
    """The start from the given coordinates, or the one from control alone if most observations fit it far better."""
    parts = find_parts(network)
    starts = [Start(network, parts, trusted=True)]

    def misfit(start: Start) -> float:
        residuals, linear = network.evaluate(network.parameters(start.coordinates))
        return float(np.quantile(np.abs(residuals) / linear.per_metre(), 0.6))

    if (network.free & np.isfinite(network.job.points.given)).any() and misfit(starts[0]) > 1:
        starts.append(Start(network, parts, trusted=False))
    return min(starts, key=misfit) if len(starts) > 1 else starts[0]


def robust_errors(network: Network) -> tuple[Floats, Floats]:
    """The residuals of a robust fit, and their sizes in sigmas."""
    coordinates = rough_start(network).coordinates
    weights = weigh(network.job, network.rows, coordinates)
    residuals = network.evaluate(resist(network, network.parameters(coordinates), weights))[0]
    return residuals, np.abs(residuals / weights.sigmas)


class NoConvergence(JobError):
    """Names the observations that a robust fit leaves furthest out."""

    def __init__(self, network: Network) -> None:
        job, units = network.job, network.job.settings.units
        residuals, errors = robust_errors(network)
        why = (
            "The usual cause is a gross blunder, such as a wrong point name, angle unit or control coordinate. "
            "The likeliest culprits follow."
            if errors.max() > STANDS_OUT
            else "No observation stands out, so the network is probably too slack. Add control or cross ties."
        )
        faults = [Fault(f"The adjustment does not converge, so there is no result. {why}")]
        for at in np.argsort(-errors)[:CULPRITS]:
            if errors[at] > max(STANDS_OUT, errors.max() / 100):
                size, row = abs(float(residuals[at])), int(network.rows[at])
                angular = network.observations.kind[at] in ANGULAR
                words = units.size_text(size, angular=angular)
                faults.append(job.fault(row, f"The {job.describe(row)} misses by {words}. Check it, or switch it off."))
        super().__init__(faults)
