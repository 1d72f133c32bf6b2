"""JobXML, LandXML, Nikon RAW and GTS-7, on sights worked out from known coordinates."""

import math
import random

import pytest
from pytest import approx

from tests.field import books
from tests.field import more_books as made
from tests.field.books import CONTROL, SITE, Sight, assert_site, codes_of, job_of, packed, sight, values_of
from tests.formats.test_fuzz import check, damaged
from trigpoint.formats.jobtext.read import read_job
from trigpoint.formats.jobtext.write import write_job
from trigpoint.model.faults import JobError
from trigpoint.model.kinds import Kind

SURVEYS = {
    "JobXML": made.jobxml(),
    "JobXML with the ppm applied": made.jobxml("false", ppm=0),
    "JobXML that leaves the ppm to its coordinates": made.jobxml("", ppm=0, scale=1),
    **{f"LandXML in {unit or 'radians'}": made.landxml(unit) for unit in made.LANDXML_ANGLES},
    "LandXML whose coordinates show the ppm lacking": made.landxml(ppm=30, placed=True),
    "Nikon": made.nikon(),
    "Nikon after a transfer's text": "Waiting\n" + made.nikon(),
    "GTS-7": made.gts7(),
}


@pytest.mark.parametrize("name", SURVEYS)
def test_raw_file_and_control_give_the_site(name):
    job = read_job(write_job(job_of(SURVEYS[name], CONTROL)), "")
    assert not codes_of(job)
    assert_site(job)
    assert job.descriptions["12"] == "pin & cap"


def test_jobxml_states_its_accuracies_and_shows_its_grids_scale():
    job = job_of(made.jobxml(scale=0.9996))
    assert job.settings.reductions.grid_scale == approx(0.9996, abs=1e-6)
    assert job.groups[0].sigmas["direction"].at(0) == approx(books.ARC_SECOND)
    assert job.groups[0].sigmas["distance"].at(1000) == approx(0.0025)
    assert job_of(made.jobxml(scale=1)).settings.reductions.grid_scale == 1


def test_jobxml_accounts_for_deleted_mean_offset_and_unknown_records():
    wrong = Sight("12", 5, 90, 20)
    more = made.jobxml_shot(wrong, "C", deleted="true") + made.jobxml_shot(wrong, "C", method="MeanTurnedAngle")
    more += made.jobxml_shot(Sight("13", 5, 90, 20), "C", method="DistanceOffset")
    job = job_of(made.jobxml(more=more + made.record("PointRecord", "x", Name="14", Method="Laser")), CONTROL)
    assert codes_of(job) == ["deleted-in-field", "offset-shot-unused", "record-unknown"]
    assert_site(job)
    with pytest.raises(JobError, match="No record has this TargetID"):
        job_of(made.jobxml().replace('ID="prism"', 'ID="other"'))


@pytest.mark.parametrize("root", ["JOBFile", "LandXML"])
def test_entities_are_never_expanded(root):
    with pytest.raises(JobError) as refusal:
        job_of(f'<!DOCTYPE {root} [<!ENTITY name "A">]>\n<{root} a="&name;"></{root}>')
    assert refusal.value.faults[0].code == "xml-declarations"


def test_landxml_doubts_a_ppm_that_nothing_decides():
    job = job_of(made.landxml(ppm=30))
    assert codes_of(job) == ["weather-unknown"]
    mended = books.reversed_by(job, "weather-unknown")
    assert values_of(mended, Kind.SLOPE)["A", "B"] == approx(sight("A", "B").slope, abs=1e-4)


def test_landxml_deleted_and_reduced_observations_are_not_counted():
    shot = '<{0} setupID="sB" {1} horizAngle="7" horizDistance="9"><TargetPoint name="12"/></{0}>'
    more = shot.format("RawObservation", 'status="deleted"') + shot.format("ReducedObservation", "")
    job = job_of(made.landxml(more=more), CONTROL)
    assert codes_of(job) == ["deleted-in-field"]
    assert_site(job)


def test_landxml_points_are_control_north_first():
    units = '<Units><Imperial linearUnit="USSurveyFoot"/></Units>'
    job = job_of(f'<LandXML>{units}<CgPoints><CgPoint name="7" desc="bolt">3937 0 39.37</CgPoint></CgPoints></LandXML>')
    assert job.points.given[0] == approx([1200, 0, 12])
    assert job.points.roles.all()
    assert job.descriptions == {"7": "bolt"}


def nikon_station(head=made.NIKON_HEAD, place="5000,1000"):
    azimuth = packed(sight("A", "B").direction, 2)
    return f"{head}MP,A,,{place},100,\nST,A,,B,,1.55,{azimuth},{azimuth}\n"


def test_nikon_backsight_on_another_circle_and_a_replaced_shot():
    text = nikon_station(made.NIKON_HEAD + "CO,Coord Order: ENZ\n", "1000,5000")
    text += made.nikon_shot(sight("A", "B", 40), "F1") + made.nikon_shot(Sight("11", 3, 90, 8), "*SS")
    job = job_of(text + made.nikon_shot(sight("A", "11")))
    assert codes_of(job) == ["shot-replaced"]
    assert_site(job, ["A", "B", "11"])


def test_nikon_compass_scale_gons_and_control_shots():
    head = made.NIKON_HEAD.replace("Zenith", "Compass").replace("DDDMMSS", "Gons")
    job = job_of(f"{head}ST,A,,,,1.5,0,0\nSS,1,1.5,10,50,-2,09:00:00,\nCP,2,,1.5,20,100,3,09:00:00,\n")
    assert values_of(job, Kind.ZENITH) == approx({("A", "1"): 91.8, ("A", "2"): 87.3})


def test_nikon_m3_notes_give_the_height_and_mark_the_set_ups():
    setup = "CO,TI INPUT th 1.300 m ih {} m\nCO,TI HOLD Hz 0.0 grd\nSS,{},1.3,10,5,90,09:00:00,\n"
    job = job_of(made.NIKON_HEAD + setup.format(1.5, 1) + setup.format(1.6, 2))
    assert set(values_of(job, Kind.SLOPE)) == {("STN1", "1"), ("STN2", "2")}
    assert job.observations.instrument_height.max() == 1.6


@pytest.mark.parametrize("order", [1, -1])
def test_gts7_order_of_coordinates_is_tried_against_the_bearings(order):
    def place(name):
        return "XYZ     {},{},{}\n".format(*SITE[name][:2][::-order], SITE[name][2])

    text = (
        f"{made.GTS7_HEAD}STN     A,1.55,\n{place('A')}BKB     B,{packed(sight('A', 'B').direction, 2)},0\n{place('B')}"
    )
    assert_site(job_of(text + made.gts7_shot(sight("A", "11", sight("A", "B").direction))), ["A", "11"])


def test_gts7_resection_reduced_shot_and_offset():
    text = made.GTS7_HEAD + "".join(made.gts7_shot(sight("C", name, 20), "RES_OBS") for name in "AB")
    text += "STN     C,1.55,\n" + made.gts7_shot(sight("C", "A"), "BS")
    reach = math.dist(SITE["C"][:2], SITE["12"][:2])
    text += f"SS      12,1.3,\nHD      {packed(sight('C', '12').direction, 2)},{reach:.4f},1.5\n"
    job = job_of(text + made.gts7_shot(sight("C", "11")) + "OFFSET  0.5,0,0\n", CONTROL)
    assert codes_of(job) == ["offset-shot-unused"]
    assert_site(job, ["C", "12"])
    assert ("C", "11") not in values_of(job, Kind.SLOPE)


DAMAGED = {
    "jobxml": made.jobxml("", scale=1),
    "landxml": made.landxml(ppm=30, placed=True),
    "nikon": nikon_station() + made.nikon(),
    "gts7": made.gts7() + "XYZ     1,2,3\nBKB     A,10,20\nXYZ     4,5,6\nHD      1,2,3\nOFFSET  1,0,0\n",
    "rw5 with RTK": made.rw5_rtk(vector=True) + books.rw5().replace("OPA", "OP1"),
    "jobxml with RTK": made.jobxml_rtk(),
}


@pytest.mark.parametrize("name", DAMAGED)
@pytest.mark.thorough
def test_any_damage_gives_a_job_that_can_be_saved_or_a_clear_error(name):
    chance = random.Random(name)
    for _ in range(20 if "RTK" in name else 60):
        check(damaged(chance, DAMAGED[name]))
