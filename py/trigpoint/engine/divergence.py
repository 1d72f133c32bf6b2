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


def rough_start(network: Network) -> Start:
    """The start from the given coordinates, or the one from control alone if most observations fit it far better."""
    parts = find_parts(network)
    starts = [Start(network, parts, trusted=True)]

    def misfit(start: Start) -> float:
        residuals, linear = network.evaluate(network.parameters(start.coordinates))
        return float(np.quantile(np.abs(residuals) / np.linalg.norm(linear.target, axis=1), 0.6))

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
        faults = [
            Fault(
                "The adjustment does not converge, so there is no result. The usual cause is a gross blunder, such "
                "as a wrong point name, angle unit or control coordinate. The likeliest culprits follow."
            )
        ]
        for at in np.argsort(-errors)[:CULPRITS]:
            if len(faults) == 1 or errors[at] > max(4, errors.max() / 100):
                size, row = abs(float(residuals[at])), int(network.rows[at])
                angular = network.observations.kind[at] in ANGULAR
                words = units.size_text(size, angular=angular)
                faults.append(job.fault(row, f"The {job.describe(row)} misses by {words}. Check it, or switch it off."))
        super().__init__(faults)
