"""Whether bodies can still move against one another, given the points and the sights that they share."""

import random
from collections import Counter

import numpy as np

from trigpoint.formats.field.bodies import Body
from trigpoint.model.arrays import Floats

MOST_UNKNOWNS = 1200
"""The test is dense, and takes about a second at this size. Beyond it, the bodies are taken to be rigid."""
STILL = 1e-7


def _null_space(rows: Floats) -> Floats:
    _, sizes, axes = np.linalg.svd(rows, full_matrices=len(rows) < rows.shape[1])
    return np.asarray(axes[np.count_nonzero(sizes > 1e-10 * sizes[0]) :].T)


class Linkage:
    """The motions that no sight resists: a shift and a turn of each body, and a shift of each shared point.

    The points stand at random places, so that only how they are connected counts.
    """

    def __init__(self, bodies: list[Body]) -> None:
        uses = Counter(name for body in bodies for name in body.places)
        uses.update(target for body in bodies for _, target in body.rays if target not in body.places)
        shared = [name for name, count in uses.items() if count > 1]
        self._bodies = {body: 3 * at for at, body in enumerate(bodies)}
        self._points = {name: 3 * len(bodies) + 2 * at for at, name in enumerate(shared)}
        self._size = 3 * len(bodies) + 2 * len(shared)
        self._random = random.Random(0)
        self._places: dict[str, complex] = {}
        self._motions = np.zeros((self._size, 0))
        if len(bodies) > 1 and self._size <= MOST_UNKNOWNS:
            rows = [row for body in bodies for row in self._rows(body)]
            self._motions = _null_space(np.array(rows)) if rows else np.eye(self._size)

    def stop_turning(self, body: Body, other: Body) -> bool:
        """Hold one body's bearing to the other's, and say whether it was free."""
        return self._stop(self._turn(body) - self._turn(other))

    def stop_sliding(self, body: Body, name: str, other: Body, base: str, *, across: bool) -> bool:
        """Hold a point's distance from a point of another body, or its bearing, and say whether it was free."""
        line = self._place(name) - self._place(base)
        along = line * (1j if across else 1)
        return self._stop(self._shift(body, name, along) - self._shift(other, name, along))

    def _stop(self, row: Floats) -> bool:
        effect = row @ self._motions
        if (size := float(np.linalg.norm(effect))) < STILL:
            return False
        self._motions = self._motions - np.outer(self._motions @ effect, effect) / size**2
        return True

    def _place(self, name: str) -> complex:
        return self._places.setdefault(name, complex(self._random.random(), self._random.random()))

    def _turn(self, body: Body) -> Floats:
        row = np.zeros(self._size)
        row[self._bodies[body] + 2] = 1
        return row

    def _shift(self, body: Body | None, name: str, along: complex) -> Floats:
        """How far a place moves in one direction: carried by a body, or as the shared point that it is."""
        row = np.zeros(self._size)
        at = self._bodies[body] if body else self._points[name]
        row[at : at + 2] = along.real, along.imag
        if body:
            row[at + 2] = (1j * self._place(name) * along.conjugate()).real
        return row

    def _rows(self, body: Body) -> list[Floats]:
        held: list[tuple[str, complex]] = [(name, way) for name in body.places for way in (1, 1j)]
        held += [(target, 1j * (self._place(target) - self._place(station))) for station, target in body.rays]
        return [
            self._shift(body, name, way) - self._shift(None, name, way) for name, way in held if name in self._points
        ]
