"""The error for an adjustment that does not converge, with its likeliest culprits."""

import numpy as np

from trigpoint.engine.iteration import resist
from trigpoint.engine.network import Network
from trigpoint.engine.weights import Weights
from trigpoint.model.arrays import Floats
from trigpoint.model.faults import Fault, JobError
from trigpoint.model.kinds import ANGULAR

CULPRITS = 5


def divergence(network: Network, start: Floats, weights: Weights) -> JobError:
    """Culprits are the observations that a robust fit leaves furthest out."""
    job, units = network.job, network.job.settings.units
    residuals = network.evaluate(resist(network, start, weights))[0]
    errors = np.abs(residuals / weights.sigmas)
    faults = [
        Fault(
            "The adjustment does not converge, so there is no result. The usual cause is a gross blunder, such as a "
            "wrong point name, angle unit or control coordinate. The likeliest culprits follow."
        )
    ]
    for at in np.argsort(-errors)[:CULPRITS]:
        if len(faults) == 1 or errors[at] > max(4, errors.max() / 100):
            size = abs(float(residuals[at]))
            angular = network.observations.kind[at] in ANGULAR
            words = units.angle_text(size, 0) if angular else f"{units.length_text(size, 3)} {units.lengths}"
            row = int(network.rows[at])
            faults.append(job.fault(row, f"The {job.describe(row)} misses by {words}. Check it, or switch it off."))
    return JobError(faults)
