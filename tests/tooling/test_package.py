"""The package installs outside the checkout, and works there."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tooling.environment import ROOT, python_in

# The loop misses by 3 mm, which three lines of equal weight share: B is at 100 + 1.001 - 0.001.
JOB = "title Loop\nheight A 100 fixed\nlevel A B 1.001 1km\nlevel B C 1.001 1km\nlevel C A -1.999 1km\n"


def run(*command, folder):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "GIT_"))}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def from_wheel(scratch):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", ROOT, folder=scratch)
    return next(scratch.glob("trigpoint-*.whl"))


def from_git(scratch):
    """A repository of the files as they are now, committed or not."""
    repository = scratch / "repository"
    shutil.copytree(ROOT / "py", repository / "py")
    for path in filter(Path.is_file, ROOT.iterdir()):
        if path.name != ".git":
            shutil.copy(path, repository)
    settings = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for command in (["init"], ["add", "."], [*settings, "commit", "-m", "Add the package"]):
        run("git", *command, folder=repository)
    return f"git+{repository.as_uri()}"


@pytest.mark.parametrize("source", [from_wheel, from_git])
@pytest.mark.thorough
def test_it_adjusts_a_job_and_writes_its_report(tmp_path, source):
    home = tmp_path / "environment"
    venv.create(home)
    python = python_in(home)
    packages = run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))", folder=tmp_path).strip()
    # NumPy and SciPy are borrowed, to save a download. Links to the checkout in the lender's .pth files are not.
    Path(packages, "borrowed.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    options = ("--no-build-isolation", "--no-index", "--no-compile", "--ignore-installed", "--no-deps")
    run(python, "-m", "pip", "install", *options, source(tmp_path), folder=tmp_path)
    installed = run(python, "-c", "import trigpoint; print(trigpoint.__file__)", folder=tmp_path).strip()
    assert Path(installed).is_relative_to(packages)
    assert Path(installed).with_name("py.typed").exists()

    (tmp_path / "loop.trig").write_text(JOB, encoding="utf-8")
    adjust = (shutil.which("trigpoint", path=python.parent), "adjust", "loop.trig")
    assert json.loads(run(*adjust, "--json", folder=tmp_path))["points"]["B"]["z"] == pytest.approx(101, abs=1e-9)
    report = run(*adjust, "--html", folder=tmp_path)
    assert "<style>" in report
    assert "101.000" in report
