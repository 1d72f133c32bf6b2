"""The time and the peak memory of one piece of work."""

import os
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Event, Thread

import psutil

SAMPLE_SECONDS = 0.01


class RunFailed(Exception):
    """The work gave no result, so it has no time."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    """Peak resident memory, in millions of bytes."""
    runs: tuple[float, ...] = ()
    """The seconds of each run, where this is their median."""

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def in_turn(repeats: int, *measures: Callable[[], Cost]) -> list[Cost]:
    """The median cost of each. They take turns, so that a busy spell of the machine falls on all alike."""
    rounds = [[measure() for measure in measures] for _ in range(repeats)]
    return [
        Cost(statistics.median(runs), statistics.median(cost.megabytes for cost in costs), runs)
        for costs in zip(*rounds, strict=True)
        for runs in [tuple(cost.seconds for cost in costs)]
    ]


@contextmanager
def peak_memory(processes: Sequence[psutil.Process]) -> Iterator[Callable[[], float]]:
    """Watch the processes, and yield a way to ask for the most megabytes that any one of them has held."""
    peak, stop = 0, Event()

    def watch() -> None:
        nonlocal peak
        while not stop.wait(SAMPLE_SECONDS):
            for process in processes:
                with suppress(psutil.Error):  # it has ended
                    # On Windows a virtual environment's python.exe only starts the real one.
                    family = [process, *process.children()] if psutil.WINDOWS else [process]
                    peak = max(peak, *(member.memory_info().rss for member in family))

    watcher = Thread(target=watch)
    watcher.start()
    try:
        yield lambda: peak / 1e6
    finally:
        stop.set()
        watcher.join()


def command_cost(command: Sequence[str | Path], output: Path, folder: Path) -> Cost:
    """From starting the command in `folder` until it has written all that it prints to `output`."""
    # An installed package has its bytecode, so it is kept whatever the environment says, beside the output.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(output.with_name("bytecode"))}
    with output.open("wb") as printed:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=printed, stderr=subprocess.PIPE, cwd=folder, env=environment)
        with peak_memory([psutil.Process(process.pid)]) as megabytes:
            _, complaint = process.communicate()
            cost = Cost(time.perf_counter() - start, megabytes())
    if process.returncode:
        raise RunFailed(f"{Path(command[0]).name} ended with {process.returncode}: {complaint.decode()[-300:]}")
    return cost
