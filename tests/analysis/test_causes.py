"""One slip that touches many observations must be named, with its true size, and its edit must mend the job text."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from benchmark.blunders import trial
from tests.analysis.planted import CAUSES, chain, network_for
from tests.simulate import Survey, random_survey, scattered
from trigpoint.analysis.adjustment import adjust
from trigpoint.analysis.blunders import Suspect, find_blunders
from trigpoint.formats.jobtext.read import read_job
from trigpoint.formats.jobtext.remedies import remedied
from trigpoint.formats.jobtext.write import write_job
from trigpoint.model.accuracy import Group
from trigpoint.model.angles import ARC_SECOND
from trigpoint.model.faults import JobError
from trigpoint.model.kinds import ANGULAR, LENGTHS, RAISED, Kind


def mended(job, code, offers=1):
    """The one proposal for this job, each of whose first edits makes the text pass; and the last such job."""
    text = write_job(job)
    job = read_job(text, "")
    (proposal,) = find_blunders(job).proposals
    assert proposal.reason.code == code
    assert len(proposal.reason.remedies) >= offers
    for offer in proposal.reason.remedies[:offers]:
        after = adjust(read_job(remedied(text, job, [(proposal.reason, offer)]), ""))
        assert 0.7 < after.sigma_ratio < 1.3, offer.label
    return proposal, after.job


def test_a_forgotten_scale_is_not_blamed_on_the_control():
    job = random_survey(1, "plane", 12, fixed=6).job()
    job.observations.value[job.observations.of(*LENGTHS)] /= 1.000121
    proposal, _ = mended(job, "scale-missing", offers=2)
    assert proposal.suspect.amount == pytest.approx(121e-6, abs=6e-6)
    assert not proposal.ties


def test_a_scale_is_traced_to_the_grid_or_the_height():
    job = random_survey(1, "plane", 12, fixed=4).job()
    job.observations.value[job.observations.of(*LENGTHS)] /= 0.9996
    assert "central scale of 0.9996" in mended(job, "scale-missing", offers=3)[0].reason.message
    truth = {name: (north - 5e6, east - 5e5, 1500) for name, (north, east, _) in scattered(random.Random(1), 6).items()}
    survey = Survey(truth, 1).fix("P0 P2 P5")
    for station in truth:
        survey.polar(station, " ".join(name for name in truth if name != station))
    job = survey.job()
    job.observations.value[job.observations.of(*LENGTHS)] *= 1 + 1500 / 6_378_000
    proposal, _ = mended(job, "scale-missing", offers=3)
    assert "height of 1500m above the sea would give -235 ppm" in proposal.reason.message


def test_with_two_control_points_a_scale_ties_with_either_of_them():
    job = random_survey(1, "plane", 9, fixed=2).job()
    job.observations.value[job.observations.of(*LENGTHS)] *= 1.0002
    proposal, _ = mended(job, "scale-missing")
    assert {tie.point for tie in proposal.ties} == {0, 1}


def test_a_scale_on_a_named_grid_is_solved_for_and_never_stated():
    text = "crs EPSG:32633\nelevation 0m\n" + write_job(random_survey(1, "plane", 9, fixed=4).job())
    (proposal,) = find_blunders(job := read_job(text, "")).proposals
    assert proposal.suspect.amount == pytest.approx(400e-6, abs=8e-6)
    (offer,) = proposal.reason.remedies
    assert adjust(read_job(remedied(text, job, [(proposal.reason, offer)]), "")).status == "passed"


def test_a_prism_constant_is_stated_or_solved_for_in_its_own_group():
    job = random_survey(1, "plane", 16).job()
    second = job.observations.station >= 8
    job.observations.group[second] = 1
    job.observations.value[second & job.observations.of(*LENGTHS)] += 0.0344
    proposal, after = mended(replace(job, groups=(Group(), Group("day 2"))), "prism-too-long", offers=2)
    assert proposal.suspect.amount == pytest.approx(-0.0344, abs=0.003)
    assert [group.prism_unknown for group in after.groups] == [False, True]


def test_a_scale_and_a_prism_constant_and_a_blunder_are_each_found():
    job = random_survey(2, "plane", 25, fixed=4).job()
    lengths = job.observations.of(*LENGTHS)
    job.observations.value[lengths] = job.observations.value[lengths] * 1.0003 + 0.03
    job.observations.value[0] += 60 * ARC_SECOND
    found = {each.reason.code: each.suspect for each in find_blunders(job).proposals}
    assert found.keys() == {"scale-missing", "prism-too-long", "observation-blunder"}
    assert found["scale-missing"].amount == pytest.approx(-300e-6, abs=25e-6)
    assert found["prism-too-long"].amount == pytest.approx(-0.03, abs=0.005)
    assert found["observation-blunder"] == Suspect((0,))


def test_an_instrument_height_is_one_slip_and_not_one_for_each_sight():
    job = random_survey(1, "spatial").job()
    each = job.observations
    rows = (each.station == 4) & each.of(*RAISED)
    truth = each.instrument_height[rows][0]
    each.instrument_height[rows] = 0
    _, after = mended(job, "instrument-height-wrong")
    station = after.observations.station == after.points.index[job.points.names[4]]
    assert after.observations.instrument_height[station & after.observations.of(*RAISED)] == pytest.approx(
        truth, abs=0.005
    )


def test_a_target_height_that_several_stations_share():
    truth = scattered(random.Random(3), 6)
    survey = Survey(truth, 3).fix("P0 P5")
    for station in list(truth)[:5]:
        survey.spatial(station, " ".join(name for name in truth if name != station))
    job = survey.job()
    job.observations.target_height[job.observations.target == job.points.index["P0"]] += 0.2
    proposal, _ = mended(job, "target-height-wrong")
    assert proposal.reason.points == ("P0",)
    assert proposal.suspect.amount == pytest.approx(-0.2, abs=0.008)


def test_an_index_error():
    job = random_survey(1, "spatial").job()
    job.observations.value[job.observations.of(Kind.ZENITH)] += 25 * ARC_SECOND
    assert mended(job, "index-too-large")[0].suspect.amount == pytest.approx(-25 * ARC_SECOND, abs=2 * ARC_SECOND)


@pytest.mark.parametrize(("refraction", "code"), [(0.13, "curvature-missing"), (-1.5, "refraction-wrong")])
def test_curvature_and_refraction(refraction, code):
    job = network_for("curvature", 2)
    each = job.observations
    each.value[each.of(Kind.ZENITH)] += each.value[each.of(Kind.SLOPE)] * (1 - refraction) / (2 * 6_378_000)
    proposal, after = mended(job, code)
    reductions = after.settings.reductions
    assert not proposal.ties
    assert (reductions.curvature, reductions.refraction) == (True, pytest.approx(refraction, abs=0.08))


@pytest.mark.parametrize(
    ("factor", "code"), [(1000, "sigmas-in-wrong-unit"), (4, "sigmas-too-small"), (0.001, "sigmas-too-large")]
)
def test_sigmas_are_blamed_before_sound_observations(factor, code):
    job = random_survey(1, "plane" if factor > 1 else "levelling", 16).job()
    job.observations.sigma[~job.observations.of(*ANGULAR)] /= factor
    assert mended(job, code)[0].suspect.factors == pytest.approx([factor], rel=0.25 * (factor == 4))


def test_a_blunder_still_stands_out_from_sigmas_that_are_too_small():
    job = random_survey(1, "plane", 16, noise=3).job()
    job.observations.value[5] += 0.3
    first, second = find_blunders(job).proposals
    assert (first.suspect, second.reason.code) == (Suspect((5,)), "sigmas-too-small")


def test_placeholder_heights_are_released_and_the_plan_stays_fixed():
    job = random_survey(1, "spatial", fixed=4, given=False).job()
    job.points.given[:4, 2] = 0
    _, after = mended(job, "placeholder-heights")
    assert (after.points.roles == 1).sum(axis=0).tolist() == [4, 4, 1]


def test_control_that_is_truly_level_is_no_placeholder():
    survey = Survey({name: (0, 0, 0 if name in "ABC" else 1) for name in "ABCPQ"}, 1).fix("A B C", (2,))
    job = survey.levels("P", "A B C Q A B C").levels("Q", "A B C P").job()
    job.observations.value[1] += 0.05
    assert [each.suspect for each in find_blunders(job).proposals] == [Suspect((1,))]


def test_one_name_for_two_marks_is_divided():
    job = random_survey(1, "plane", 25, given=False).job()
    first, second = job.points.index["P6"], job.points.index["P18"]
    for end in (job.observations.station, job.observations.target):
        end[end == second] = first
    proposal, after = mended(job, "name-for-two-marks")
    assert proposal.reason.points == ("P6",)
    assert "P6_2" in after.points.index


def test_a_set_up_under_another_stations_name_gets_its_own_back():
    job = random_survey(1, "plane", 25, given=False).job()
    job.observations.station[job.observations.station == job.points.index["P18"]] = job.points.index["P6"]
    proposal, after = mended(job, "name-for-two-marks")
    assert "where P18 is" in proposal.reason.message
    assert len(after.points) == 25


def test_a_sight_booked_under_another_target_of_its_set_up_is_renamed_and_the_sound_one_stays():
    job = random_survey(1, "spatial").job()
    each = job.observations
    meant, booked = each.target[:2]
    each.target[(each.station == each.station[0]) & (each.target == meant)] = booked
    proposal, after = mended(job, "observation-blunder")
    assert f"It fits {job.points.names[meant]}" in proposal.cause
    assert len(proposal.suspect.rows) == 3
    assert not after.observations.excluded.any()


def test_a_unit_slip_has_its_edit():
    job = random_survey(1).job()
    text = write_job(replace(job, settings=replace(job.settings, units=replace(job.settings.units, angles="deg"))))
    job = read_job(text := text.replace("deg", "gon", 1), "")
    reason = find_blunders(job).proposals[0].reason
    assert adjust(read_job(remedied(text, job, [(reason, reason.remedies[0])]), "")).status == "passed"


@pytest.mark.parametrize("seed", [0, 2, 6])
@pytest.mark.thorough
def test_a_long_traverse_is_computed_from_both_ends(seed):
    job = chain(seed)[1]
    each = job.observations
    angles = np.flatnonzero(each.of(*ANGULAR))
    row = angles[len(angles) // 4]
    each.value[row] = (each.value[row] + math.pi / 2) % math.tau
    (proposal,) = find_blunders(job).proposals
    assert {each.station[named.rows[0]] for named in (proposal.suspect, *proposal.ties)} == {each.station[row]}
    assert abs(proposal.error) == pytest.approx(math.pi / 2, abs=0.002)
    try:
        said = adjust(job).findings[-1]
    except JobError as error:
        said = error.faults[-1]
    assert f"agrees at {job.points.names[each.station[row]]}." in said.message


def test_two_blunders_of_one_size_far_apart_are_no_tie():
    survey = Survey(dict.fromkeys("ABC", (0, 0, 0)), noise=0).fix("A", (2,))
    job = survey.levels("A", "B B B B C C C C").job()
    job.observations.value[[0, 4]] += 0.012, 0.009
    (proposal,) = find_blunders(job).proposals
    assert (proposal.suspect, proposal.ties) == (Suspect((0,)), ())


@pytest.mark.thorough
def test_planted_causes_are_named_first():
    assert sum(trial(seed, "causes").named for seed in range(len(CAUSES))) >= len(CAUSES) - 1


def test_rounding_does_not_choose_among_lines_that_fit_alike():
    def verdict(height):
        rises = [0.731, -1.207, 2.913, 0.377, -2.614]  # they miss by 0.2 m
        loop = "".join(f"level P{at} P{(at + 1) % 5} {rise} 1km\n" for at, rise in enumerate(rises))
        checks = "".join(f"level P0 Q{at} 1.000 1km\nlevel Q{at} P0 -1.001 1km\n" for at in range(8))
        return adjust(read_job(f"sigma level 1mm\nheight P0 {height} fixed\n{loop}{checks}")).verdict

    (said,) = {verdict(height).partition(" degrees")[0] for height in (0.1, 17.3, 101.77, 333.333, 2718.28)}
    assert "or one of 4 others" in said


def test_half_a_turn_that_squeezes_the_network_is_not_blamed_on_the_sigmas():
    outcome = trial(51)
    assert (outcome.fault, outcome.named) == ("half a turn", True)
