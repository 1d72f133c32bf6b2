"""Says what holds the network in place."""

import numpy as np

from trigpoint.engine.datum import Defect
from trigpoint.engine.parts import control
from trigpoint.engine.solution import Datum, Motion
from trigpoint.model.arrays import Flags, Floats
from trigpoint.model.faults import Fault, listed
from trigpoint.model.job import Role

FAR_FROM_GIVEN = 0.05
"""As a share of the network's extent."""
CURES = {
    "shift": "a fixed point",
    "rotation": "an azimuth or a second fixed point",
    "scale": "a distance or a second fixed point",
    "tilt": "zenith angles or more fixed heights",
    "height": "a fixed height",
}


def describe_datum(defect: Defect, values: Floats) -> tuple[Datum, list[Fault]]:
    """The datum, and the warnings that it calls for."""
    network = defect.network
    points, coordinates = network.job.points, network.coordinates(values)

    def names(flags: Flags) -> str:
        return listed([points.names[point] for point in np.flatnonzero(flags.any(axis=1))])

    known = np.isfinite(control(network))
    held = known & network.free & (points.roles == Role.HELD)
    sentences = [
        f"{label}: {names(flags)}."
        for label, flags in (
            ("Fixed", known & ~network.free),
            ("Weighted control", known & network.free & ~held),
            ("Held at published values, with their errors counted", held),
        )
        if flags.any()
    ]
    if not defect.names:
        return Datum(" ".join(sentences)), []

    resting = network.coordinates(network.spread(defect.resting.astype(float))) > 0
    chosen = bool((points.roles[resting] == Role.DATUM).all())
    kinds = list(dict.fromkeys(defect.names))
    free = (
        f"The control leaves the network's {listed(kinds)} free"
        if known.any()
        else f"There is no control, so this is adjusted as a free network, its {listed(kinds)} undetermined"
    )
    free += f": held by inner constraints on {names(resting) if chosen else 'all new points'}"
    given = resting & np.isfinite(points.given)
    parameters = np.flatnonzero(given.ravel())
    settled = len(parameters) > 0 and np.linalg.matrix_rank(defect.basis[network.column[parameters]], tol=1e-6) == len(
        defect.names
    )
    free += ", to fit their given coordinates best." if settled else ", in a local frame that is partly arbitrary."
    warnings = []
    if chosen and not known.any():
        free = free.replace("There is no control, so this", "This")
    warnings.append(
        Fault(free if chosen else f"{free} To tie it down, add {'; '.join(CURES[kind] for kind in kinds)}.")
    )
    if not chosen and (points.roles[network.free] == Role.DATUM).any():
        warnings.append(Fault("The datum points are too few to hold all of the network alone. Mark more, well apart."))
    extent = float(
        np.nanmax(
            np.nanmax(coordinates[:, network.involved.any(axis=0)], axis=0)
            - np.nanmin(coordinates[:, network.involved.any(axis=0)], axis=0)
        )
    )
    far = given & (np.abs(coordinates - points.given) > max(FAR_FROM_GIVEN * extent, 1.0))
    if far.any():
        warnings.append(
            Fault(
                f"The given coordinates of {names(far)} are far from the adjusted ones, yet the free network is fitted to them. Check them."
            )
        )
    shifts = network.coordinates(network.spread(defect.basis))
    motions = []
    for shift in shifts.transpose(2, 0, 1)[:12]:
        lengths = np.linalg.norm(shift, axis=1)
        moving = np.flatnonzero(lengths > 1e-9 * lengths.max())
        motions.append(Motion(moving, coordinates[moving], shift[moving] / lengths.max()))
    return Datum(" ".join([*sentences, free]), defect.names, tuple(motions)), warnings
