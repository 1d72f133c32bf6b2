"""The parts of the build that decide what is trusted and what is kept."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest

from tooling import browser
from tooling.cache import cached
from tooling.environment import ROOT, SetupError, prepare_node
from tooling.server import serving
from tooling.wheels import PYODIDE, Sources, browser_wheels

PYTHON = Path(sys.executable)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("TRIGPOINT_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_a_step_runs_again_only_for_other_inputs(cache):
    runs = []
    folders = [cached("step", [content], runs.append) for content in (b"a", b"a", b"b")]
    assert len(runs) == 2
    assert folders[0] == folders[1] != folders[2]


def test_a_step_that_fails_leaves_nothing(cache):
    def fail(folder):
        (folder / "half").touch()
        raise OSError("disk full")

    with pytest.raises(OSError, match="disk full"):
        cached("step", [], fail)
    assert list(cache.iterdir()) == []


def test_two_builds_may_make_the_same_step_at_once(cache):
    both = Barrier(2)

    def make(folder):
        (folder / "result").write_text("whole")
        both.wait(timeout=30)

    with ThreadPoolExecutor(2) as pool:
        folders = list(pool.map(lambda _: cached("step", [], make), range(2)))
    assert [(folder / "result").read_text() for folder in folders] == ["whole", "whole"]
    assert len(list(cache.iterdir())) == 1


@pytest.mark.parametrize("served", [False, True], ids=["folder", "url"])
def test_a_distribution_with_other_wheels_is_refused(cache, tmp_path, served):
    prepare_node()
    lock = json.loads((PYODIDE / "pyodide-lock.json").read_bytes())["packages"]
    for name in ("numpy", "scipy"):
        (tmp_path / lock[name]["file_name"]).write_bytes(b"another file")
    with serving(tmp_path) as address, pytest.raises(SetupError, match="SHA-256 differs"):
        browser_wheels(Sources(PYTHON, address if served else str(tmp_path)))
    assert list(cache.iterdir()) == []


def test_a_browser_that_cannot_be_installed_is_an_error(monkeypatch):
    tried = []
    monkeypatch.setattr(browser, "find_chromium", lambda _: None)
    monkeypatch.setattr(browser.subprocess, "run", lambda command, **_: tried.append(command))
    with pytest.raises(SetupError, match="TRIGPOINT_CHROMIUM"):
        browser.prepare_chromium(PYTHON)
    assert tried[-1][-3:] == ["playwright", "install", "chromium"]


def test_the_lock_names_no_registry():
    packages = json.loads((ROOT / "package-lock.json").read_bytes())["packages"]
    assert [name for name, package in packages.items() if "resolved" in package] == []
