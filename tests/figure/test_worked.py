"""Brukner's own examples. The values are those printed in his paper, and those recomputed from it."""

import math

import numpy as np
import pytest

from tests.figure.surveys import example
from tests.simulate import Survey
from trigpoint.analysis.adjustment import adjust
from trigpoint.formats import Source, read
from trigpoint.methods.figure.build import error_figure
from trigpoint.methods.figure.constructions import corrections
from trigpoint.methods.figure.marks import multiplier, weight
from trigpoint.model.angles import ARC_SECOND
from trigpoint.model.kinds import Kind
from trigpoint.output.document import Facts, Table
from trigpoint.output.figure.sheet import sheet_section

NUMBERS = {"resection": 21, "combined": 22}


@pytest.fixture(params=["example", "gama"])
def worked(request):
    def figure(name, **options):
        if request.param == "example":
            return error_figure(example(NUMBERS[name]), "T", **options)
        path = request.getfixturevalue("shared") / "worked" / f"{name}.gkf"
        return error_figure(adjust(read([Source(path.name, path.read_bytes())])), "T", **options)

    return figure


def dy_dx(figure, stage):
    return pytest.approx(figure.stage(stage).point[::-1].tolist(), abs=0.00006)


def seconds(angles):
    return [angle / ARC_SECOND for angle in angles]


def test_resection_at_each_stage(worked):
    figure = worked("resection")
    assert [stage.name for stage in figure.stages] == ["approximate", "corrected", "rigorous"]
    assert dy_dx(figure, "approximate") == [0.0214, 0.0440]
    assert seconds(figure.stage("approximate").turns) == pytest.approx([-2.6], abs=0.05)
    assert dy_dx(figure, "corrected") == [0.0189, 0.0509]
    assert dy_dx(figure, "rigorous") == [0.0182, 0.0527]
    assert seconds(entry.residual for entry in figure.entries) == pytest.approx([-11.2, 6.2, -0.9, 2.4, 2.3], abs=0.4)


def test_repeated_correction_leads_to_the_rigorous_point(worked):
    first, *_, last = corrections(worked("resection"))
    assert [*first, *last] == pytest.approx([0.0509, 0.0189, 0.0527, 0.0182], abs=0.00006)


def test_combined_directions_at_each_stage(worked):
    figure = worked("combined")
    assert dy_dx(figure, "approximate") == [-0.0271, 0.0054]
    assert dy_dx(figure, "rigorous") == [-0.0273, 0.0051]
    printed = [19.5, -5.2, -3.5, -24.0, -16.5, 16.0]
    assert seconds(entry.residual for entry in figure.entries) == pytest.approx(printed, abs=0.4)


def test_two_way_lines_weigh_double_and_can_be_parted(worked):
    merged, separate = worked("combined"), worked("combined", merge=False)
    marks = merged.rigorous.marks
    assert [mark.source.label for mark in marks] == ["173 two-way", "69 outer", "47 outer", "70 two-way"]
    weights = np.array([2 / 2.26**2, 1 / 1.04**2, 1 / 0.62**2, 2 / 1.18**2])
    assert [multiplier(marks) * weight(mark) for mark in marks] == pytest.approx(4 * weights / weights.sum(), rel=1e-3)
    assert len(separate.rigorous.marks) == 6
    for together, apart in zip(merged.stages, separate.stages, strict=True):
        assert math.dist(together.point, apart.point) < 1e-9


def column(table, name):
    return [float(row[table.columns.index(name)].rstrip("″")) for row in table.rows]


def test_the_sheet_of_the_resection_is_the_papers(worked):
    blocks = sheet_section(worked("resection")).blocks
    table, *_, check = (block for block in blocks if isinstance(block, Table))
    assert column(table, "d") == [2260, 1040, 620, 1620, 1180]
    assert column(table, "l") == [-15, 5, 14, 5, -10]
    assert column(table, "a") == pytest.approx([-16, -94, -276, -70, 175], abs=1.1)
    assert column(table, "b") == pytest.approx([91, 175, -184, -105, 0], abs=1.5)
    # The paper gives Δl in seconds times kilometres, of which one is 4.848 mm.
    assert column(table, "Δl") == pytest.approx(4.848 * np.array([-33.8, 5.2, 8.7, 8.1, -11.8]), abs=3)
    assert column(check, "Difference") == [0] * 5
    (facts,) = (dict(block.items) for block in blocks if isinstance(block, Facts))
    # The means of −ρ sin n/d and ρ cos n/d; the paper's slide rule gave −56 and −4.
    assert facts["Inner set 1"] == "oriented at 190-00-00.00; a₀ -56.5, b₀ -5.2, [l]/n -0.2″"
    assert facts["Mean error m"].startswith("±9.4″")


def test_the_sheet_of_two_way_directions_is_the_papers(worked):
    blocks = sheet_section(worked("combined")).blocks
    (table,) = (block for block in blocks if isinstance(block, Table) and block.caption.startswith("Two-way"))
    assert column(table, "l outer") == [22, -25]
    assert column(table, "l inner") == [-14, 15]
    assert column(table, "l mean") == [4, -5]
    assert column(table, "Half difference") == [18, -20]


@pytest.mark.parametrize("sigma", [10, 3, 0.3, 0.05])
def test_rounding_the_provisional_orientation_is_harmless_at_any_precision(sigma):
    targets = {"A": (900, 100), "B": (-200, 1100), "C": (-700, -500), "D": (300, -800)}
    for seed in range(5):
        survey = Survey({**targets, "T": (0.3, 0.2)}, seed).fix("A B C D")
        adjustment = adjust(survey.observe(Kind.DIRECTION, "T", "A B C D", sigma * ARC_SECOND).job())
        figure = error_figure(adjustment, "T")
        assert abs(figure.orientations.remainders[0]) <= sigma * ARC_SECOND / 20
        assert figure.departure < 1e-7
