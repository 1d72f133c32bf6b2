"""Every check that a change must pass."""

import os
import subprocess
from pathlib import Path

from tooling.browser import prepare_chromium
from tooling.environment import NODE_MODULES, ROOT, SetupError, node_program, say


def check_all(python: Path, *, thorough: bool) -> None:
    """Run them all, even after one has failed, so that one run shows all that is wrong."""
    node = node_program("node")
    chosen = [] if thorough else ["-m", "not thorough"]
    checks: dict[str, list[str | Path]] = {
        "ruff check": [python, "-m", "ruff", "check"],
        "ruff format": [python, "-m", "ruff", "format", "--check"],
        "mypy": [python, "-m", "mypy"],
        "bridge types": [python, "-m", "tooling.bridge_types"],
        "Biome": [node, NODE_MODULES / "@biomejs/biome/bin/biome", "ci", "--error-on-warnings"],
        "tsc": [node, NODE_MODULES / "typescript/bin/tsc"],
        "pytest": [python, "-m", "pytest", "-q", "-n", "auto", "--maxprocesses=4", "--dist=loadfile", *chosen],
    }
    environment = os.environ | {"TRIGPOINT_CHROMIUM": prepare_chromium(python), "OPENBLAS_NUM_THREADS": "1"}
    failed = []
    for name, command in checks.items():
        say(f"\n== {name}")
        if subprocess.run(command, cwd=ROOT, env=environment, check=False).returncode:
            failed.append(name)
    if failed:
        raise SetupError(f"\nFailed: {', '.join(failed)}.")
