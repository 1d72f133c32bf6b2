"""The scene, and the plan drawn from it."""

import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.output.jobs import EXAMPLES, HOSTILE, NAMED, POLAR, adjusted, example
from tests.simulate import random_survey
from trigpoint.analysis.adjustment import adjust
from trigpoint.model.units import Units
from trigpoint.output.plan import plan_svg
from trigpoint.output.report import report_html
from trigpoint.output.scene import build_scene, levelling_diagram

NETWORK = """
sigma angle 3"
point A 0 0 fixed
point B 0 80 fixed
point C 60.02 0.03
angle A C B 90-00-00
distance A C 60
distance C A 60
distance B C 100.1
off distance A B 80
azimuth B S 90-00-00
distance B S 20
distance A M 50
distance B M 50
point L -20 0
distance A L 20
"""


def scene_of(text):
    return build_scene(adjusted(text))


def joined(scene, marks, chosen=slice(None)):
    names = scene.points.name
    return ["".join(sorted(names[a] + names[b])) for a, b in zip(marks.start[chosen], marks.end[chosen], strict=True)]


def drawn(scene, layer):
    root = ElementTree.fromstring(plan_svg(scene, Units()))
    return root.find(f"{{*}}g[@class='{layer}']")


def test_each_pair_has_one_line_that_tells_the_state_of_its_observations():
    scene = scene_of(NETWORK)
    lines = joined(scene, scene.lines)
    assert lines == ["AB", "AC", "AL", "BC", "BS"]
    assert [lines[line] if line >= 0 else "" for line in scene.line_of] == [
        *("AB", "AC", "AC", "BC", "AB", "BS", "BS", "", "", "AL")
    ]
    assert joined(scene, scene.lines, scene.lines.unused) == ["AL"]
    assert joined(scene, scene.lines, scene.lines.unchecked) == joined(scene, scene.lines, scene.lines.side_shot)
    assert joined(scene, scene.lines, scene.lines.side_shot) == ["BS"]
    assert "BC" in joined(scene, scene.lines, scene.lines.suspect)


def test_loose_points_show_how_they_move_or_where_they_may_be():
    scene = scene_of(NETWORK)
    symbols = dict(zip(scene.points.name, scene.points.symbol, strict=True))
    assert symbols == {"A": "control", "B": "control", "C": "new", "S": "new", "M": "loose", "L": "loose"}
    assert [scene.points.name[point] for point in scene.motions.point] == ["L"]
    assert (scene.motions.north[0], abs(scene.motions.east[0])) == pytest.approx((0, 1), abs=1e-3)
    assert sorted(scene.alternatives.north) == pytest.approx([-30, 30], abs=1e-3)


def test_shifts_run_from_the_given_place_to_the_adjusted():
    shifts = scene_of("point A 0 0 fixed\npoint P 10.02 19.97\nvector A P 10 20").shifts
    assert (shifts.point.tolist(), *shifts.north, *shifts.east) == ([1], pytest.approx(-0.02), pytest.approx(0.03))


def test_a_named_pair_has_one_relative_ellipse_with_its_verdict():
    scene = scene_of(POLAR + "between P A\ntolerance relative 5mm")
    assert (scene.relative.asked.tolist(), scene.relative.failed.tolist()) == ([True], [True])
    assert scene.relative.major == pytest.approx(scene.ellipses.major)


def test_levelling_is_schematic_unless_every_point_has_a_place():
    text = "point A 0 0 10 fixed z\npoint B 30 40\nlevel A B 1 ±2mm\n"
    placed = scene_of(text)
    assert (placed.schematic, placed.points.north.tolist()) == (False, [0, 30])
    scene = scene_of(text + "level B C 1 ±2mm")
    assert scene.schematic
    assert np.isfinite(scene.points.north).all()
    assert scene.bars.sigma == pytest.approx([0.002, 0.002 * 2**0.5])
    assert "not to scale" in "".join(drawn(scene, "key").itertext())


def test_the_plan_has_north_up_and_scale_bars_that_are_true():
    scene = scene_of(POLAR)
    (ellipse,) = drawn(scene, "ellipses")
    x, y, turn = map(float, re.findall(r"[\d.]+", ellipse.get("transform")))
    ends = list(map(float, re.findall(r"[\d.]+", drawn(scene, "lines")[0].get("d"))))
    assert ends[2:] == pytest.approx([x, y], abs=0.1)
    assert math.degrees(math.atan2(x - ends[0], ends[1] - y)) == pytest.approx(30, abs=0.05)
    assert turn == pytest.approx(120, abs=0.01)

    def per_unit(words):
        bar = next(group for group in drawn(scene, "key") if words in "".join(group.itertext()))
        return float(bar[0][0].get("width")) / float(bar[1].text.split()[0])

    assert math.dist(ends[:2], ends[2:]) / per_unit(" m on the ground") == pytest.approx(500, rel=1e-3)
    across = 500_002 * math.radians(2 / 3600) / 2**0.5
    assert float(ellipse.get("ry")) / per_unit("mm for 95 % ellipses") == pytest.approx(2.4477 * across, rel=1e-3)


def test_names_on_the_plan_are_text():
    assert HOSTILE in list(drawn(scene_of(NAMED), "labels").itertext())


def test_every_point_of_a_small_plan_is_named():
    scene = scene_of(example(62).read_text(encoding="utf-8"))
    assert set(drawn(scene, "labels").itertext()) == set(scene.points.name)


def test_a_crowded_plan_draws_some_ellipses_legibly_and_says_so():
    scene = build_scene(adjust(random_survey(1, count=60).job()))
    scene.points.north[0] += 50_000
    ellipses = drawn(scene, "ellipses")
    assert 0 < len(ellipses) < len(scene.ellipses.point)
    assert max(float(ellipse.get("ry")) for ellipse in ellipses) > 10
    assert "only the largest" in "".join(drawn(scene, "key").itertext())


def test_the_plan_draws_shifts_to_a_scale_of_their_own():
    scene = scene_of("point A 0 0 fixed\npoint P 10.04 19.97\nvector A P 10 20")
    (arrow,) = drawn(scene, "shifts")
    bar = next(group for group in drawn(scene, "key") if "mm for shifts" in "".join(group.itertext()))
    per_millimetre = float(bar[0][0].get("width")) / float(bar[1].text.split()[0])
    assert float(arrow[1].get("d")[1:].split()[0]) / per_millimetre == pytest.approx(50, rel=1e-3)
    turn = float(re.search(r"rotate\((.*)\)", arrow.get("transform"))[1])
    assert turn == pytest.approx(math.degrees(math.atan2(4, 3)), abs=0.01)


def test_levelled_points_without_a_place_get_a_diagram_of_their_own():
    adjustment = adjusted(POLAR + "height BM 5 fixed\nlevel BM Q 1 ±2mm\nlevel Q P 1 ±2mm")
    diagram = levelling_diagram(adjustment, build_scene(adjustment))
    assert set(drawn(diagram, "labels").itertext()) == {"BM", "Q", "P"}
    assert (len(drawn(diagram, "ellipses")), len(diagram.lines.start)) == (0, 2)
    assert diagram.bars.sigma / adjustment.precision.factor == pytest.approx([0.002 * 2**0.5, 0.002])
    assert "Not drawn, for want of a place in plan: BM and Q." in report_html(adjustment)
    assert "Not drawn" not in report_html(adjusted(NETWORK))
    assert levelling_diagram(adjusted(POLAR), scene_of(POLAR)) is None


def test_the_plan_in_the_readme_is_the_products():
    kept = ElementTree.parse(EXAMPLES.parent / "docs/images/plan.svg").getroot()
    fresh = ElementTree.fromstring(plan_svg(scene_of(example("01").read_text(encoding="utf-8")), Units()))
    assert list(kept.itertext()) == list(fresh.itertext())


def test_a_crowded_plan_draws_only_its_largest_shifts_and_says_so():
    lines = (f"point P{at} {at} {10 + at / 1000}\nvector A P{at} {at} 10\n" for at in range(1, 220))
    scene = scene_of("point A 0 0 fixed\n" + "".join(lines))
    lengths = [float(arrow[1].get("d")[1:].split()[0]) for arrow in drawn(scene, "shifts")]
    assert min(lengths) / max(lengths) == pytest.approx(190 / 219, abs=1e-3)
    assert "for the 30 largest shifts" in "".join(drawn(scene, "key").itertext())
