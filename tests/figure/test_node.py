"""The figure of a traverse node."""

import math
from itertools import pairwise

import numpy as np
import pytest

from tests.figure.surveys import Survey, adjusted, example
from trigpoint.methods.figure.build import error_figure
from trigpoint.methods.figure.constructions import constructions
from trigpoint.model.faults import JobError
from trigpoint.model.kinds import Kind


def node_survey(seed, by_angles):
    """Bent traverses of one to four sides from each control point to T, and a sight from T to a far mark."""
    survey = Survey(seed).control()
    survey.place("far", survey.true["T"] + (3000, 500, 0), None)
    survey.control(names=["far"])
    arms = []
    for at, start in enumerate(survey.around):
        stations = [f"{start}.{count}" for count in range((at + 2) % 4)]
        for count, name in enumerate(stations, start=1):
            share = count / (len(stations) + 1)
            on_line = (1 - share) * survey.true[start] + share * survey.true["T"]
            survey.place(name, on_line + survey.random.uniform(-40, 40, 3), None)
        route = ["far", start, *stations, "T"]
        for (back, station), (_, fore) in pairwise(pairwise(route)):
            if by_angles:
                survey.observe(Kind.ANGLE, station, fore, back=back)
            else:
                survey.directions(station, [back, fore])
            survey.observe(Kind.DISTANCE, station, fore)
        arms.append(route[-2])
    if by_angles:
        for back, fore in pairwise([*arms, "far"]):
            survey.observe(Kind.ANGLE, "T", fore, back=back)
    else:
        survey.directions("T", [*arms, "far"])
    return survey


@pytest.mark.parametrize("by_angles", [False, True])
def test_the_positions_balance_at_the_engines_point(by_angles):
    for seed in range(6):
        survey = node_survey(seed, by_angles)
        figure = error_figure(survey.adjusted(), "T")
        assert [mark.source.name for mark in figure.separate if mark.source.kind == "traverse"] == survey.around
        assert figure.departure < 1e-6
        for built in constructions(figure, figure.rigorous):
            assert math.dist(built.result, figure.place_of(figure.point)) < 1e-4


STRAIGHT = """
sigma azimuth 5sec
sigma distance 10mm
point S -200 0 fixed
point W 0 -400 fixed
point N 600 0 fixed
azimuth S s 0-00-00
distance S s 100.000
azimuth s T 0-00-00
distance s T 100.030
azimuth W w 90-00-00
distance W w 200.000
azimuth w T 90-00-00
distance w T 199.980
azimuth N n 180-00-00
distance N n 300.000
azimuth n T 180-00-00
distance n T 300.010
"""


def test_each_position_is_what_its_traverse_gives_by_hand():
    figure = error_figure(adjusted(STRAIGHT), "T")
    places = np.array([figure.origin + mark.place for mark in figure.separate])
    assert places == pytest.approx(np.array([[0.030, 0], [0, -0.020], [-0.010, 0]]), abs=1e-5)
    variances = [2 * 0.010**2 + 2 * (side * math.radians(5 / 3600)) ** 2 for side in (100, 200, 300)]
    mean = np.average(places, axis=0, weights=np.reciprocal(variances))
    assert figure.origin + figure.stage("approximate").point == pytest.approx(mean, abs=1e-5)


def test_a_stray_traverse_is_named_and_can_be_switched_off():
    adjustment = adjusted(STRAIGHT.replace("100.030", "100.300"))
    assert error_figure(adjustment, "T").warnings[0].startswith("S traverse lies")
    assert error_figure(adjustment, "T", off=[1]).warnings == ()


def test_a_node_can_be_drawn_by_lines_and_a_station_by_traverses():
    adjustment = example(29)
    assert not error_figure(adjustment, "N", node=False).is_node
    assert not error_figure(adjustment, "c2").is_node
    assert error_figure(adjustment, "c2", node=True).departure < 1e-6


def test_an_intersection_is_no_node():
    with pytest.raises(JobError, match="not a node"):
        error_figure(example(20), "T", node=True)


def test_targets_seen_from_two_stations_are_not_traverses():
    survey = Survey(0, 4).control(names=["P0"]).resection().each(Kind.DISTANCE)
    survey.directions("P0", ["T", *survey.around[1:]])
    survey.observe(Kind.AZIMUTH, "P0", "T")
    for target in survey.around[1:]:
        survey.observe(Kind.DISTANCE, "P0", target)
    assert not error_figure(survey.adjusted(), "T").is_node
