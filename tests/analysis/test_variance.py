from dataclasses import replace

import numpy as np
import pytest

from tests.simulate import Survey, random_survey
from trigpoint.analysis.adjustment import adjust
from trigpoint.analysis.variance import variance_components
from trigpoint.model.accuracy import Group
from trigpoint.model.kinds import Kind


@pytest.mark.parametrize("fixed", [3, 0])
def test_planted_factors_are_recovered_and_adopting_them_gives_a_ratio_of_one(fixed):
    job = random_survey(1, "spatial", 150, fixed).job()
    observations = job.observations
    observations.group[(observations.kind == Kind.SLOPE) & (observations.station % 2 == 0)] = 1
    planted = {(0, "direction"): 2.5, (0, "slope"): 0.5, (0, "zenith"): 1.0, (1, "slope"): 4.0}
    for (group, family), factor in planted.items():
        observations.sigma[(observations.group == group) & (observations.kind == Kind[family.upper()])] /= factor
    job = replace(job, groups=(Group(), Group("old instrument")))
    components = variance_components(adjust(job))
    assert len(components) == 4
    for each in components:
        assert each.factor == pytest.approx(planted[each.group, each.family], rel=3 * each.uncertainty)
        assert each.uncertainty < 0.06
    groups = tuple(
        Group(factors={each.family: each.rescale for each in components if each.group == at}) for at in range(2)
    )
    adopted = adjust(replace(job, groups=groups))
    assert adopted.sigma_ratio == pytest.approx(1, abs=0.005)
    assert [each.rescale for each in variance_components(adopted)] == pytest.approx(
        [each.rescale for each in components], rel=0.01
    )


def test_repeated_measurements_give_their_sample_standard_deviation():
    job = Survey({"A": (0, 0, 0), "B": (0, 0, 1)}, noise=2).fix("A", (2,)).levels("A", "B " * 12).job()
    (component,) = variance_components(adjust(job))
    assert component.factor * 0.003 == pytest.approx(np.std(job.observations.value, ddof=1))


def test_too_little_redundancy_gives_no_estimate():
    job = Survey({"A": (0, 0, 0), "B": (0, 0, 1)}).fix("A", (2,)).levels("A", "B B").job()
    assert variance_components(adjust(job))[0].factor is None
