"""Finding Chromium for the tests and the benchmark, and installing it where it is missing."""

import os
import shutil
import subprocess
from pathlib import Path

from tooling.environment import SetupError, run, say

FLAGS = ("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic")

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "msedge")
_ASK_PLAYWRIGHT = """
from playwright.sync_api import sync_playwright
with sync_playwright() as playwright:
    print(playwright.chromium.executable_path)
"""


def find_chromium(python: Path) -> str | None:
    """The one that TRIGPOINT_CHROMIUM names, else one on PATH, else that of the interpreter's Playwright."""
    if chosen := os.environ.get("TRIGPOINT_CHROMIUM"):
        if path := shutil.which(chosen):
            return path
        raise SetupError(f"TRIGPOINT_CHROMIUM is {chosen}, which is not a program. Correct it or unset it.")
    if path := next(filter(None, map(shutil.which, _NAMES)), None):
        return path
    return shutil.which(run(python, "-c", _ASK_PLAYWRIGHT, failure="Playwright does not run.").strip())


def prepare_chromium(python: Path) -> str:
    if path := find_chromium(python):
        return path
    say("Installing Chromium")
    ways = [[[str(python), "-m", "playwright", "install", "chromium"]]]
    if shutil.which("apt-get") and hasattr(os, "geteuid") and os.geteuid() == 0:
        # The system's package brings its libraries with it, which Playwright's download does not.
        ways.insert(0, [["apt-get", "update", "-qq"], ["apt-get", "install", "-y", "-qq", "chromium"]])
    for commands in ways:
        for command in commands:
            subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}, check=False)
        if path := find_chromium(python):
            return path
    raise SetupError("Chromium could not be installed. Install it or Chrome, and set TRIGPOINT_CHROMIUM to its path.")
