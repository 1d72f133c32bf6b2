from tests.simulate import Survey, random_survey
from trigpoint.analysis.adjustment import adjust
from trigpoint.model.accuracy import Accuracy


def test_a_sound_adjustment_fails_on_the_jobs_own_relative_tolerance():
    assert adjust(random_survey(1, relative_tolerance=Accuracy(((0.02, 0),))).job()).status == "passed"
    result = adjust(random_survey(1, relative_tolerance=Accuracy(((0.001, 0),))).job())
    assert result.status == "failed"
    assert "lines outside the tolerance" in result.verdict


def test_a_loop_beyond_its_tolerance_fails():
    survey = Survey(dict.fromkeys("ABC", (0, 0, 0)), noise=0, level_tolerance=Accuracy(((0.004, 0),)))
    job = survey.fix("A", (2,)).levels("A", "B").levels("B", "C").levels("C", "A").job()
    job.observations.value[0], job.observations.length[:] = 0.005, 1000
    assert adjust(job).verdict.startswith("Failed: 1 levelling misclosure outside the tolerance.")


def test_side_shots_are_not_the_weakest_point():
    survey = Survey({"A": (0, 0), "B": (0, 100), "C": (90, 40), "Far": (3000, 0)}, seed=1).fix("A B")
    result = adjust(survey.polar("A", "B C Far").polar("B", "A C").job())
    assert result.side_shots.tolist() == [False, False, False, True]
    assert "Weakest point C" in result.verdict
