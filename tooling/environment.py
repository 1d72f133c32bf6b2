"""Where things are, and installing the Python and Node packages that are missing."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DIST = ROOT / "dist"
NODE_MODULES = ROOT / "node_modules"
VENV = ROOT / ".venv"


class SetupError(Exception):
    """Something that the user can put right. The message says how."""


def run(*command: str | Path, failure: str, given: str | None = None) -> str:
    """Run a command and return what it printed. That is shown only if it fails."""
    done = subprocess.run(
        command, cwd=ROOT, input=given or "", capture_output=True, encoding="utf-8", errors="replace", check=False
    )
    if done.returncode:
        raise SetupError(f"{done.stdout}{done.stderr}\n{failure}".strip())
    return done.stdout


def say(message: str) -> None:
    print(message, flush=True)


def python_in(venv: Path) -> Path:
    return venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def make_venv(venv: Path) -> None:
    failure = "Python could not make a virtual environment. On Debian and Ubuntu, install python3-venv."
    run(sys.executable, "-m", "venv", "--clear", venv, failure=failure)


def prepare_python(*, tools: bool) -> Path:
    """Install Trigpoint into .venv, with the tools that check it if asked. Returns the interpreter."""
    python, record = python_in(VENV), VENV / "installed.txt"
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if not (python.exists() and record.exists()):
        make_venv(VENV)
    elif record.read_text(encoding="ascii") in (f"{state} {tools}", f"{state} {True}"):
        return python
    say("Installing Python packages into .venv")
    failure = "pip could not install the packages. Check the network and run this again."
    run(python, "-m", "pip", "install", "--editable", ".[dev]" if tools else ".", failure=failure)
    record.write_text(f"{state} {tools}", encoding="ascii")
    return python


def node_program(name: str) -> str:
    """The full path, since Windows does not find npm.cmd by its bare name."""
    if path := shutil.which(name):
        return path
    raise SetupError(f"{name} was not found. Install Node.js 20 or later, and run this again.")


def prepare_node() -> None:
    """Install the packages of package-lock.json, unless they are there."""
    version = run(node_program("node"), "--version", failure="Node.js does not run.").strip()
    if int(version.lstrip("v").split(".")[0]) < 20:
        raise SetupError(f"Node.js is {version}. Install version 20 or later, and run this again.")
    locked = json.loads((ROOT / "package-lock.json").read_bytes())["packages"]
    needed = {path: package["version"] for path, package in locked.items() if path and not package.get("optional")}
    if any(_installed_version(ROOT / path) != version for path, version in needed.items()):
        say("Installing Node packages")
        run(node_program("npm"), "ci", "--include=dev", failure="npm failed. Check the network and run this again.")


def _installed_version(package: Path) -> str | None:
    manifest = package / "package.json"
    return json.loads(manifest.read_bytes())["version"] if manifest.exists() else None


def run_script(name: str, task: object, failure: str) -> str:
    """Run one of this folder's Node scripts, handing it `task` as JSON."""
    return run(node_program("node"), ROOT / "tooling" / name, given=json.dumps(task, default=str), failure=failure)
