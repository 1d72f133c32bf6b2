"""Numbers that two files share, and lists of points whose axes the observations must show."""

import math

import pytest
from pytest import approx

from tests.field.books import gsi_shot, gsi_station, job_of, places_of, reversed_by, sight
from tests.formats.levelling import codes, line
from trigpoint.formats.jobtext.write import write_job
from trigpoint.model.faults import warnings_of

SITE = {
    "100": (5000.0, 1000.0, 100.0),
    "200": (5180.0, 1240.0, 104.5),
    "300": (4930.0, 1330.0, 97.25),
    "1": (5060.0, 1110.0, 101.5),
    "2": (5010.0, 1250.0, 99.0),
    "3": (5100.0, 1020.0, 100.4),
}
MOVED = SITE | {"1": (5200.0, 1300.0, 103.0), "2": (5150.0, 1190.0, 102.0), "3": (5230.0, 1210.0, 105.0)}


def day(station, targets, site=SITE):
    shots = (gsi_shot(sight(station, target, 30.0, site)) for target in targets.split())
    return gsi_station(station) + "".join(shots)


FIRST = day("100", "200 300 1 2 3")


def apart(job, one, other):
    places = places_of(job)
    return math.dist(places[one][:2], places[other][:2])


@pytest.mark.parametrize("first", [FIRST, write_job(job_of(FIRST))], ids=["raw", "job text"])
def test_details_that_are_counted_again_on_the_next_day_are_other_points(first):
    job = job_of(first, day("200", "100 1 2 3", MOVED))
    assert apart(job, "1", "1~2") == approx(math.dist(SITE["1"][:2], MOVED["1"][:2]), abs=1e-3)
    assert not codes(job)
    assert "1~2" not in reversed_by(job, "numbers-differ-across-files").points.names


def test_details_that_are_shot_again_join():
    job = job_of(FIRST, day("200", "100 1 2 3"))
    assert (sorted(job.points.names), warnings_of(job.findings)) == (sorted(SITE), ())
    assert "2~2" in reversed_by(job, "numbers-join-files").points.names


def test_a_misclosure_and_control_are_left_for_the_adjustment():
    bad = SITE | {"1": (5060.3, 1110.0, 101.5), "2": (5050.0, 1250.0, 99.0)}
    job = job_of(FIRST, day("200", "100 1 2 3", bad), "name,north,east\n2,5010,1250")
    assert sorted(job.points.names) == sorted(SITE)


def test_another_site_with_the_same_numbers_stays_apart():
    other = {name: (north * 0.6, east * 1.7, up) for name, (north, east, up) in MOVED.items()}
    assert len(job_of(FIRST, day("100", "200 300 1 2 3", other)).points) == 12


def test_one_station_among_restarted_numbers_joins_with_a_doubt():
    job = job_of(FIRST, day("300", "X 1 2 3", MOVED | {"X": (4900.0, 1400.0, 98.0)}))
    assert "300~2" not in job.points.names
    assert "number-alone-joins-files" in codes(job)


def test_foot_plates_are_not_the_total_stations_points_unless_the_heights_agree():
    plates = job_of(FIRST, line("100=100 1=100.7 2=102 200=104.5"))
    assert {"1~2", "2~2"} <= {*plates.points.names} and "200~2" not in plates.points.names
    assert len(job_of(FIRST, line("100=100 1=101.5 2=99 200=104.5")).points) == len(SITE)


def listing(names, order=(0, 1)):
    return "".join(f"{name},{SITE[name][order[0]]:.3f},{SITE[name][order[1]]:.3f}\n" for name in names.split())


ANGLE = "angle 100 200 300 48-50-46\ndistance 100 1 125.3\nangle 100 200 1 8-15-34"


@pytest.mark.parametrize("survey", [FIRST, ANGLE], ids=["raw", "angles"])
@pytest.mark.parametrize(("order", "code"), [((0, 1), "axes-confirmed"), ((1, 0), "axes-turned")])
def test_three_points_show_the_order_of_a_table_without_headings(survey, order, code):
    job = job_of(survey, listing("100 200 300", order), axes="")
    assert places_of(job)["1"][:2] == approx(SITE["1"][:2], abs=0.01)
    assert not codes(job)
    assert {"axes-confirmed", "axes-turned"} & {each.code for each in job.findings}
    assert survey is FIRST or code in [each.code for each in job.findings]


def test_two_points_cannot_tell_unless_a_bearing_does():
    survey = "angle 100 200 1 8-15-34\ndistance 100 1 125.3"
    job = job_of(survey, listing("100 200", (1, 0)))
    assert codes(job) == ["axes-undecided"]
    assert places_of(reversed_by(job, "axes-undecided"))["1"][:2] == approx(SITE["1"][:2], abs=0.01)
    told = job_of(survey + "\nazimuth 100 200 53-07-48", listing("100 200", (1, 0)))
    assert (places_of(told)["1"][:2], codes(told)) == (approx(SITE["1"][:2], abs=0.01), [])
    assert not codes(job_of("level 100 1 1.5", listing("100 200")))
