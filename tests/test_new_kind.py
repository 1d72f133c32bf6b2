"""A kind of observation is added by the steps of docs/architecture.md, and by nothing else.

The kind here is an angle of elevation, and it is added to a copy of the package.
"""

import json
import math
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

STEPS = [
    ("model/kinds.py", "    HEIGHT = auto()\n", "    TILT = auto()\n"),
    (
        "model/kinds.py",
        "DESCRIPTIONS = {\n",
        'Kind.TILT: Description("tilt", "tilt", "Tilts", "vertical angle", _seconds(5), "tilt A 2-00-00", "Upwards",'
        " height=True, raised=True),\n",
    ),
    (
        "engine/equations.py",
        "Equation]] = {\n",
        "Kind.TILT: lambda sights: (TURN / 4 - _zenith(sights)[0], tuple(-each for each in _zenith(sights)[1])),\n",
    ),
]
JOB = """\
sigma tilt 4"
point A 0 0 10 fixed
point B 100 0 10 fixed
point P 0 50 12
station A hi 1.5
  direction B 0-00-00
  direction P 90-00-00
  distance P 50.000
  tilt P 3-00-00 ht 1.2
  tilt P 3-00-02 ht 1.2
"""
USE = """
import json, sys, trigpoint
from trigpoint.bridge import dispatch
from trigpoint.formats.jobtext.rows import row_of

text = trigpoint.parse(sys.stdin.read()).to_text()
result = trigpoint.adjust(trigpoint.parse(text + "report full"))
calls = {"editor.keywords": {}, "forms.read": {"text": text, "pages": {}}, "job.solve": {"text": text}}
print(json.dumps({
    "data": result.to_dict(),
    "report": result.to_html(),
    "residuals": result.export("a.residuals.csv"),
    "blunders": trigpoint.find_blunders(trigpoint.parse(text)).to_dict(),
    "cells": row_of("tilt P 3-00-00 ht 1.2").cells,
    "page": {name: dispatch(name, json.dumps(given)) for name, given in calls.items()},
}))
"""


def test_a_new_kind_is_read_written_adjusted_and_shown(tmp_path):
    package = shutil.copytree(Path(__file__).parents[1] / "py" / "trigpoint", tmp_path / "trigpoint")
    for name, anchor, addition in STEPS:
        source = (package / name).read_text(encoding="utf-8")
        assert source.count(anchor) == 1
        (package / name).write_text(source.replace(anchor, anchor + addition), encoding="utf-8")
    done = subprocess.run([sys.executable, "-c", USE], cwd=tmp_path, input=JOB, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    got = json.loads(done.stdout)
    assert got["data"]["points"]["P"]["z"] == pytest.approx(10.3 + 50 * math.tan(math.radians(3 + 1 / 3600)), abs=1e-6)
    last = got["data"]["observations"][-1]
    assert (last["kind"], last["sigma"], last["residual"]) == ("tilt", *map(pytest.approx, (4 / 3600, -1 / 3600)))
    assert "Tilts" in got["report"]
    assert "tilt" in got["residuals"]
    assert got["blunders"]["proposals"] == []
    assert got["cells"] == {"to": "P", "value": "3-00-00", "ht": "1.2"}
    assert [name for name, answer in got["page"].items() if "tilt" not in answer or '"failure"' in answer] == []
