"""Everything that an adjustment reports, against plain dense algebra."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from scipy import stats

from benchmark.networks import network
from tests.dense import dense_adjustment
from tests.simulate import SHAPES, Survey, random_survey
from trigpoint.analysis.adjustment import adjust
from trigpoint.analysis.relative import between, observed_lines
from trigpoint.engine import cofactors, iteration, ordering
from trigpoint.formats import Source, read
from trigpoint.model.accuracy import Accuracy, Group
from trigpoint.model.job import Correlation, Role
from trigpoint.model.kinds import COORDINATES, LENGTHS, Kind

AXES = {"levelling": [2], "spatial": [0, 1, 2], "vectors": [0, 1, 2], "mixed": [0, 1, 2]}


@pytest.fixture(autouse=True)
def many_fronts(monkeypatch):
    monkeypatch.setattr(ordering, "LEAF_UNKNOWNS", 4)


def compare(job, axes=(0, 1), datum=None):
    result = adjust(job)
    solution, reliability, used = result.solution, result.reliability, result.solution.used
    dense = dense_adjustment(job, solution.coordinates + 0.002 * solution.adjusted, axes, datum)
    count = len(job.points)
    assert solution.degrees_of_freedom == dense.freedom
    assert solution.coordinates[:, axes] == pytest.approx(dense.coordinates[:, axes], abs=1e-6, rel=0)
    assert solution.square_sum == pytest.approx(dense.square_sum, rel=1e-6)
    size = dense.covariance.max()
    assert solution.cofactors.of_points(np.arange(count)) == pytest.approx(dense.covariance, abs=1e-5 * size)
    sigmas = np.sqrt(np.maximum(dense.covariance.diagonal(), 0) * dense.square_sum / dense.freedom).reshape(-1, 3)
    assert result.precision.sigmas[:, axes] == pytest.approx(sigmas[:, axes], abs=1e-6)
    assert reliability.redundancy[used] == pytest.approx(
        (dense.residual_covariance @ dense.weights).diagonal(), abs=1e-6
    )
    tested = (dense.weights @ dense.residual_covariance @ dense.weights).diagonal()
    assert not reliability.unchecked.any()
    assert reliability.statistic[used] == pytest.approx(dense.weights @ dense.residuals / np.sqrt(tested), abs=1e-4)
    assert reliability.error[used] == pytest.approx(-dense.weights @ dense.residuals / tested, rel=1e-3, abs=1e-8)
    level = 1 - 0.95 ** (1 / used.sum())
    detectable = (stats.norm.isf(level / 2) + stats.norm.ppf(0.8)) / np.sqrt(tested)
    assert reliability.detectable[used] == pytest.approx(detectable, rel=1e-5)
    observations = job.observations.take(used)
    moves = np.append(np.linalg.norm(dense.gain.reshape(count, 3, -1), axis=1), np.zeros((1, used.sum())), axis=0)
    own = np.max(
        [moves[end, np.arange(used.sum())] for end in (observations.station, observations.target, observations.back)],
        axis=0,
    )
    assert (reliability.effect[used] <= own * detectable + 1e-7).all()
    if len(axes) < 3:
        assert reliability.effect[used] == pytest.approx(own * detectable, abs=1e-7)
    return result, dense


@pytest.mark.parametrize("fixed", [3, 1, 0])
@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_on_control_and_free(shape, fixed):
    job = random_survey(3, shape, 6, fixed).job()
    compare(job, AXES.get(shape, [0, 1]))


@pytest.mark.parametrize("cost", [0, 3])
def test_the_look_up_that_spares_stations_with_many_targets(monkeypatch, cost):
    monkeypatch.setattr(cofactors, "SINGLE_COST", cost)
    compare(correlated(random_survey(3, "plane", 5, 1).job(), [0, 1, 7], 1))


def test_inner_constraints_on_chosen_points():
    job = random_survey(4, "plane", 7, 0).job()
    chosen = ["P0", "P2", "P5"]
    job.points.roles[[job.points.index[name] for name in chosen], :2] = Role.DATUM
    result, _ = compare(job, datum=chosen)
    assert result.solution.datum.defects == ("shift", "shift", "rotation")


@pytest.mark.parametrize(
    ("fixed", "defects"),
    [([(0, 0)], ("shift", "rotation")), ([(0, 0), (0, 1), (5, 0)], ()), ([(0, 1), (5, 1)], ("shift",))],
)
def test_single_fixed_coordinates(fixed, defects):
    job = random_survey(5, "plane", 6, 0).job()
    job.points.roles[tuple(zip(*fixed, strict=True))] = Role.FIXED
    assert compare(job)[0].solution.datum.defects == defects


def test_slope_distances_alone_leave_the_tilts_free():
    survey = random_survey(6, "levelling", 6, 0)
    survey = type(survey)({name: (north, east, 8 * up) for name, (north, east, up) in survey.truth.items()})
    names = list(survey.truth)
    survey.declare(" ".join(names), off=0.02)
    for at, name in enumerate(names):
        survey.observe(Kind.SLOPE, name, " ".join(names[:at] + names[at + 1 :]))
    assert compare(survey.job(), [0, 1, 2])[0].solution.datum.defects == (
        "shift",
        "shift",
        "rotation",
        "tilt",
        "tilt",
        "height",
    )


def correlated(job, rows, seed):
    mixing = np.random.default_rng(seed).normal(size=(len(rows), len(rows) + 3))
    mixing *= job.observations.sigma[rows, None] / np.linalg.norm(mixing, axis=1, keepdims=True)
    return replace(job, correlations=(*job.correlations, Correlation(np.array(rows), mixing @ mixing.T)))


def test_correlated_groups_with_a_member_excluded():
    job = random_survey(7, "plane", 7).job()
    compare(correlated(correlated(job, [0, 1, 2, 5, 6, 30], 1), [10, 44, 20], 2).excluding([2]))


def test_weighted_control_with_covariances():
    survey = random_survey(8, "plane", 6, 0)
    first = len(survey.builder)
    for name in ("P0", "P3", "P5"):
        for kind in COORDINATES[:2]:
            survey.observe(kind, name, name, 0.01)
    assert not compare(correlated(survey.job(), list(range(first, first + 6)), 3))[0].solution.datum.defects


def test_unknown_scale_and_orientations():
    job = random_survey(9, "plane", 6, scale_unknown=True).job()
    job.observations.value[job.observations.kind == Kind.DISTANCE] /= 1 + 200e-6
    result, dense = compare(job)
    assert result.solution.scale == pytest.approx(dense.scale, abs=1e-9)
    assert result.solution.scale == pytest.approx(200e-6, abs=20e-6)
    sigmas = np.append(result.precision.orientation_sigmas, result.precision.scale_sigma)
    assert sigmas == pytest.approx(np.sqrt(dense.other_variances) * result.sigma_ratio, rel=1e-5)


@pytest.mark.parametrize("fixed", [3, 0])
def test_relative_precision(fixed):
    job = random_survey(10, "mixed", 9, fixed, relative_tolerance=Accuracy(((0.002, 0), (0.015, 1)))).job()
    result, dense = compare(job, [0, 1, 2])
    lines = observed_lines(result)
    for found in (lines, between(result, [("P1", "P6"), ("P0", "P7"), ("P7", "P1")])):
        for at, (start, end) in enumerate(zip(found.start, found.end, strict=True)):
            difference = np.zeros((3, dense.covariance.shape[0]))
            difference[:, 3 * end : 3 * end + 3], difference[:, 3 * start : 3 * start + 3] = np.eye(3), -np.eye(3)
            covariance = difference @ dense.covariance @ difference.T * dense.square_sum / dense.freedom
            north, east, up = difference @ dense.coordinates.ravel()
            length, (minor, major) = np.hypot(north, east), np.sqrt(np.linalg.eigvalsh(covariance[:2, :2]))
            along, across = np.array([north, east]) / length, np.array([-east, north]) / length**2
            assert (found.distance[at], found.rise[at], found.bearing[at]) == pytest.approx(
                (length, up, np.arctan2(east, north) % (2 * np.pi)), abs=1e-6
            )
            assert (found.ellipses.major[at], found.ellipses.minor[at]) == pytest.approx((major, minor), rel=1e-4)
            assert found.distance_sigma[at] ** 2 == pytest.approx(along @ covariance[:2, :2] @ along, rel=1e-4)
            assert found.bearing_sigma[at] ** 2 == pytest.approx(across @ covariance[:2, :2] @ across, rel=1e-4)
            if found is not lines or np.isfinite(found.rise_sigma[at]):
                assert found.rise_sigma[at] ** 2 == pytest.approx(covariance[2, 2], rel=1e-4)
            assert found.failed[at] == (
                major * np.sqrt(2 * stats.f.ppf(0.95, 2, dense.freedom)) > 0.002 + 15e-6 * length
            )
    assert np.isfinite(lines.rise_sigma).sum() > 0


def sites(count):
    """Free triangles far apart: in plan, in space, and in plan with levelled heights."""
    truth = {
        f"{name}{at}": (900.0 * at + north, east + 7 * at, up)
        for at in range(count)
        for name, (north, east, up) in zip("ABC", ((0, 0, 3), (10, 100, 9), (80, 45, 1)), strict=True)
    }
    survey = Survey(truth).declare(" ".join(truth), off=0.02)
    for at, (station, *others) in product(range(count), ("ABC", "BCA", "CAB")):
        station, targets = f"{station}{at}", " ".join(f"{name}{at}" for name in others)
        survey.spatial(station, targets) if at % 2 else survey.polar(station, targets).levels(station, targets)
    return survey


def test_parts_that_are_each_free():
    result, _ = compare(sites(3).job(), [0, 1, 2])
    assert len(result.solution.datum.defects) == 12


def test_free_parts_that_only_levels_or_correlations_join():
    compare(sites(3).levels("A0", "B1 C2").levels("C1", "B2").job(), [0, 1, 2])
    compare(correlated(sites(3).job(), [2, 21, 38], 1), [0, 1, 2])


@pytest.mark.parametrize("scale_unknown", [False, True])
@pytest.mark.parametrize(("shape", "fixed"), [("plane", 3), ("spatial", 3), ("plane", 0)])
def test_prism_constants_by_group(shape, fixed, scale_unknown):
    job = random_survey(5, shape, 7, fixed, scale_unknown=scale_unknown and fixed > 0).job()
    each = job.observations
    each.group[:] = each.station % 3
    each.value[each.of(*LENGTHS)] -= np.array([0.0175, -0.03, 0.0344])[each.group[each.of(*LENGTHS)]]
    groups = Group(prism=0.0175), Group("mini", prism_unknown=True), Group("tape", prism=0.03, prism_unknown=True)
    result, dense = compare(replace(job, groups=groups), AXES.get(shape, [0, 1]))
    solution, sought = (
        result.solution,
        slice(-2 - job.settings.scale_unknown, -1 if job.settings.scale_unknown else None),
    )
    assert list(solution.prisms) == [1, 2]
    assert list(solution.prisms.values()) == pytest.approx(dense.others[sought] + [0, 0.03], abs=1e-6)
    assert list(solution.prisms.values()) == pytest.approx([-0.03, 0.0344], abs=0.008)
    sigmas = solution.cofactors.network.prisms(solution.cofactors.deviations())
    assert sigmas == pytest.approx(np.sqrt(dense.other_variances[sought]), rel=1e-4)


@pytest.mark.parametrize("length", [Kind.SLOPE, Kind.DISTANCE])
def test_a_loop_of_trigonometric_heights(length):
    truth = {"A": (0, 0, 50), "B": (140, 20, 78), "C": (190, 150, 47), "D": (60, 260, 91), "E": (-70, 120, 60)}
    survey = Survey(truth).fix("A", (2,))
    for ends in pairwise("ABCDEA"):
        for station, target in (ends, ends[::-1]):
            survey.observe(length, station, target, heights=(1.6, 1.3))
            survey.observe(Kind.ZENITH, station, target, heights=(1.6, 1.3))
    result = adjust(job := survey.job())
    solution = result.solution
    # The dense solution has a plan as well, whose flexing it takes for a defect.
    dense = dense_adjustment(job, np.array(list(truth.values()), dtype=float), [0, 1, 2])
    assert np.isnan(solution.coordinates[:, :2]).all()
    assert solution.coordinates[:, 2] == pytest.approx(dense.coordinates[:, 2], abs=1e-6)
    assert (solution.degrees_of_freedom, solution.square_sum) == pytest.approx((dense.freedom, dense.square_sum))
    assert result.precision.sigmas[:, 2] / result.sigma_ratio == pytest.approx(
        dense.covariance.diagonal()[2::3] ** 0.5, rel=1e-4
    )
    assert result.reliability.redundancy == pytest.approx(
        (dense.residual_covariance @ dense.weights).diagonal(), abs=1e-5
    )
    assert [(each.code, each.severity) for each in result.findings] == [("heights-alone", "warning")]


@pytest.mark.parametrize("shape", ["plane", "spatial", "trilateration", "levelling"])
def test_a_kept_factor_spares_work_and_leaves_the_precision(monkeypatch, shape):
    made, factor = [], iteration.Factor
    monkeypatch.setattr(iteration, "Factor", lambda *arguments: made.append(1) or factor(*arguments))
    kept = adjust(job := random_survey(3, shape, 25, 0).job())
    assert len(made) < kept.solution.iterations
    monkeypatch.setattr(iteration, "UNCHANGED", -1.0)
    renewed = adjust(job)
    assert kept.solution.coordinates == pytest.approx(renewed.solution.coordinates, abs=1e-7, rel=0, nan_ok=True)
    assert kept.precision.sigmas == pytest.approx(renewed.precision.sigmas, rel=1e-5, nan_ok=True)


@pytest.mark.parametrize("kind", ["plane", "spatial"])
def test_a_relaxed_start_needs_one_factor_and_changes_no_result(monkeypatch, kind):
    job = read([Source("grid.gkf", "\n".join(network(kind, 64)))])
    made, factor = [], iteration.Factor
    monkeypatch.setattr(iteration, "Factor", lambda *arguments: made.append(1) or factor(*arguments))
    monkeypatch.setattr(iteration, "DEAR_FACTOR", 0)
    relaxed = adjust(job)
    assert len(made) == 1
    monkeypatch.setattr(iteration, "DEAR_FACTOR", np.inf)
    monkeypatch.setattr(iteration, "UNCHANGED", -1.0)
    plain = adjust(job)
    assert relaxed.solution.coordinates == pytest.approx(plain.solution.coordinates, abs=1e-7, rel=0, nan_ok=True)
    assert relaxed.precision.sigmas == pytest.approx(plain.precision.sigmas, rel=1e-5, nan_ok=True)
    assert relaxed.reliability.redundancy == pytest.approx(plain.reliability.redundancy, abs=1e-5)
