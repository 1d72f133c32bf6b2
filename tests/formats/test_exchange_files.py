"""GNSS vectors from STAR*NET, TDEF, GVX and DynAdjust."""

import json
import math
import random

import numpy as np
import pytest
from pyproj import Geod, Transformer

from tests.formats import exchange_samples as made
from tests.formats.exchange_samples import BETWEEN, COVARIANCE, GRID, SITE, XYZ, delta, dna_cluster, dna_sight, packed
from tests.formats.samples import faults_of, job_of
from tests.formats.test_fuzz import damaged
from tests.formats.test_starnet_projects import project
from trigpoint.analysis.adjustment import adjust
from trigpoint.formats.jobtext.remedies import remedied
from trigpoint.formats.jobtext.write import write_job
from trigpoint.formats.starnet.grids import grid_named
from trigpoint.model.faults import JobError, open_doubts, warnings_of
from trigpoint.model.geodesy.baselines import as_measured
from trigpoint.model.job import Role
from trigpoint.output.gama import gama_document

MGA = "crs EPSG:7855"
FIXED = f"C A {made.numbers(GRID['A'])} ! ! ! 'Pillar\n"
SAMPLES = {
    "starnet": (FIXED + made.starnet(), MGA),
    "tdef": (made.tdef(),),
    "gvx": (made.gvx(),),
    "dna": (made.dna_measurements(), made.dna_stations()),
    "dynaml": (made.dynaml(),),
}
UP = XYZ["A"] / [1, 1, 1 - 0.00669438]
UP /= np.linalg.norm(UP)


def places(job):
    return dict(zip(job.points.names, adjust(job).solution.coordinates.tolist(), strict=True))


def assert_site(job, lower=0.0):
    found = places(job)
    for name, (north, east, height) in GRID.items():
        assert found[name] == pytest.approx([north, east, height - lower], abs=2e-4)


def covariance(job):
    job = as_measured(job)
    matrix = np.zeros((len(job.observations),) * 2)
    for block in job.correlations:
        matrix[np.ix_(block.rows, block.rows)] = block.covariance
    return matrix


def doubts(job):
    return [each.code for each in open_doubts(job.findings)]


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_gives_the_network_and_its_covariances_and_can_be_saved(name):
    job = job_of(*SAMPLES[name])
    expected = np.kron(np.eye(3), COVARIANCE)
    if name not in ("starnet", "tdef"):
        expected[:3, 3:6], expected[3:6, :3] = BETWEEN, BETWEEN.T
    for each in (job, job_of(write_job(job))):
        assert_site(each)
        assert covariance(each) == pytest.approx(expected, abs=1e-11)
        assert (each.settings.reductions.crs.code, each.descriptions, doubts(each)) == (7855, {"A": "Pillar"}, [])


@pytest.mark.parametrize("name", ["tdef", "gvx", "dna"])
def test_the_users_grid_outranks_the_zone(name):
    job = job_of(*SAMPLES[name], "crs EPSG:7899")
    assert job.settings.reductions.crs.code == 7899
    assert "crs-assumed" not in [each.code for each in job.findings]


@pytest.mark.parametrize("options", [".GPS WEIGHT STDERRCORR", ""])
def test_starnet_standard_errors_and_correlations(options):
    job = job_of(FIXED + made.starnet(options, "0.004 0.003 0.005", "-0.5 0.4 -0.2"), MGA)
    assert (covariance(job)[:3, :3], doubts(job)) == (pytest.approx(COVARIANCE), [])
    assert doubts(job_of(FIXED + made.starnet("", "0.004 0.003 0.005", "0 0 0"), MGA)) == ["starnet-weighting-assumed"]


@pytest.mark.parametrize(
    ("option", "plan", "height"), [("FACTOR 2", 4, 4), ("FAC 2 VERT 3", 4, 9), ("CENTERING 0.001 V 0.002", 3, 9)]
)
def test_starnet_factors_and_centring_act_in_plan_and_in_height(option, plan, height):
    job = job_of(FIXED + made.starnet(f".GPS {option}", "1E-06 1E-06 1E-06", "0 0 0"), MGA)
    expected = plan * np.eye(3) + (height - plan) * np.outer(UP, UP)
    assert covariance(job)[:3, :3] * 1e6 == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    "control",
    [
        "PH A -36-30-00 -146-42-00 220 ! ! !",
        ".LONG NEG\nP A -36.3000 146.4200 210 ! ! !",
        ".ELEV ELL\n.LONG POS\nP A -36.3000 -146.4200 220 ! ! !",
        f"CH A {made.numbers(GRID['A'])} ! ! 0.01",
        f"C A {made.numbers(GRID['A'][:2])} ! !\nEH A 220 !",
        f"C A {made.numbers(GRID['A'][:2])} ! !\nEH B 260 !",
    ],
)
def test_starnet_latitudes_and_ellipsoid_heights(control):
    job = job_of(f"{control}\n{made.starnet()}", f"{MGA}\ngeoid 10")
    assert_site(job, lower=10)
    assert doubts(job) == []


@pytest.mark.parametrize("axes", ["north east", "west south"])
def test_a_job_on_a_grid_goes_to_gama_reduced_to_its_plane(axes):
    slope = np.linalg.norm(delta("AB")) + 0.034
    sights = f"axes {axes}\ncrs EPSG:7855\nprism -30mm\nslope A B {slope:.4f} ±3mm\nangle A C B 80-00-00 ±9deg\n"
    job = job_of(sights, made.dynaml())
    text, warnings = gama_document(job)
    ours, theirs = adjust(job), adjust(job_of(text))
    assert (warnings, theirs.job.settings.reductions.crs, theirs.job.points.names) == ([], None, job.points.names)
    assert theirs.solution.coordinates == pytest.approx(ours.solution.coordinates, abs=2e-5, rel=0)
    assert theirs.solution.square_sum == pytest.approx(ours.solution.square_sum, rel=2e-3)
    assert theirs.precision.sigmas == pytest.approx(ours.precision.sigmas, rel=2e-3)


def test_a_starnet_project_gives_the_grid_the_geoid_and_the_factor():
    grid = {"local_or_grid_adjustment": 1, "coordinate_system_name": "UTM84-55S", "geoid_height": 10}
    settings = project("", **grid, longitude_convention=0, gps_factor=1, gps_factor_horiz=2)
    job = job_of("PH A -36-30-00 -146-42-00 220 ! ! !\n" + made.starnet(), settings)
    assert_site(job, lower=10)
    assert (covariance(job)[:3, :3], doubts(job)) == (pytest.approx(4 * COVARIANCE), [])
    unknown = project("", **grid | {"coordinate_system_name": "Mine-7"})
    assert "grid Mine-7" in open_doubts(job_of(FIXED + "D A-B 5", unknown).findings)[0].message
    assert doubts(job_of(FIXED + "D A-B 5", unknown, MGA)) == []


@pytest.mark.parametrize(
    ("name", "code"),
    [("TX83-NCF", 2276), ("CA83-IIF", 2226), ("AZ83-CIF", 2223), ("UTM27-12", 26712), ("CO83-X", None)],
)
def test_the_names_of_starnet_grids(name, code):
    assert getattr(grid_named(name), "code", None) == code


def test_starnet_vectors_without_a_grid_are_named_and_the_rest_is_adjusted():
    job = job_of(f"{FIXED}B A-B 90-00-00\nDV A-B 100 90-00-00\nP Q 36-00-00 146-00-00 ! !\n{made.starnet()}")
    assert [each.message[:9] for each in open_doubts(job.findings)] == ["4 records"]
    assert places(job)["B"][1] == pytest.approx(GRID["A"][1] + 100)


@pytest.mark.parametrize(
    ("texts", "code"),
    [
        ((made.tdef().replace(":Fixed:", ":Float:", 1),), "baselines-float"),
        ((made.gvx().replace(">Fixed<", ">Float<", 1),), "baselines-float"),
        ((FIXED + made.starnet() + "G4 1 2 3", MGA), "starnet-vector-offset"),
    ],
)
def test_a_doubtful_baseline_is_excluded_until_one_click_uses_it(texts, code):
    text = write_job(job_of(*texts))
    job = job_of(text)
    assert (doubts(job), job.observations.excluded.sum()) == ([code], 3)
    (doubt,) = open_doubts(job.findings)
    assert not job_of(remedied(text, job, [(doubt, doubt.remedies[0])])).observations.excluded.any()


def test_tdef_names_what_it_leaves_and_offers_to_fix_control():
    text = write_job(job_of(made.tdef().replace(":U:U:U:", ":C:C:U:") + "TerrObs=1:?:A:B\n"))
    job = job_of(text)
    assert doubts(job) == ["tdef-control", "tdef-section-skipped"]
    control = open_doubts(job.findings)[0]
    fixed = job_of(remedied(text, job, [(control, control.remedies[0])]))
    assert fixed.points.roles[fixed.points.index["A"]].tolist() == [Role.FIXED] * 3


def test_the_grid_of_a_tdef_file_is_the_one_that_gives_its_coordinates():
    east, north = Transformer.from_crs(7844, 7899).transform(-36.50002, 146.70001)
    job = job_of(made.tdef().replace("223.0:?:?", f"223.0:{north:.4f}:{east:.4f}"))
    assert (job.settings.reductions.crs.code, warnings_of(job.findings)) == (7899, ())
    assert [each.code for each in warnings_of(job_of(made.tdef()).findings)] == ["crs-assumed"]
    assert warnings_of(job_of(*SAMPLES["dna"]).findings) == ()


def sexagesimal(degrees):
    whole, _, rest = packed(degrees).partition(".")
    return whole, rest[:2], int(rest[2:]) / 1e6


def test_dynadjust_terrestrial_measurements_agree_with_the_baselines():
    geod = Geod(ellps="GRS80")
    (to_b, _, arc), (to_c, _, _) = (geod.inv(*SITE["A"][1::-1], *SITE[name][1::-1]) for name in "BC")
    slope = np.linalg.norm(delta("AB"))
    zenith, heights = math.degrees(math.acos(UP @ delta("AB") / slope)), f"{1.5:8}{1.5:7}"
    sights = [
        dna_sight("A", "ACB", sexagesimal(to_b - to_c), 1),
        dna_sight("B", "AB", sexagesimal(to_b), 1),
        dna_sight("D", ["A", "C", "1"], sexagesimal(10), 1),
        dna_sight("D", ["", "", "B"], sexagesimal(10 + to_b - to_c), 1),
        dna_sight("V", "AB", sexagesimal(zenith), 1, heights),
        dna_sight("Z", "AB", sexagesimal(90 - zenith), 1),
        dna_sight("S", "AB", slope, 0.005),
        dna_sight("M", "AB", arc, 0.005),
        dna_sight("L", "AB", 40, 0.005),
        dna_sight("H", "B", 260, 0.005),
        dna_sight("R", "C", 190, 0.005),
        dna_sight("S*", "AB", 5, 0.005),
    ]
    job = job_of(made.dna_measurements() + "".join(sights), made.dna_stations())
    solution = adjust(job).solution
    assert (len(job.observations), job.observations.excluded.sum(), doubts(job)) == (21, 1, [])
    assert np.abs(solution.residuals / solution.sigmas)[solution.used].max() < 0.1
    skipped = job_of(made.dna_measurements() + dna_sight("C", "AB", 5, 0.005), made.dna_stations())
    assert doubts(skipped) == ["dynadjust-skipped"]


@pytest.mark.parametrize("kind", ["XYZ", "LLH"])
def test_dynadjust_observed_points_have_their_variances_in_metres(kind):
    """A radian of latitude is 6,358 km here, and one of longitude 5,133 km."""
    latitude, longitude, _ = SITE["A"]
    variances = {
        "XYZ": 1e-4 * np.eye(3) + 8e-4 * np.outer(UP, UP),
        "LLH": np.diag([0.01 / 6.3582e6, 0.01 / 5.1334e6, 0.03]) ** 2,
    }
    values = XYZ["A"].round(5) if kind == "XYZ" else (packed(latitude), packed(longitude), 220)
    job = job_of(made.dna_measurements() + dna_cluster("Y", ["A", kind], values, 1, covariance=variances[kind]))
    assert_site(job)
    assert adjust(job).precision.sigmas[job.points.index["A"]] == pytest.approx([0.01, 0.01, 0.03], rel=2e-3)


def test_dynadjust_scales_for_up_and_the_motion_of_australia():
    """EPSG's transformation from ITRF2014 to GDA2020 is the same plate motion."""
    back = Transformer.from_crs(7842, 7789)
    start, end = (np.array(back.transform(*XYZ[name], 2010.0)[:3]) for name in "AB")
    cluster = dna_cluster("G", "AB", (end - start).round(6), "", (2, 1, 1, 9), "ITRF2014", 1e-6 * np.eye(3))
    job = job_of(made.DNA_HEADER + cluster, made.dna_stations())
    assert np.abs(end - start - delta("AB")).max() > 1e-4
    assert job.observations.baselines()[1][0] == pytest.approx(delta("AB"), abs=5e-6)
    assert covariance(job) * 1e6 == pytest.approx(2 * np.eye(3) + 16 * np.outer(UP, UP), abs=1e-4)
    other = job_of(made.DNA_HEADER + cluster.replace("ITRF2014", "   GDA94"), made.dna_stations())
    assert "baselines-frames" in [each.code for each in other.findings]


@pytest.mark.parametrize(
    "files", [("gnss-network.stn", "gnss-network.msr"), ("gnss-networkstn.xml", "gnss-networkmsr.xml")]
)
def test_the_original_dynadjust_files_give_the_published_answer(shared, files):
    folder = shared / "geodesy" / "dynadjust-gnss"
    job, case = (
        job_of(*((folder / name).read_bytes() for name in files)),
        json.loads((folder / "case.json").read_text()),
    )
    found = places(job)
    for name, place in case["points"].items():
        assert found[name] == pytest.approx([place[axis] for axis in "xyz"], abs=case["tolerance"])
    assert adjust(job).sigma_ratio == pytest.approx(math.sqrt(336.64 / 288), abs=0.001)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (made.tdef().replace("MarkToMark", "AntennaToAntenna"), "tdef-setting"),
        (made.tdef().replace("-6.000000e-06", "-6e-05"), "covariance-impossible"),
        (made.tdef().replace("36.5S", "96.5S"), "position-impossible"),
        (made.gvx().replace(">pC</TERM", ">pD</TERM"), "gvx-id-unknown"),
        (made.gvx().replace("meters", "feet"), "gvx-unit"),
        (made.gvx().replace("DZ>", "DH>"), "element-missing"),
        (made.dna_measurements().replace("3.01", "1.00"), "dna-version"),
        (made.DNA_HEADER + dna_cluster("X", "AB", delta("AB"), 2), "dna-count"),
        (made.dynaml().replace("GPSCovariance", "Other"), "dynadjust-cluster"),
        (".3D\nG2 1 2 3", "starnet-vector-weights"),
    ],
)
def test_what_is_refused(text, code):
    assert {each.code for each in faults_of(text)} == {code}


@pytest.mark.parametrize(
    ("text", "root"), [(made.gvx(), "GVX"), (made.dynaml(), "DnaXmlFormat")], ids=["gvx", "dynaml"]
)
def test_entities_are_never_expanded(text, root):
    text = text.replace("Pillar", "&e;").replace(f"<{root}", f'<!DOCTYPE {root} [<!ENTITY e "hidden">]><{root}')
    assert [each.code for each in faults_of(text)] == ["xml-declarations"]


GRID_PROJECT = project("", local_or_grid_adjustment=1, coordinate_system_name="UTM84-55S", gps_factor=1)
GEODETIC = "PH A -36-30-00 -146-42-00 220 ! 0.001 !\nEH B 260 0.01\n.GPS FACTOR 2 VERT 3\n" + made.starnet()
MAPPED = ".MAP ON ANG\n.2D\nTB N1-0-0E Z\nT A N5-0-0E 5\nTE B\n.EDM PROP\n.ADDC ON\n"
MAPPED += ".3D\nSS A-B-C 5-0-0 9 80-0-0 1 'x\nDV A-B 9 80-0-0 & *"
SIGHTS = (
    dna_sight("B", "AB", ("12", "30", 5), 1)
    + dna_sight("M", "AB", 9, 0.1)
    + dna_cluster("Y", ["A", "XYZ"], XYZ["A"], 1)
)
FUZZED = SAMPLES | {
    "stations": (made.dna_stations(), made.dna_measurements() + SIGHTS),
    "sights": (made.DNA_HEADER + SIGHTS, made.dna_stations()),
    "project": (GRID_PROJECT, GEODETIC + MAPPED),
    "geodetic": (GEODETIC + MAPPED, GRID_PROJECT),
}


@pytest.mark.parametrize("name", FUZZED)
@pytest.mark.thorough
def test_any_damage_gives_a_job_that_can_be_saved_or_a_clear_error(name, rounds=60):
    chance, (text, *others) = random.Random(name), FUZZED[name]
    assert len(job_of(text, *others).observations)
    for _ in range(rounds):
        try:
            job = job_of(damaged(chance, text), *others)
        except JobError as error:
            assert error.faults and all(fault.code and fault.message for fault in error.faults)
            continue
        assert not np.isinf(job.observations.value).any() and not (job.observations.sigma <= 0).any()
        assert len(job_of(write_job(job)).observations) == len(job.observations)
