"""What is measured, and the target of each figure."""

import gzip
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmark import chromium
from benchmark.bench import RAILWAY, Bench
from tooling.site import SINGLE_FILE


@dataclass(frozen=True)
class Line:
    what: str
    measured: str
    target: str = ""
    met: bool | None = None


Lines = Iterator[Line]


def at_most(what: str, value: float, limit: float, unit: str) -> Line:
    return Line(what, f"{value:.{2 if value < 100 else 0}f} {unit}", f"at most {limit:g} {unit}", value <= limit)


def times_less(what: str, theirs: float, ours: float, least: float) -> Line:
    return Line(what, f"{theirs / ours:.1f} times", f"at least {least:g} times", theirs / ours >= least)


def against_gama(bench: Bench, network: Path, speed: float, browser_speed: float = 0, memory: float = 0) -> Lines:
    """The targets are how many times less than Gama's each cost must be; 0 sets none."""
    command_line = bench.command_line(network)
    yield Line("command line", str(command_line))
    browser = bench.browser(network)
    yield Line("browser", str(browser))
    gama = bench.gama(network)
    yield Line("gama-local", str(gama or "not on PATH"))
    if gama:
        yield times_less("command line, faster", gama.seconds, command_line.seconds, speed)
        if memory:
            yield times_less("command line, less memory", gama.megabytes, command_line.megabytes, memory)
        if browser_speed:
            yield times_less("browser, faster", gama.seconds, browser.seconds, browser_speed)


def scaling(bench: Bench) -> Lines:
    networks = bench.network("plane", 1000), bench.network("plane", 10_000)
    for name, measure in (("command line", bench.command_line), ("browser", bench.browser)):
        small, large = map(measure, networks)
        yield Line(f"{name}, plane 1000", str(small))
        yield Line(f"{name}, plane 10000", str(large))
        yield at_most(f"{name}, time", large.seconds / small.seconds, 15, "times")
        yield at_most(f"{name}, memory", large.megabytes / small.megabytes, 15, "times")


def plane_10000(bench: Bench) -> Lines:
    yield at_most("browser", bench.browser(bench.network("plane", 10_000)).seconds, 10, "s")


def large(kind: str, points: int, bench: Bench) -> Lines:
    network = bench.network(kind, points)
    yield Line("command line", str(bench.command_line(network)))
    cost = bench.browser(network)
    yield Line("browser", str(cost), "under 2000 MB", cost.megabytes < 2000)


def first_visit(bench: Bench) -> Lines:
    chromium.lay_out_stock(bench.host / "stock", bench.wheels)
    stock = statistics.median(chromium.stock_visit(f"{bench.address}stock/") for _ in range(bench.repeats))
    visits = [chromium.first_visit(bench.site) for _ in range(bench.repeats)]
    editor, result = map(statistics.median, zip(*visits, strict=True))
    yield Line("stock Pyodide with NumPy and SciPy", f"{stock:.2f} s")
    yield Line("editor usable", f"{editor:.2f} s")
    yield Line("first result", f"{result:.2f} s")
    yield times_less("first result, faster", stock, result, 2)


def edit(bench: Bench) -> Lines:
    times = chromium.edit_times(bench.site, bench.network("plane", 100), count=9)
    yield at_most("key to redrawn results, 100 points", statistics.median(times) * 1000, 200, "ms")


def download(bench: Bench) -> Lines:
    folder = bench.host / "site"
    site = sum(len(gzip.compress(path.read_bytes())) for path in folder.iterdir() if path.name != SINGLE_FILE)
    yield at_most("site, compressed", site / 1e6, 20, "MB")
    yield at_most("single file", (folder / SINGLE_FILE).stat().st_size / 1e6, 32, "MB")


ROWS: dict[str, Callable[[Bench], Lines]] = {
    "plane-2500": lambda bench: against_gama(bench, bench.network("plane", 2500), speed=6, browser_speed=3, memory=4),
    "bare-1000": lambda bench: against_gama(bench, bench.network("plane", 1000, "--bare"), speed=8),
    "railway": lambda bench: against_gama(bench, bench.supplied(RAILWAY), speed=25, browser_speed=15),
    "scaling": scaling,
    "plane-10000": plane_10000,
    "plane-50000": partial(large, "plane", 50_000),
    "spatial-10000": partial(large, "spatial", 10_000),
    "levelling-50000": partial(large, "levelling", 50_000),
    "first-visit": first_visit,
    "edit": edit,
    "download": download,
}
