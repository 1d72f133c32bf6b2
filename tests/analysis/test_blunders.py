import math
from dataclasses import replace

import numpy as np
import pytest

from benchmark.blunders import trial
from tests.simulate import Survey, random_survey, random_traverse
from trigpoint.analysis.adjustment import adjust
from trigpoint.analysis.blunders import Suspect, find_blunders, without
from trigpoint.model.kinds import ANGULAR, LENGTHS, Kind
from trigpoint.model.units import Units


def first_row(job, kind):
    return int(np.flatnonzero(job.observations.kind == kind)[3])


def only_proposal(job):
    (proposal,) = find_blunders(job).proposals
    return proposal


def test_a_clean_network_gets_no_proposal():
    search = find_blunders(random_survey(1).job())
    assert (search.proposals, search.hints) == ((), ())


def test_a_small_blunder_is_sized_and_placed_and_nothing_is_excluded():
    job = random_survey(1).job()
    row = first_row(job, Kind.DISTANCE)
    job.observations.value[row] += 0.04
    proposal = only_proposal(job)
    assert (proposal.suspect, proposal.ties) == (Suspect((row,)), ())
    assert proposal.error == pytest.approx(0.04, abs=0.01)
    assert proposal.reason.line == job.observations.line[row]
    assert not job.observations.excluded.any()
    assert adjust(without(job, [proposal.suspect])).status == "passed"


def swap_digits(value):
    text = f"{value:.4f}"
    return float(text[0] + text[2] + text[1] + text[3:])


@pytest.mark.parametrize(
    ("kind", "spoil", "cause"),
    [
        (Kind.DIRECTION, lambda value: (value + math.pi) % math.tau, "180° off"),
        (Kind.DIRECTION, lambda value: value / 0.9, "gon, read as degrees"),
        (Kind.ANGLE, lambda value: math.tau - value, "back and fore sights"),
        (Kind.DISTANCE, lambda value: value / 0.3048, "feet, read as metres"),
        (Kind.DISTANCE, swap_digits, "digits seem to be swapped"),
        (Kind.LEVEL, lambda value: -value, "reversed"),
    ],
)
@pytest.mark.parametrize("given", [True, False])
@pytest.mark.thorough
def test_gross_blunders_and_their_causes(kind, spoil, cause, given):
    job = random_survey(2, "mixed", 9, given=given).job()
    row = first_row(job, kind)
    job.observations.value[row] = spoil(job.observations.value[row])
    proposal = only_proposal(job)
    assert proposal.suspect.rows == (row,)
    assert cause in proposal.cause


def test_a_wrong_target_name():
    job = random_survey(1, given=False).job()
    observations = job.observations
    sight = (observations.station == observations.station[0]) & (observations.target == observations.target[0])
    meant = job.points.names[observations.target[0]]
    observations.target[sight] = job.points.index["P8"]
    proposal = only_proposal(job)
    assert proposal.suspect.rows == tuple(np.flatnonzero(sight))
    assert f"It fits {meant}" in proposal.cause


def test_a_wrong_target_height():
    job = random_survey(1, "spatial").job()
    observations = job.observations
    sight = (observations.station == observations.station[0]) & (observations.target == observations.target[0])
    true_height = observations.target_height[sight].max()
    observations.target_height[sight] += 0.5
    proposal = only_proposal(job)
    assert set(proposal.suspect.rows) <= set(np.flatnonzero(sight))
    (cell,) = [offer.edits[0].words for offer in proposal.reason.remedies if offer.edits[0].verb == "cell"]
    assert (cell[0], float(cell[1])) == ("ht", pytest.approx(true_height, abs=0.015))


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [(lambda place: place + 0.1, "put it at"), (lambda place: place[::-1], "north and east swapped")],
)
def test_a_wrong_control_coordinate(spoil, cause):
    job = random_survey(1, fixed=4).job()
    job.points.given[1, :2] = spoil(job.points.given[1, :2].copy())
    proposal = only_proposal(job)
    assert proposal.suspect == Suspect(point=1, axes=(0, 1))
    assert cause in proposal.cause


@pytest.mark.thorough
def test_several_blunders_at_once():
    job = random_survey(3, "plane", 16).job()
    job.observations.value[[2, 45, 77, 100]] += 3.0, 0.3, 25.0, 0.001
    assert {proposal.suspect.rows for proposal in find_blunders(job).proposals} == {(2,), (45,), (77,), (100,)}


def test_a_half_turn_in_a_traverse_is_placed_at_its_station():
    job = random_traverse(1, 6).job()
    job.observations.value[4] = (job.observations.value[4] + math.pi) % math.tau
    assert only_proposal(job).suspect.rows == (4,)


def test_lines_in_series_cannot_be_told_apart():
    survey = Survey({name: (0, 0, at) for at, name in enumerate("ABCD")}).fix("A", (2,))
    job = survey.levels("A", "B").levels("B", "C").levels("C", "D D").levels("D", "A A").levels("A", "C").job()
    job.observations.value[0] += 0.1
    proposal = only_proposal(job)
    assert {proposal.suspect, *proposal.ties} == {Suspect((0,)), Suspect((1,))}
    assert "cannot be told apart" in proposal.reason.message


def test_a_slip_in_the_whole_job_is_named_instead_of_its_observations():
    job = random_survey(1, units=Units(angles="deg")).job()
    observations, points = job.observations, job.points
    for spoilt, cause in (
        (
            replace(observations, value=observations.value / np.where(observations.of(*ANGULAR), 0.9, 1)),
            "gon, read as degrees",
        ),
        (replace(observations, value=observations.value / np.where(observations.of(*LENGTHS), 0.3048, 1)), "in feet"),
        (replace(points, given=points.given[:, [1, 0, 2]]), "North and east"),
    ):
        search = find_blunders(replace(job, **{type(spoilt).__name__.lower(): spoilt}))
        (proposal,) = search.proposals
        assert cause in proposal.reason.message


@pytest.mark.parametrize("unit", [1, 0.9])
def test_a_large_network_proves_its_angle_unit_right_or_wrong(unit):
    job = random_survey(1, "plane", 64).job()
    job.observations.value[job.observations.of(*ANGULAR)] /= unit
    job.observations.value[5] += 5 * (unit == 1)
    search = find_blunders(job)
    (proposal,) = search.proposals
    assert proposal.suspect == Suspect((5,)) if unit == 1 else proposal.reason.code == "angles-in-gon"


def test_sigmas_that_are_all_too_small_are_not_taken_for_blunders():
    search = find_blunders(random_survey(1, "plane", 36, noise=3).job())
    (proposal,) = search.proposals
    assert proposal.reason.code == "sigmas-too-small"
    assert proposal.suspect.factors == pytest.approx([3, 3], rel=0.15)


def test_the_tau_test_does_not_depend_on_the_size_of_the_sigmas():
    job = random_survey(1, "levelling", 25, noise=5, tau_test=True).job()
    job.observations.value[7] += 0.12
    assert np.flatnonzero(adjust(job).reliability.suspect).tolist() == [7]


@pytest.mark.thorough
def test_planted_blunders_are_named_first():
    outcomes = [trial(seed) for seed in range(12)]
    assert sum(outcome.named for outcome in outcomes) >= 11
    assert sum(outcome.false_alarm for outcome in outcomes) <= 2


def test_no_slip_is_asserted_where_any_would_fit():
    job = Survey({"A": (0, 0), "B": (0, 100), "P": (5, 50)}).fix("A B").declare("P").distances("P", "A B")
    job = job.distances("A", "B").job()
    job.observations.value[:2] = 30
    assert not any("feet" in each.reason.message for each in find_blunders(job).proposals)
