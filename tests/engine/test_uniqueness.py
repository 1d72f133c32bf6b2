"""A second start is spared only where there can be no other minimum."""

from dataclasses import replace

import numpy as np
import pytest

from tests.simulate import Survey, random_survey, random_traverse
from trigpoint.engine import solve as solver
from trigpoint.engine.solve import solve
from trigpoint.engine.uniqueness import is_only_minimum
from trigpoint.model.job import Role
from trigpoint.model.kinds import Kind

PLACES = {"A": (0, 0, 10), "B": (0, 400, 20), "C": (300, 100, 5), "D": (350, 500, 30), "P": (150, 250, 60)}


def proved(job):
    cofactors = solve(job).cofactors
    return is_only_minimum(cofactors.network, cofactors.fit)


@pytest.mark.parametrize("shape", ["plane", "spatial", "angles"])
@pytest.mark.parametrize("fixed", [0, 2])
def test_sights_with_lengths_leave_one_answer(shape, fixed):
    assert proved(random_survey(1, shape, 16, fixed).job())


def test_so_does_a_traverse():
    assert proved(random_traverse(1).job())


@pytest.mark.parametrize("shape", ["trilateration", "triangulation"])
def test_lengths_alone_and_angles_alone_prove_nothing(shape):
    assert not proved(random_survey(1, shape, 16).job())


def test_nor_does_a_network_with_one_point_that_could_be_mirrored():
    def survey():
        made = Survey(PLACES).fix("A B").declare("C D P", off=0.05)
        return made.spatial("A", "B C D").spatial("B", "A C D")

    assert proved(survey().spatial("A", "B P").job())
    assert not proved(survey().distances("P", "A B").levels("A", "P").job())
    assert not proved(survey().polar("A", "B P").observe(Kind.SLOPE, "A", "P").job())


def test_nor_does_control_that_holds_the_shape_either_way_round():
    survey = Survey({name: place[:2] for name, place in PLACES.items()}).fix("A").fix("D", (0,))
    survey.declare("B C P", off=0.05).declare("D", Role.FREE, (1,))
    assert not proved(survey.polar("A", "B C D P").polar("B", "A C D P").job())


@pytest.mark.parametrize("seed", range(12))
def test_wild_rough_coordinates_and_a_blunder_give_what_a_second_start_would(seed, monkeypatch):
    job, chance = random_survey(seed, ("plane", "angles", "spatial")[seed % 3], 16).job(), np.random.default_rng(seed)
    values, given = job.observations.value.copy(), job.points.given.copy()
    values[chance.choice(np.flatnonzero(job.observations.of(Kind.DISTANCE, Kind.SLOPE)))] += 0.1
    wild = chance.choice(np.flatnonzero(job.points.roles[:, 0] == Role.FREE), 1 + seed % 4, replace=False)
    given[wild, :2] += chance.normal(0, 300, (len(wild), 2))
    job = replace(job, points=replace(job.points, given=given), observations=replace(job.observations, value=values))
    spared = solve(job).coordinates
    monkeypatch.setattr(solver, "is_only_minimum", lambda *_: False)
    assert spared == pytest.approx(solve(job).coordinates, abs=1e-6, rel=0, nan_ok=True)
