"""Seeded properties of the whole adjustment."""

from dataclasses import replace

import numpy as np
import pytest

from tests.simulate import SHAPES, random_survey
from trigpoint.analysis.adjustment import adjust
from trigpoint.formats.jobtext.read import read_job
from trigpoint.formats.jobtext.write import write_job
from trigpoint.model.job import NONE, Points
from trigpoint.model.units import Units


def assert_same(first, second, points=slice(None), rows=slice(None), shift=0.0):
    assert second.solution.degrees_of_freedom == first.solution.degrees_of_freedom
    assert second.sigma_ratio == pytest.approx(first.sigma_ratio, rel=1e-5)
    np.testing.assert_allclose(
        second.solution.coordinates - shift, first.solution.coordinates[points], atol=1e-6, rtol=0
    )
    np.testing.assert_allclose(second.precision.sigmas, first.precision.sigmas[points], atol=1e-7)
    np.testing.assert_allclose(second.reliability.redundancy, first.reliability.redundancy[rows], atol=1e-6)


@pytest.mark.parametrize(("fixed", "given"), [(3, False), (0, True)])
@pytest.mark.parametrize("shape", SHAPES)
def test_order_and_names_do_not_matter(shape, fixed, given):
    job = random_survey(11, shape, 40, fixed, given).job()
    chance = np.random.default_rng(11)
    order, rows = chance.permutation(len(job.points)), chance.permutation(len(job.observations))
    renumber = np.append(np.argsort(order), NONE)
    points, observations = job.points, job.observations.take(rows)
    names = tuple(f"Č {chance.integers(10**9)}" for _ in order)
    shuffled = replace(
        job,
        points=Points(names, points.given[order], points.roles[order], points.file, points.line[order], points.classes),
        observations=replace(
            observations, **{end: renumber[getattr(observations, end)] for end in ("station", "target", "back")}
        ),
    )
    assert_same(adjust(job), adjust(shuffled), order, rows)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shift_of_origin_does_not_matter(shape):
    job = random_survey(12, shape, 12, given=False).job()
    shift = np.array([-5e6, 31e6, -1000])
    assert_same(
        adjust(job), adjust(replace(job, points=replace(job.points, given=job.points.given + shift))), shift=shift
    )


@pytest.mark.parametrize(
    "units",
    [
        Units("gon", "ft", ("east", "north")),
        Units("deg", "usft", ("south", "west"), clockwise=False),
        Units("mil", "m", ("west", "north")),
        Units("ddd.mmss", "m", ("north", "west"), clockwise=False),
    ],
)
@pytest.mark.parametrize("shape", ["mixed", "vectors"])
def test_units_and_axes_do_not_matter(shape, units):
    job = random_survey(13, shape, 8).job()
    again = read_job(write_job(replace(job, settings=replace(job.settings, units=units))), "again")
    first, second = adjust(job), adjust(again)
    order = [job.points.index[name] for name in again.points.names]
    assert second.sigma_ratio == pytest.approx(first.sigma_ratio, rel=1e-4)
    np.testing.assert_allclose(second.solution.coordinates, first.solution.coordinates[order], atol=1e-6, rtol=0)
    np.testing.assert_allclose(second.precision.ellipses.major, first.precision.ellipses.major[order], atol=1e-7)


@pytest.mark.parametrize("fixed", [0, 1, 4])
@pytest.mark.parametrize("shape", SHAPES)
def test_redundancy_numbers_sum_to_the_degrees_of_freedom(shape, fixed):
    result = adjust(random_survey(14, shape, 60, fixed).job())
    assert result.reliability.redundancy.sum() == pytest.approx(result.solution.degrees_of_freedom, abs=1e-6)


@pytest.mark.parametrize("a_priori", [True, False])
@pytest.mark.thorough
def test_true_points_fall_in_their_95_percent_ellipses_95_percent_of_the_time(a_priori):
    inside = []
    for seed in range(150):
        survey = random_survey(seed, "triangulation", 6, 2, a_priori=a_priori)
        result = adjust(survey.job())
        ellipses, new = result.precision.ellipses, result.solution.adjusted[:, 0]
        north, east, _ = survey.errors(result.solution).T
        local = (north + 1j * east) * np.exp(-1j * np.nan_to_num(ellipses.bearing))
        inside.append(
            np.mean(
                np.hypot(local.real / ellipses.major, local.imag / ellipses.minor)[new]
                < result.precision.ellipse_multiplier
            )
        )
    # Three standard errors, the points of one network being far from independent.
    assert np.mean(inside) == pytest.approx(0.95, abs=0.035)
