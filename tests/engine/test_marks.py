"""A reference mark passes a bearing on, just as it would if a distance gave it a position."""

import numpy as np
import pytest

from tests.simulate import Survey
from trigpoint.analysis.adjustment import adjust
from trigpoint.model.kinds import Kind

TRUTH = {"A": (0, 0), "B": (40, 900), "P": (900, 100), "Q": (700, 800), "Mark": (-5000, 9000)}


def by_azimuth():
    survey = Survey(TRUTH).fix("A").observe(Kind.AZIMUTH, "A", "Mark").directions("A", "Mark P Q")
    return survey.distances("A", "P Q").polar("P", "A Q")


def by_angles():
    survey = Survey(TRUTH).fix("A B").observe(Kind.ANGLE, "A", "Mark", back="B")
    return survey.observe(Kind.ANGLE, "A", "P", back="Mark").distances("A", "P P")


def by_two_sets():
    survey = Survey(TRUTH).fix("A B").polar("P", "A Q").distances("B", "Q")
    return survey.directions("A", "B P").directions("Q", "P Mark").directions("Q", "Mark B")


@pytest.mark.parametrize("given", ["", "Mark"])
@pytest.mark.parametrize("make", [by_azimuth, by_angles, by_two_sets])
def test_the_result_is_that_with_a_distance_to_the_mark(make, given):
    result = adjust(make().declare(given, off=300).job())
    job, solution = result.job, result.solution
    mark = job.points.index["Mark"]
    station = job.points.names[job.observations.station[job.observations.target == mark][0]]
    placed = adjust(make().declare(given, off=300).distances(station, "Mark").job())
    others = np.arange(len(job.points)) != mark
    assert solution.used.all()
    assert np.isnan(solution.coordinates[mark]).all()
    assert [omission.points.tolist() for omission in solution.omissions] == [[mark]]
    assert solution.degrees_of_freedom == placed.solution.degrees_of_freedom
    assert solution.coordinates[others, :2] == pytest.approx(placed.solution.coordinates[others, :2], abs=1e-6)
    assert result.precision.sigmas[others, :2] == pytest.approx(placed.precision.sigmas[others, :2], abs=1e-7)
    assert result.reliability.redundancy == pytest.approx(placed.reliability.redundancy[:-1], abs=1e-6)


def test_a_free_network_does_not_rest_on_its_mark():
    survey = Survey(TRUTH).declare("A P Q", off=0.1).distances("A", "P Q").polar("P", "A Q")
    result = adjust(survey.directions("A", "P Mark").directions("A", "Mark Q").job())
    assert result.solution.datum.defects == ("shift", "shift", "rotation")
    assert result.solution.degrees_of_freedom == 3
    assert (result.solution.coordinates - result.job.points.given)[:3, :2].sum(axis=0) == pytest.approx(0, abs=1e-6)
