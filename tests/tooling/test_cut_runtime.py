"""Every module of ours, and openpyxl, imports in what is left of Python and its libraries for the page."""

import gzip
import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.tooling.test_shipped import imported_names
from tooling.environment import ROOT, node_program, prepare_node
from tooling.runtime import runtime_parts
from tooling.wheels import Sources, browser_wheels

UNPACK = """
import importlib, json, pathlib, site
for part in ("libraries", "workbooks", "trigpoint"):
    with open(part, "rb") as archive:
        for name, size in json.loads(archive.readline()):
            path = pathlib.Path(site.getsitepackages()[0], name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(archive.read(size))
importlib.invalidate_caches()
from trigpoint.public.startup import load_libraries
load_libraries()
"""


@pytest.mark.thorough
def test_all_that_the_page_may_import_is_there(tmp_path):
    prepare_node()
    for name, path in runtime_parts(browser_wheels(Sources(Path(sys.executable)))).items():
        (tmp_path / name).write_bytes(gzip.decompress(path.read_bytes()))
    package = ROOT / "py" / "trigpoint"
    paths = [path for path in package.glob("*/**/*.py") if path.parent.name != "cli"]
    # Imports within functions too, and the parts of NumPy that it loads when they are first used.
    names = {name for path in paths for name in imported_names(path)} - {"orjson"}
    names |= {".".join(path.relative_to(package.parent).with_suffix("").parts) for path in paths}
    names = {name.removesuffix(".__init__") for name in names} | {"numpy.random", "numpy.char", "numpy.ma"}
    code = f"{UNPACK}\nimport pkgutil\nlen([pkgutil.resolve_name(name) for name in {sorted(names)}])"
    command = [node_program("node"), Path(__file__).with_name("cut_runtime.mjs")]
    task = json.dumps({"folder": str(tmp_path), "code": code})
    done = subprocess.run(command, input=task, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr[-3000:]
    assert int(done.stdout) == len(names) > 500
