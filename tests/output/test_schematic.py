"""The diagram of a network without coordinates must be legible, whatever its shape."""

import numpy as np
import pytest

from trigpoint.output.scene.schematic import schematic_layout

SHAPES = {
    "one line": (2, [(0, 1)]),
    "chain": (12, [(at, at + 1) for at in range(11)]),
    "ring": (9, [(at, (at + 1) % 9) for at in range(9)]),
    "star": (8, [(0, at) for at in range(1, 8)]),
    "all joined": (4, [(a, b) for a in range(4) for b in range(a)]),
    "two parts and a stray point": (7, [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]),
    "grid": (400, [(at, at + 1) for at in range(400) if (at + 1) % 20] + [(at, at + 20) for at in range(380)]),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_lines_are_about_one_long_and_no_points_meet(shape):
    count, lines = SHAPES[shape]
    start, end = np.array(lines).T
    places = schematic_layout(count, start, end)
    apart = np.linalg.norm(places[:, None] - places, axis=2)
    assert 0.6 < apart[start, end].min() <= apart[start, end].max() < 1.6
    assert (apart + np.eye(count)).min() > 0.5
    assert np.array_equal(places, schematic_layout(count, start, end))
