"""Writes a job and reads it back, without taking apart the lines of sights that have only just been put together.

The reader gets the very words that the text has, so the job is still that of the text, to the last bit.
"""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from trigpoint.formats.jobtext.columns import unusual_lines
from trigpoint.formats.jobtext.observations import ObservationReader
from trigpoint.formats.jobtext.plain_sights import KINDS, OutOfContext, PlainSights
from trigpoint.formats.jobtext.read import Shortcut
from trigpoint.formats.jobtext.sight_lines import NO_HEIGHT
from trigpoint.formats.jobtext.write import pieces_of
from trigpoint.formats.jobtext.write_network import NetworkWriter
from trigpoint.model.arrays import Floats, Ints
from trigpoint.model.geodesy.baselines import as_measured
from trigpoint.model.job import NONE, Job

FEWEST = 2000
"""Observations. Fewer are read again in a blink."""
SIMPLE = re.compile("[!-~]*").fullmatch
"""Letters that decoding leaves alone, so that a name cannot come back as another."""


def write_for_reading(job: Job) -> tuple[str, Shortcut | None]:
    """The text of `write_job`, and where its observations are all plain, a quicker way for `read_job` through it."""
    writer = NetworkWriter(as_measured(job))
    above, observations, below = pieces_of(writer)
    each = writer.job.observations
    plain = each.of(*KINDS.values()) & ~each.excluded & (each.group == 0)
    suits = len(each) >= FEWEST and plain.all() and not job.correlations and SIMPLE("".join(job.points.names))
    return above + observations + below, partial(_lines, writer, above.count("\n") + 2) if suits else None


def _lines(writer: NetworkWriter, first: int, lines: list[str], reader: ObservationReader) -> Iterator[tuple[int, str]]:
    """`first` lines stand above the observations."""
    sights, each = writer.sights, writer.job.observations
    having = np.flatnonzero(sights.options.astype(bool))
    plain = PlainSights.read(
        each.kind, ~sights.here, sights.values, having, sights.options[having].tolist(), reader.values
    )
    if not plain.sound.all():
        yield from unusual_lines(lines, reader)
        return
    yield from unusual_lines(lines[:first], reader)

    # A `station` line has a blank one above it, unless it is the very first.
    numbers = first + np.arange(1, len(each) + 1) + 2 * (sights.current + 1) - (sights.current[0] == 0)
    last = int(numbers[-1])
    if last >= len(lines) or lines[last] or not lines[last - 1].endswith(sights.values[-1] + sights.options[-1]):
        raise OutOfContext

    row = _rows(writer, reader)
    standing, setup, height = _set_ups(writer, reader)[:, sights.current]
    contexts = np.array([row[standing.astype(np.intp)], setup, height, *np.zeros((3, len(each)))])
    points = row[np.column_stack([np.where(sights.here, each.target, each.station), each.target])]
    plain.add(reader.builder, contexts, points, numbers)
    yield from enumerate(lines[last:], last + 1)


def _rows(writer: NetworkWriter, reader: ObservationReader) -> Ints:
    """The reader's row for each of the writer's points, and for NONE. It numbers them as they are first named."""
    each, names = writer.job.observations, writer.job.points.names
    mentions = np.column_stack([each.station, each.target]).ravel()
    earliest = np.full(len(names), len(mentions))
    np.minimum.at(earliest, mentions, np.arange(len(mentions)))
    named, rows = mentions[np.sort(earliest[earliest < len(mentions)])], np.full(len(names) + 1, NONE)
    rows[named] = reader.builder.points([names[point] for point in named.tolist()])
    return rows


def _set_ups(writer: NetworkWriter, reader: ObservationReader) -> Floats:
    """The point, set-up and instrument height that each `station` line gives, and those before the first."""
    set_ups, names = writer.sights.set_ups, writer.job.points.names
    points, heights, labels = zip(*set_ups, (NONE, NO_HEIGHT, 0), strict=True)
    if set(heights) == {NO_HEIGHT} and not any(labels):
        first = reader.builder.new_setup(len(set_ups))
        return np.array([points, [*range(first, first + len(set_ups)), NONE], np.zeros(len(points))])
    read = []
    for point, height, label in set_ups:
        reader.begin_setup([names[point], "hi", height, *(("set", str(label)) if label else ())])
        read.append((point, reader.setup, reader.heights[0]))
    return np.array([*read, (NONE, NONE, 0.0)]).T
