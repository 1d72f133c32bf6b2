"""A proof that a fit is no false minimum, which spares a large job with a blunder the search for another."""

import numpy as np

from trigpoint.engine.graphs import components
from trigpoint.engine.iteration import Fit
from trigpoint.engine.network import Network
from trigpoint.engine.parts import control
from trigpoint.model.arrays import Flags, any_in_row, pair_keys
from trigpoint.model.kinds import ANGULAR, Kind

FIRM = 0.05
"""Radians, or the share of a length. Sights that can give no more than this cannot fold a network over."""


def is_only_minimum(network: Network, fit: Fit) -> bool:
    """Whether every fit that is as good has the same shape and place. False says only that this is not proved.

    Lines whose bearings follow one from another, and whose lengths are measured, are vectors. If they join all new
    points they leave one shape, and two points of control leave it one place.
    """
    each, count = network.observations, network.count
    # In a fit that is as good, no residual exceeds √[pvv] sigmas.
    sizes = np.where(each.of(*ANGULAR), 1.0, np.abs(each.value))
    firm = np.sqrt(fit.square_sum) * fit.weights.sigmas < FIRM * sizes
    angles, directions = (np.flatnonzero(firm & each.of(kind)) for kind in (Kind.ANGLE, Kind.DIRECTION))
    ends = np.append(each.station, each.station[angles]), np.append(each.target, each.back[angles])
    pairs, line = np.unique(pair_keys(*ends, count), return_inverse=True)
    line, behind = line[: len(each)], line[len(each) :]

    def having(kind: Kind, rows: Flags = firm) -> Flags:
        return np.asarray(np.bincount(line, rows & each.of(kind), len(pairs)) > 0)

    # A slope distance alone fits as well above as below.
    if (having(Kind.SLOPE, network.spatial) & ~having(Kind.ZENITH)).any():
        return False
    setups = len(pairs) + each.setup[directions]
    first, second = np.append(line[directions], line[angles]), np.append(setups, behind)
    oriented = components(len(pairs) + len(network.stations), first, second)[: len(pairs)]
    measured = having(Kind.DISTANCE, firm & network.in_plan) | having(Kind.SLOPE, firm & network.in_plan)
    if not measured.any():
        return False
    vectors = pairs[measured & (oriented == np.bincount(oriented[measured]).argmax())]
    shape = components(count, vectors // count, vectors % count)
    new = any_in_row(network.free[:, :2]) & ~network.marks
    if not new.any():
        return False
    within, known = shape == shape[new.argmax()], np.isfinite(control(network)[:, :2])
    return bool(within[new].all() and (not known.any() or (known.all(axis=1) & within).sum() > 1))
