"""Finds the points that the observations leave free to move, and how they can move.

Weights play no part: every row of the design matrix is scaled to unit length, so that a very heavy
observation cannot make a sound network look singular.
"""

from dataclasses import dataclass

import numpy as np

from trigpoint.engine.cholesky import Factor
from trigpoint.engine.datum import Defect
from trigpoint.engine.equations import Linear
from trigpoint.engine.fronts import Sparse
from trigpoint.engine.network import Network
from trigpoint.model.arrays import Floats
from trigpoint.model.job import NONE

SUSPICIOUS_PIVOT = 1e-7
"""Rounding can lift a zero pivot nearly this far, and a long traverse can have a true one as small."""
NULL = 1e-9
"""So each is judged by what its motion does to the observations, which is known twice as many digits."""
STILL = 1e-6
MOST_MOTIONS = 200


@dataclass(frozen=True, eq=False)
class Looseness:
    shifts: Floats
    """Points × 3 × motions; zero for points that stay."""
    scale: bool = False
    """It is the unknown scale that nothing determines."""


def shaken(network: Network, values: Floats) -> Floats:
    """The new points moved a little at random, so that an unlucky start is not taken for a loose network."""
    values = values.copy()
    coordinates = network.coordinates(values)
    reach = np.clip(np.nan_to_num(network.sight_range(coordinates)[0], posinf=1.0), 1.0, None) / 20
    coordinates += np.random.default_rng(0).uniform(-1, 1, coordinates.shape) * reach[:, None] * network.free
    return values


def point_blocks(network: Network, linear: Linear, weights: Floats) -> Floats:
    """Each point's 3 × 3 normal matrix when all others are held, with its own orientations eliminated."""
    count, directions, setups = network.count, network.directions, network.setups
    blocks = np.zeros((count, 3, 3))
    sums = [
        np.bincount(setups, (weights * linear.station[:, axis])[directions], len(network.stations)) for axis in range(3)
    ]
    totals = np.bincount(setups, weights[directions], len(network.stations))
    occupied = network.stations != NONE
    axes = [axis for axis in range(3) if network.free[:, axis].any()]
    for first in axes:
        for second in (axis for axis in axes if axis >= first):
            entry = np.zeros(count)
            for end, partials in zip(network.ends, (linear.station, linear.target, linear.back), strict=True):
                entry += np.bincount(np.maximum(end, 0), weights * partials[:, first] * partials[:, second], count)
            entry -= np.bincount(
                network.stations[occupied], (sums[first] * sums[second])[occupied] / totals[occupied], count
            )
            blocks[:, first, second] = blocks[:, second, first] = entry
    return np.asarray(blocks * network.free[:, :, None] * network.free[:, None, :])


def slack(network: Network, blocks: Floats, least: Floats | float) -> Looseness | None:
    """The motions of single points along which their blocks fall below `least`."""
    least = np.broadcast_to(least, network.count)
    padded = (
        blocks
        + np.eye(3)
        * (~network.free * (2 * least[:, None] + np.trace(blocks, axis1=1, axis2=2)[:, None] + 1))[:, None, :]
    )
    sizes, axes = np.linalg.eigh(padded)
    weak = (sizes < least[:, None]) & ~network.marks[:, None]
    return Looseness(axes * weak[:, None, :] * network.free[:, :, None]) if weak.any() else None


def loose_points(network: Network, values: Floats) -> Looseness | None:
    """Points with too few observations of their own. This is quick however many there are."""
    linear = network.evaluate(values)[1]
    return slack(network, point_blocks(network, linear, linear.per_metre() ** -2), 1e-12)


def loose_groups(network: Network, values: Floats, defect: Defect) -> Looseness | None:
    """Any other motions beyond the datum defect, such as that of a hinged or swinging part."""
    linear = network.evaluate(values)[1]
    design = Sparse(network.design(linear, values).multiply(1 / linear.per_metre()[:, None]))
    holds = defect.holds()
    factor = Factor(network.tree, Sparse(design.T.tocsr() @ design), holds, SUSPICIOUS_PIVOT)
    suspects = factor.held[:MOST_MOTIONS]
    if not len(suspects):
        return None
    pushes = np.zeros((len(holds), len(suspects)))
    pushes[suspects, np.arange(len(suspects))] = 1
    trials = np.linalg.qr(factor.solve(pushes))[0]
    _, sizes, combinations = np.linalg.svd(
        np.linalg.qr(np.vstack([design @ trials, trials[holds > 0], 0 * pushes[suspects]]), mode="r")
    )
    null = trials @ combinations[sizes < NULL].T
    if not null.shape[1]:
        return None
    motions = network.spread(null)
    if np.abs(motions[-1]).max() > 1e-12:
        return Looseness(np.zeros((network.count, 3, 0)), scale=True)
    shifts = network.coordinates(motions)
    if defect.names:
        shifts = _against_largest_body(
            network, shifts, network.coordinates(network.spread(defect.basis_at(values, linear)))
        )
    return Looseness(shifts * (np.abs(shifts).max(axis=2, keepdims=True) > STILL * np.abs(shifts).max()))


def _against_largest_body(network: Network, shifts: Floats, datum: Floats) -> Floats:
    """In a free network either side of a hinge may be said to move. Keep the larger side still."""
    station, target, _ = network.ends
    choices = [shifts]
    for row in np.unique(np.linspace(0, len(station) - 1, 24).astype(int)):
        ends = [station[row], target[row]]
        motion = np.linalg.lstsq(datum[ends].reshape(6, -1), shifts[ends].reshape(6, -1), rcond=1e-9)[0]
        choices = [
            min(
                *choices,
                shifts - datum @ motion,
                key=lambda each: (np.abs(each).max(axis=(1, 2)) > STILL * np.abs(each).max()).sum(),
            )
        ]
    return choices[0]
