"""The three contestants and the networks that they are given."""

import shutil
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from benchmark import chromium
from benchmark.measure import Cost, RunFailed, command_cost
from tooling.environment import ROOT

GENERATOR = Path("tools", "make_network.py")
RAILWAY = Path("networks", "untidy", "railway-survey.gkf")


@dataclass(frozen=True)
class Bench:
    material: Path | None
    """The folder that holds GENERATOR and RAILWAY."""
    host: Path
    """A scratch folder, with the built site in `site`."""
    address: str
    """Where `host` is served."""
    wheels: list[Path]
    repeats: int
    shrink: int
    """Generated networks have this many times fewer points than their names say."""

    @property
    def site(self) -> str:
        return f"{self.address}site/"

    def supplied(self, name: Path) -> Path:
        if self.material and (self.material / name).exists():
            return self.material / name
        raise RunFailed(f"give --material a folder that holds {name.as_posix()}")

    def network(self, kind: str, points: int, *options: str) -> Path:
        path = self.host / f"{kind}-{points}{''.join(options)}.gkf"
        count = str(max(points // self.shrink, 16))
        with path.open("wb") as file:
            subprocess.run([sys.executable, self.supplied(GENERATOR), kind, count, *options], stdout=file, check=True)
        return path

    def command_line(self, network: Path) -> Cost:
        command = [sys.executable, "-m", "trigpoint", "adjust", str(network), "--json"]
        return self._median(lambda: command_cost(command, self.host / "printed", ROOT / "py"))

    def browser(self, network: Path) -> Cost:
        return self._median(lambda: chromium.opening_cost(self.site, network))

    def gama(self, network: Path) -> Cost | None:
        """None where gama-local is not on PATH."""
        if not (program := shutil.which("gama-local")):
            return None
        command = [program, str(network), "--algorithm", "envelope", "--cov-band", "0", "--xml", "gama.xml"]
        cost = self._median(lambda: command_cost(command, self.host / "printed", self.host))
        if b"<adjusted>" not in (self.host / "gama.xml").read_bytes():  # it reports errors there, and exits with 0
            raise RunFailed("gama-local did not adjust it")
        return cost

    def _median(self, measure: Callable[[], Cost]) -> Cost:
        costs = [measure() for _ in range(self.repeats)]
        seconds = statistics.median(cost.seconds for cost in costs)
        return Cost(seconds, statistics.median(cost.megabytes for cost in costs))
