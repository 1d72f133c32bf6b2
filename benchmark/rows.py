"""What is measured, and the target of each figure."""

import gzip
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from benchmark import chromium
from benchmark.bench import RAILWAY, Bench
from benchmark.growth import SIZES, seconds_for
from tooling.site import SINGLE_FILE
from tooling.wheels import browser_wheels


@dataclass(frozen=True)
class Line:
    what: str
    measured: str
    target: str = ""
    met: bool | None = None


Lines = Iterator[Line]


def at_most(what: str, value: float, limit: float, unit: str) -> Line:
    return Line(what, f"{value:.{2 if value < 100 else 0}f} {unit}", f"at most {limit:g} {unit}", value <= limit)


def times_less(what: str, theirs: ArrayLike, ours: ArrayLike, least: float) -> Line:
    """The ratio is taken within each round, since a machine's speed may change between rounds."""
    ratios = np.divide(theirs, ours)
    ratio = float(np.median(ratios))
    measured = f"{ratio:.2f} times ({ratios.min():.2f} to {ratios.max():.2f})"
    return Line(what, measured, f"at least {least:g} times", ratio >= least) if least else Line(what, measured)


def side_by_side(
    bench: Bench,
    network: Path,
    *,
    gama: tuple[float, float] | None = None,
    earlier: float = 0,
    megabytes: float = 0,
) -> Lines:
    """The targets are how many times faster than Gama the command line and the browser must be, how many times
    faster than the earlier version both must be, and the tab's memory. A contestant with no target does not run.
    """
    before = bench.earlier if earlier else None
    costs = bench.costs(
        {
            "command line, earlier": bench.command_line(network, before) if before else None,
            "command line": bench.command_line(network),
            "gama-local": bench.gama(network) if gama else None,
            "browser": bench.browser(network),
            "browser, earlier": bench.browser(network, bench.earlier_site) if before else None,
        }
    )
    yield from (Line(name, str(cost)) for name, cost in costs.items())
    if gama and "gama-local" not in costs:
        yield Line("gama-local", "not on PATH")
    for name, least in zip(("command line", "browser"), gama or (0, 0), strict=True):
        for rival, target in (("gama-local", least), (f"{name}, earlier", earlier)):
            if rival in costs:
                yield times_less(f"{name} against {rival}", costs[rival].runs, costs[name].runs, target)
    if megabytes:
        yield at_most("browser, memory", costs["browser"].megabytes, megabytes, "MB")


def generated(kind: str, points: int, bench: Bench, *, bare: bool = False, **targets: Any) -> Lines:
    return side_by_side(bench, bench.network(kind, points, bare=bare), **targets)


def scaling(bench: Bench) -> Lines:
    networks = {"plane 1000": bench.network("plane", 1000), "plane 10000": bench.network("plane", 10_000)}
    for name, measure in (("command line", bench.command_line), ("browser", bench.browser)):
        costs = bench.costs({f"{name}, {size}": measure(path) for size, path in networks.items()})
        yield from (Line(what, str(cost)) for what, cost in costs.items())
        small, large = costs.values()
        yield at_most(f"{name}, time", large.seconds / small.seconds, 15, "times")
        yield at_most(f"{name}, memory", large.megabytes / small.megabytes, 15, "times")


def on_a_grid(bench: Bench) -> Lines:
    """One network with and without a `crs`. Each has observations simulated in its own frame, so that both pass."""
    version, rest = bench.printed("convert", bench.network("plane", 10_000)).split("\n", 1)
    measures = {}
    for name, statements in (("plane", ""), ("grid", "crs EPSG:3765\ngeoid 45\nelevation 200\n")):
        path = bench.host / f"{name}.trig"
        path.write_text(f"{version}\n{statements}{rest}", encoding="utf-8")
        path.write_text(bench.printed("simulate", path, "--seed", "1"), encoding="utf-8")
        measures[f"command line, {name}"] = bench.command_line(path)
    costs = bench.costs({**measures})
    yield from (Line(what, str(cost)) for what, cost in costs.items())
    plane, grid = costs.values()
    yield at_most("time with a crs", grid.seconds / plane.seconds, 2, "times")


def shapes(bench: Bench, *, search: bool = False) -> Lines:
    """Ten times the size of each awkward shape. With `search`, the blunder search on those that have one."""
    for shape, size in SIZES.items():
        if not search or "bad" in shape:
            size = max(size // bench.shrink, 6)
            small, large = (seconds_for(shape, each, bench.repeats, search=search) for each in (size, 10 * size))
            yield at_most(f"{shape}: {small:.2f} s at {size}, {large:.2f} s at {10 * size}", large / small, 15, "times")


def first_visit(bench: Bench) -> Lines:
    chromium.lay_out_stock(bench.host / "stock", browser_wheels(bench.sources))
    stock = statistics.median(chromium.stock_visit(f"{bench.address}stock/") for _ in range(bench.repeats))
    yield Line("stock Pyodide with NumPy and SciPy", f"{stock:.2f} s")
    yield from _starts(bench, bench.site, bench.earlier_site if bench.earlier else "", stock)


def single_file(bench: Bench) -> Lines:
    earlier = (bench.earlier / "dist" / SINGLE_FILE).as_uri() if bench.earlier else ""
    return _starts(bench, (bench.site_folder / SINGLE_FILE).as_uri(), earlier)


def _starts(bench: Bench, address: str, earlier: str, stock: float = 0) -> Lines:
    rounds = [[chromium.first_visit(each) for each in (address, earlier) if each] for _ in range(bench.repeats)]
    (editor, result), *before = np.transpose(rounds, (1, 2, 0))
    yield Line("editor usable", f"{np.median(editor):.2f} s")
    yield Line("first result", f"{np.median(result):.2f} s")
    if stock:
        yield times_less("first result, against stock", stock, result, 2)
    for _, seconds in before:
        yield times_less(f"against {np.median(seconds):.2f} s earlier, faster", seconds, result, 1)


def key(bench: Bench) -> Lines:
    network = bench.network("plane", 50_000)
    now = statistics.median(chromium.key_times(bench.site, network, count=15)) * 1000
    yield at_most("key to redrawn text, 50,000 points", now, 30, "ms")
    if bench.earlier:
        before = statistics.median(chromium.key_times(bench.earlier_site, network, count=15)) * 1000
        yield Line("earlier", f"{before:.0f} ms")


def edit(bench: Bench) -> Lines:
    network = bench.network("plane", 100)
    sites = [bench.site, bench.earlier_site] if bench.earlier else [bench.site]
    rounds = [[chromium.edit_times(site, network, count=25) for site in sites] for _ in range(bench.repeats)]
    now, *earlier = np.median(rounds, axis=2).T * 1000
    yield at_most("key to redrawn results, 100 points", float(np.median(now)), 200, "ms")
    for before in earlier:
        yield times_less(f"against {np.median(before):.0f} ms earlier, faster", before, now, 1)


def download(bench: Bench) -> Lines:
    folder = bench.site_folder
    site = [path for path in folder.iterdir() if path.name != SINGLE_FILE]
    fetched = sum(len(gzip.compress(path.read_bytes())) for path in site if path.suffix != ".whl")
    yield Line("all that the page fetches, compressed", f"{fetched / 1e6:.2f} MB")
    yield at_most("the site, with its wheel for notebooks", sum(path.stat().st_size for path in site) / 1e6, 18, "MB")
    yield at_most("single file", (folder / SINGLE_FILE).stat().st_size / 1e6, 25, "MB")


ROWS: dict[str, Callable[[Bench], Lines]] = {
    "plane-2500": partial(generated, "plane", 2500, gama=(10, 9), earlier=1),
    "bare-1000": partial(generated, "plane", 1000, bare=True, gama=(8, 0)),
    "railway": lambda bench: side_by_side(bench, bench.supplied(RAILWAY), gama=(25, 15)),
    "scaling": scaling,
    "plane-10000": partial(generated, "plane", 10_000, earlier=1.7),
    "plane-50000": partial(generated, "plane", 50_000, earlier=1.7, megabytes=1250),
    "plane-100000": partial(generated, "plane", 100_000),
    "spatial-10000": partial(generated, "spatial", 10_000, megabytes=2000),
    "levelling-50000": partial(generated, "levelling", 50_000, megabytes=2000),
    "crs": on_a_grid,
    "shapes": shapes,
    "shapes-search": partial(shapes, search=True),
    "first-visit": first_visit,
    "single-file": single_file,
    "edit": edit,
    "key": key,
    "download": download,
}
