import itertools
import math

import numpy as np
import pytest

from trigpoint.model.angles import ARC_SECOND, DEGREE, positive, signed
from trigpoint.model.units import Units


@pytest.mark.parametrize("turns", [-2, 0, 1, 5])
@pytest.mark.parametrize("angle", [-math.pi + 1e-9, -1e-12, 0.0, 1e-12, math.pi - 1e-9])
def test_whole_turns_come_off(angle, turns):
    assert signed(angle + turns * math.tau) == pytest.approx(angle, abs=1e-14)
    assert 0 <= positive(angle + turns * math.tau) < math.tau


def test_a_small_angle_keeps_every_digit():
    assert signed(1e-20) == 1e-20


@pytest.mark.parametrize(
    ("notation", "seconds", "text"),
    [
        ("dms", 3599.96, "1-00-00.0"),
        ("dms", 59.94, "0-00-59.9"),
        ("dms", -1800, "-0-30-00.0"),
        ("dms", -0.01, "0-00-00.0"),
        ("ddd.mmss", 3600 * 12 + 60 * 3 + 4.5, "12.03045"),
        ("gon", -0.0001, "0.00000"),
        ("mil", 324_000, "1600.0000"),
    ],
)
def test_angles_are_written_with_their_carries_and_signs(notation, seconds, text):
    assert Units(angles=notation).angle_text(seconds * ARC_SECOND) == text


def test_the_two_feet_differ_by_two_parts_in_a_million():
    assert Units(lengths="ft").length_text(304_800.0) == "1000000.0000"
    assert Units(lengths="usft").length_text(304_800.0) == "999998.0000"


def test_every_order_of_axes():
    along = {"north": 3.0, "south": -3.0, "east": 4.0, "west": -4.0}
    for pair in itertools.product(("north", "south"), ("east", "west")):
        for axes in (pair, pair[::-1]):
            units = Units(axes=axes)
            assert units.xyz(np.array([3.0, 4.0, 5.0])).tolist() == [along[axes[0]], along[axes[1]], 5.0]
            assert units.north_east_up(np.array([along[axes[0]], along[axes[1]], 5.0])).tolist() == [3.0, 4.0, 5.0]


def test_a_large_error_is_written_in_the_full_unit():
    assert Units(angles="gon").size_text(180 * DEGREE, angular=True) == "200.0000 gon"
