"""What the page shows is what the command line computes."""

import json
import re
import subprocess
import sys

import pytest

from tests.browser.page_parts import EXAMPLES, centres, points, table
from tests.browser.support import open_text


def command_line(path):
    arguments = [sys.executable, "-m", "trigpoint", "adjust", str(path), "--json"]
    return json.loads(subprocess.run(arguments, cwd=EXAMPLES.parent / "py", capture_output=True, check=True).stdout)


def shown(text):
    """A cell's number, as good as its last digit."""
    number = re.match(r"-?\d+\.(\d+)", text)
    return pytest.approx(float(number[0]), abs=0.51 * 10 ** -len(number[1]))


def assert_agrees(page, path, axes):
    expected = command_line(path)
    assert open_text(page, path.read_bytes(), path.name) == "solved"
    assert f"{expected['degrees_of_freedom']} degrees of freedom" in page.inner_text(".verdict")

    rows = points(page)
    adjusted = {name: point for name, point in expected["points"].items() if point.get("sigma_x")}
    assert adjusted
    for name, point in adjusted.items():
        for axis, title in zip("xyz", axes, strict=False):
            assert point[axis] == shown(rows[name][f"{title} m"])
            assert 1000 * point[f"sigma_{axis}"] == shown(rows[name][f"σ {title[0]} mm"])
        assert 1000 * point["ellipse"]["major"] == shown(rows[name]["Major mm"])
        assert 1000 * point["ellipse"]["minor"] == shown(rows[name]["Minor mm"])

    sizes = {"mm": 0.001, "″": 1 / 3600, "cc": 0.00009}
    for observation, row in zip(expected["observations"], table(page, "Observations"), strict=True):
        assert (row["Kind"], row["From"], row["To"]) == (observation["kind"], observation["from"], observation["to"])
        assert observation["residual"] / sizes[row["Residual"].lstrip("-.0123456789")] == shown(row["Residual"])
        assert observation["redundancy"] == shown(row["Redundancy"])

    assert len(centres(page, ".ellipses ellipse")) == len(adjusted)


@pytest.mark.parametrize(
    ("name", "axes"),
    [
        ("01-plane-network", ["North", "East"]),
        ("03-spatial-network", ["North", "East", "Height"]),
        ("05-gnss-vectors", ["East", "North", "Height"]),
    ],
)
def test_an_example_gives_the_command_lines_numbers(shared_app, name, axes):
    assert_agrees(shared_app, EXAMPLES / f"{name}.trig", axes)


def test_the_railway_survey_gives_the_command_lines_numbers(shared_app, shared):
    assert_agrees(shared_app, shared / "networks/railway-survey-with-aproximate-xy.gkf", ["North", "East"])
