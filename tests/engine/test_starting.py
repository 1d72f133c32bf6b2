"""Each classical construction, with perfect observations and no starting coordinates or poor ones."""

import numpy as np
import pytest

from tests.simulate import SHAPES, Survey, random_survey, random_traverse
from trigpoint.engine.solve import solve
from trigpoint.model.job import Role
from trigpoint.model.kinds import VECTORS, Kind

PLANE = {
    "A": (0, 0),
    "B": (40, 900),
    "C": (850, 1000),
    "D": (1000, -80),
    "P": (380, 330),
    "Q": (610, 640),
    "R": (700, 210),
    "S": (250, 700),
}
SPACE = {
    name: (*place, height)
    for (name, place), height in zip(PLANE.items(), (10, 95, -60, 160, 300, 35, 70, 20), strict=True)
}


def plane(fixed="A B C D"):
    return Survey(PLANE, noise=0).fix(fixed)


def assert_true(survey):
    solution = solve(survey.job())
    assert not solution.omissions
    assert solution.used.all()
    assert np.nanmax(np.abs(survey.errors(solution))) < 1e-6
    assert solution.adjusted.any()


CONSTRUCTIONS = {
    "polar": lambda: plane().directions("A", "B P").distances("A", "P"),
    "azimuth and distance": lambda: plane("A").observe(Kind.AZIMUTH, "P", "A").distances("A", "P"),
    "intersection": lambda: plane().directions("A", "B P").directions("B", "A P"),
    "intersection by angles": lambda: (
        plane().observe(Kind.ANGLE, "A", "P", back="B").observe(Kind.ANGLE, "B", "A", back="P")
    ),
    "side intersection": lambda: plane().directions("A", "B P").directions("P", "A B"),
    "resection": lambda: plane().directions("P", "A B C"),
    "resection by separate angles": lambda: (
        plane()
        .observe(Kind.ANGLE, "P", "B", back="A")
        .observe(Kind.ANGLE, "P", "D", back="C")
        .observe(Kind.ANGLE, "P", "C", back="B")
    ),
    "arc section": lambda: plane().distances("P", "A B C"),
    "free station": lambda: plane().polar("P", "A B"),
    "free station with one distance": lambda: plane().directions("P", "A B").distances("P", "A"),
    "Hansen's problem": lambda: plane().directions("P", "A B Q").directions("Q", "A B P"),
    "Marek's problem": lambda: plane().directions("P", "A B Q").directions("Q", "C D P"),
    "free stations sharing targets": lambda: plane("A C").polar("P", "A R S").polar("Q", "R S C"),
    "a chain closed by one direction": lambda: (
        plane().polar("P", "A Q").polar("Q", "P R").directions("C", "D R").distances("B", "Q")
    ),
    "braced by distances": lambda: plane().distances("P", "A B Q R").distances("Q", "B C R").distances("R", "D A"),
    "an azimuth far from the fixed point": lambda: (
        plane("A").polar("P", "A Q").polar("Q", "P R").observe(Kind.AZIMUTH, "Q", "R")
    ),
    "scale from a far distance": lambda: (
        plane("A")
        .observe(Kind.AZIMUTH, "A", "P")
        .directions("A", "P Q")
        .directions("P", "A Q R")
        .directions("Q", "A P R")
        .distances("Q", "R")
    ),
}


@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_construction(name):
    assert_true(CONSTRUCTIONS[name]())


@pytest.mark.parametrize("off", [5, 500, 50_000])
@pytest.mark.parametrize("name", CONSTRUCTIONS)
@pytest.mark.thorough
def test_construction_from_a_poor_start(name, off):
    survey = CONSTRUCTIONS[name]()
    assert_true(survey.declare(" ".join(sorted(set(survey.builder.index) & set("PQRS"))), off=off))


@pytest.mark.parametrize("oriented", [True, False])
@pytest.mark.parametrize("stations", [1, 6, 200])
def test_traverse(stations, oriented):
    assert_true(random_traverse(stations, stations, oriented, noise=0))


@pytest.mark.parametrize("off", [None, 5, 500])
@pytest.mark.parametrize("shape", SHAPES)
def test_networks(shape, off):
    for seed in range(2):
        survey = random_survey(seed, shape, 14, 3, given=False, noise=0)
        if off:
            new = set(survey.truth) - {name for name, at in survey.builder.index.items() if at < 3}
            survey.declare(" ".join(sorted(new)), off=off)
        assert_true(survey)


def test_a_start_on_the_line_between_two_stations_or_on_top_of_one():
    for start in ((20, 450), (0, 0)):
        survey = plane().directions("A", "B P").directions("B", "A P")
        survey.builder.declare("P", (*start, np.nan))
        assert_true(survey)


def test_a_start_on_the_wrong_side_of_nearly_collinear_control():
    survey = (
        Survey({"A": (0, 0), "B": (500, 0.4), "C": (1000, 0), "P": (400, 300)}, noise=0)
        .fix("A B C")
        .distances("P", "A B C")
    )
    survey.builder.declare("P", (400, -300, np.nan))
    assert_true(survey)


def test_two_points_fixed_in_plan_and_a_third_in_height_only():
    survey = Survey(SPACE, noise=0).fix("A B", (0, 1)).fix("C", (2,))
    assert_true(survey.spatial("P", "A B Q").spatial("Q", "P C"))


def test_spatial_constructions():
    assert_true(Survey(SPACE, noise=0).fix("A B C D").observe(Kind.SLOPE, "P", "A B C D"))
    assert_true(
        Survey(SPACE, noise=0).fix("A B").directions("A", "B P").directions("B", "A P").observe(Kind.ZENITH, "A", "P")
    )
    assert_true(
        Survey(SPACE, noise=0).fix("A B").directions("A", "B P").observe(Kind.ZENITH, "A", "P").levels("B", "P")
    )
    assert_true(Survey(SPACE, noise=0).fix("A B").directions("A", "B P").observe(Kind.SLOPE, "A", "P").levels("B", "P"))
    survey = Survey(SPACE, noise=0).fix("A")
    for kind in VECTORS:
        survey.observe(kind, "P", "A Q", heights=(1.5, 2.0))
    assert_true(survey)


def test_weighted_control_alone_places_a_network():
    survey = Survey(PLANE, noise=0).polar("P", "A B Q")
    for name in "AB":
        survey.observe(Kind.NORTH, name, name).observe(Kind.EAST, name, name)
    assert_true(survey)


def test_a_free_network_lands_on_its_datum_points():
    assert_true(Survey(PLANE, noise=0).declare("A C", Role.DATUM).polar("P", "A R S").polar("Q", "R S C"))
