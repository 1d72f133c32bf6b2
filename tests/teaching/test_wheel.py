"""The site's wheel installs with micropip in stock Pyodide, which fetches nothing but its own NumPy and SciPy."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.classical.support import example
from tests.teaching.test_exercises import LOOP
from tooling import wheels
from tooling.cache import cached
from tooling.environment import node_program, prepare_node
from tooling.notebook_wheel import notebook_wheel
from tooling.server import serving

SOURCES = wheels.Sources(Path(sys.executable))


def micropip_wheel():
    entry = json.loads((wheels.PYODIDE / "pyodide-lock.json").read_bytes())["packages"]["micropip"]
    name, sha256 = entry["file_name"], entry["sha256"]

    def fetch(folder):
        with tempfile.TemporaryDirectory() as scratch:
            content = wheels._compiled_wheels(SOURCES, [name], Path(scratch))[name]
        (folder / name).write_bytes(wheels.verified(name, content, sha256))

    return cached("micropip", [sha256.encode()], fetch) / name


@pytest.mark.thorough
def test_micropip_installs_it_from_the_site(tmp_path):
    prepare_node()
    ours = wheels.browser_wheels(SOURCES)
    for wheel in [micropip_wheel(), *(each for each in ours if "wasm" in each.name)]:
        shutil.copy(wheel, tmp_path)
    ((name, content),) = notebook_wheel(ours).items()
    (tmp_path / name).write_bytes(content)
    with serving(tmp_path) as site:
        # The index is this server too, which has none: a dependency that is not carried fails the test.
        code = f"""
import json, micropip
await micropip.install("{site}{name}", index_urls="{site}simple")
import trigpoint, openpyxl
result = trigpoint.adjust(trigpoint.parse({LOOP!r}))
oriented = trigpoint.orient(trigpoint.parse({example(45)!r})).to_dict()
drawn = "<svg" in result._repr_html_()
json.dumps([result.coordinates("A")[0, 0], result.covariance("A")[0, 0], oriented["xi"], drawn])
"""
        command = [node_program("node"), Path(__file__).with_name("stock_pyodide.mjs")]
        task = json.dumps({"packages": str(tmp_path), "code": code})
        done = subprocess.run(command, input=task, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr[-3000:]
    assert json.loads(done.stdout) == pytest.approx([101.2, 5e-6, 3.490, True], rel=1e-3)
