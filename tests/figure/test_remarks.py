"""Weak figures, stray lines, and points that have no figure."""

import math

import numpy as np
import pytest

from tests.figure.surveys import Survey, adjusted, example, example_text
from trigpoint.methods.figure.build import error_figure
from trigpoint.methods.figure.constructions import constructions
from trigpoint.methods.figure.marks import State
from trigpoint.model.faults import JobError
from trigpoint.model.job import Role
from trigpoint.model.kinds import Kind

ARCS = """
sigma distance 5mm
point A 0 0 fixed
point B 0 100 fixed
point C 100 0 fixed
point T 60 80 {role}
distance T A 100.004
distance T B 63.250
distance T C 89.440
"""


@pytest.mark.parametrize("number", range(20, 27))
def test_sound_examples_have_no_warning(number):
    assert error_figure(example(number), "T").warnings == ()


def test_a_stray_line_is_named_until_it_is_switched_off():
    adjustment = example(27)
    figure = error_figure(adjustment, "T")
    assert [adjustment.job.describe(figure.entries[number - 1].row) for number in figure.stray] == [
        "distance T → Bridge"
    ]
    assert figure.warnings[0].startswith("Bridge distance lies")
    without = error_figure(adjustment, "T", off=figure.stray)
    assert without.warnings == ()
    assert without.ellipse.major < figure.ellipse.major / 3


def test_three_lines_cannot_tell_which_is_wrong():
    figure = error_figure(adjusted(ARCS.format(role="").replace("63.250", "63.350")), "T")
    assert "cannot tell which" in figure.warnings[0]


def test_the_danger_circle():
    figure = error_figure(example(28), "T")
    assert "danger circle" in figure.warnings[0]
    assert figure.origin + figure.danger_circle.centre == pytest.approx([5600, 5000], abs=10)
    assert figure.danger_circle.radius == pytest.approx(642, abs=5)


def test_resections_from_inside_their_control_are_not_in_danger():
    for seed in range(10):
        assert error_figure(Survey(seed, 4).control().resection().adjusted(), "T").danger_circle is None


def test_nearly_parallel_lines():
    text = "sigma azimuth 3sec\npoint A 0 0 fixed\npoint B 0 100 fixed\nazimuth A T 2-51-45\nazimuth B T 357-08-15"
    figure = error_figure(adjusted(text), "T")
    assert "no two cross at more than 5.7°" in figure.warnings[0]
    assert all(
        math.dist(built.result, figure.rigorous.point) < 1e-4 for built in constructions(figure, figure.rigorous)
    )


@pytest.mark.parametrize("off", [[1, 2], [1, 2, 3]])
def test_too_few_lines_leave_no_point(off):
    figure = error_figure(adjusted(ARCS.format(role="")), "T", off=off)
    assert figure.ellipse is None
    assert "do not fix T" in figure.warnings[0]
    assert constructions(figure, figure.rigorous) == []


def test_two_inner_directions_cross_but_fix_nothing():
    assert error_figure(example(21), "T", off=[1, 2, 3]).ellipse is None


def test_a_point_that_the_figure_cannot_give_is_declared():
    figure = error_figure(adjusted(ARCS.format(role="fixed x")), "T")
    assert figure.departure > 1e-3
    assert "not the job's point" in figure.warnings[0]


def test_an_excluded_observation_is_drawn_but_does_not_pull():
    adjustment = adjusted(example_text(27).replace("distance  Bridge", "off distance Bridge"))
    figure = error_figure(adjustment, "T")
    (line,) = (mark for mark in figure.separate if mark.state == State.EXCLUDED)
    assert abs(line.distance(figure.rigorous.point)) == pytest.approx(0.050, abs=0.005)
    assert figure.departure < 1e-6


def test_side_shots_do_not_pin_their_station():
    alone = error_figure(example(27), "T")
    figure = error_figure(adjusted(example_text(27) + "  direction S 10-00-00\n  distance S 25.000\n"), "T")
    assert len(figure.separate) == len(alone.separate)
    assert figure.ellipse.major == pytest.approx(alone.ellipse.major)
    assert "side shots" in figure.notes[-1]


def test_the_last_direction_of_a_set_has_no_weight():
    figure = error_figure(example(27), "T", off=[1, 2, 3])
    assert figure.separate[3].state == State.IDLE


def test_the_jobs_larger_ellipse_is_shown_too():
    survey = Survey(0, 4).control(names=["P0", "P1"]).control(Role.FREE, ["P2", "P3"])
    figure = error_figure(survey.intersection().resection().each(Kind.DISTANCE).adjusted(), "P3")
    assert figure.network_ellipse.major > figure.ellipse.major


def test_a_planned_job_has_concurrent_lines():
    figure = error_figure(
        adjusted(ARCS.format(role="").replace("100.004", "?").replace("63.250", "?").replace("89.440", "?")), "T"
    )
    assert [line.distance(figure.rigorous.point) for line in figure.separate] == pytest.approx([0, 0, 0], abs=1e-9)
    assert "planned" in figure.notes[0]


def test_a_far_starting_point_is_replaced_by_a_round_one():
    figure = error_figure(adjusted(ARCS.format(role="").replace("T 60 80", "T 63 77")), "T")
    assert math.hypot(*figure.rigorous.point) < 0.02
    assert figure.origin * 100 == pytest.approx((figure.origin * 100).round())


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("Q", {}, "no point Q. Choose a new point: T"),
        ("A", {}, "A is control"),
        ("T", {"off": [4]}, "3 rows, so number 4"),
    ],
)
def test_refusals(name, options, message):
    with pytest.raises(JobError, match=message):
        error_figure(adjusted(ARCS.format(role="")), name, **options)


def test_a_levelling_job_has_no_figure():
    with pytest.raises(JobError, match="this job has none"):
        error_figure(adjusted("height A 10 fixed\nlevel A B 1.0 1km\nlevel B A -1.002 1km"), "B")


def test_a_side_shot_is_drawn_even_where_its_station_has_no_backsight():
    shots = "".join(f"direction S{at} {40 * at}-00-00\ndistance S{at} {20 + at}.000\n" for at in range(4))
    figure = error_figure(adjusted(f"station A\n{shots}"), "S2")
    assert figure.ellipse is not None
    assert figure.departure < 1e-6


def test_halving_admits_when_it_does_not_arrive():
    text = ARCS.format(role="").replace("100.004", "100.004 ±0.001mm")
    figure = error_figure(adjusted(text), "T")
    built = {each.name: each for each in constructions(figure, figure.rigorous, np.array([0.1, 0.1]))}
    assert "needs the single step" in built["halving"].steps[-1].text
    assert math.dist(built["step"].result, figure.rigorous.point) < 1e-6
