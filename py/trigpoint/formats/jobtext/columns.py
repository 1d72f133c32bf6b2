"""Reads the plainest observations, which are nearly all of a large job, a column at a time.

It reports no fault: whatever is unusual or wrong is passed on to the full reader, whose results it must equal.
"""

from collections.abc import Iterator
from itertools import filterfalse, repeat

import numpy as np

from trigpoint.formats.jobtext.observations import ObservationReader
from trigpoint.formats.jobtext.plain_sights import KINDS, PlainSights, converted
from trigpoint.formats.jobtext.values import Values
from trigpoint.formats.jobtext.words import quote
from trigpoint.formats.limits import LARGEST_LENGTH
from trigpoint.model.arrays import Flags, Ints, Texts
from trigpoint.model.builder import NAN
from trigpoint.model.job import NONE, Role
from trigpoint.model.kinds import Kind

STATION, POINT, HEIGHT, BLANK = -2, -3, -4, -5
LINE_END = "\0"
"""A word that no decoded text holds."""
CODES = {keyword: int(kind) for keyword, kind in KINDS.items()}
CODES |= {"station": STATION, "point": POINT, "height": HEIGHT, LINE_END: BLANK}
BATCH = 20_000
"""Lines split at a time. Their words take thirty times the memory of the columns that they become."""


def unusual_lines(lines: list[str], reader: ObservationReader) -> Iterator[tuple[int, str]]:
    """Read the plain lines. Each of the others is yielded, and must be read before the next is asked for."""
    reader.builder.by_line = True
    for first in range(0, len(lines), BATCH):
        yield from _batch(_Words(lines[first : first + BATCH], begun=bool(reader.block)), first + 1, reader)


class _Words:
    """Some lines split at their blanks, all in one go."""

    def __init__(self, lines: list[str], *, begun: bool) -> None:
        self.lines = lines
        self._words = np.array(f" {LINE_END} ".join([*lines, ""]).split(), dtype=object)
        ends = np.flatnonzero(self._words == np.array(LINE_END, dtype=object))
        self._starts = np.concatenate([[0], ends[:-1] + 1])
        self.counts: Ints = ends - self._starts
        keywords = self._words[self._starts].tolist()
        self.codes = np.fromiter(map(CODES.get, keywords, repeat(NONE)), np.intp, len(lines))
        self.codes[_in_blocks(lines, keywords, begun=begun) & (self.codes != BLANK)] = NONE

    def word(self, at: Ints, place: Ints | int) -> Texts:
        """The word in this place on each of these lines."""
        return np.asarray(self._words[self._starts[at] + place])

    def rest(self, at: Ints, place: Ints) -> list[str]:
        """All that stands from this place on."""
        texts = self.word(at, place)
        more = self.counts[at] > place + 1
        longer = zip(at[more].tolist(), place[more].tolist(), strict=True)
        texts[more] = [self.lines[line].split(None, count)[count] for line, count in longer]
        return list(texts.tolist())


def _batch(words: _Words, first: int, reader: ObservationReader) -> Iterator[tuple[int, str]]:
    builder = reader.builder
    (sights, plain), points = _plain_sights(words, reader.values), _Points(words, reader)
    stations = np.flatnonzero((words.codes == STATION) & (words.counts == 2))
    stations = stations[_bare(words.word(stations, 1))]
    station_names = words.word(stations, 1).tolist()
    others = words.codes != BLANK
    others[sights] = others[points.lines] = others[stations] = False
    stops = np.append(np.flatnonzero(others), len(words.lines))

    # Points are numbered as they are first named, whichever reader meets them. A line may name two.
    names, naming = np.empty((len(words.lines), 2), dtype=object), np.zeros((len(words.lines), 2), dtype=bool)
    for at, place in ((sights, 1), (points.lines, 1), (stations, 1), (sights[plain.named], 2)):
        names[at, place - 1], naming[at, place - 1] = words.word(at, place), True
    mentions, rows = names[naming], np.full(naming.shape, NONE)
    found = np.fromiter(map(builder.index.get, mentions.tolist(), repeat(NONE)), np.intp, len(mentions))
    new = np.flatnonzero(found == NONE)
    new_names, new_rows = mentions[new].tolist(), list[int]()

    index, setups, contexts = builder.index, list[int](), [_context(reader)]
    declared = 0
    before = (np.searchsorted(at, stops).tolist() for at in (np.nonzero(naming)[0][new], points.lines, stations))
    for stop, named, given, begun in zip(stops.tolist(), *before, strict=True):
        if named > len(new_rows):
            new_rows += [index.setdefault(name, len(index)) for name in new_names[len(new_rows) : named]]
        if given > declared:
            some = slice(declared, given)
            builder.declare_many(points.names[some], points.given[some], points.roles[some], first + points.lines[some])
        declared = given
        if count := begun - len(setups):
            lowest = builder.new_setup(count - 1)
            reader.begin_setup([station_names[begun - 1]])
            setups += range(lowest, lowest + count)
        if stop < len(words.lines):
            yield first + stop, words.lines[stop]
            contexts.append(_context(reader))

    found[new] = new_rows
    rows[naming] = found
    changes = np.concatenate([[NONE], stops[:-1]])
    change = np.searchsorted(changes, sights) - 1
    context = np.array(contexts)[change]
    # A plain `station` since the last unusual line gives the set-up, and leaves the group as it was.
    latest = np.searchsorted(stations, sights) - 1
    since = np.append(stations, NONE)[latest] > changes[change]
    context[since, 0], context[since, 1] = rows[stations[latest[since]], 0], np.array(setups)[latest[since]]
    context[since, 2:4] = 0.0
    plain.add(builder, context.T, rows[sights], first + sights)


def _in_blocks(lines: list[str], keywords: list[str], *, begun: bool) -> Flags:
    """The lines that may lie in a correlated block, whose matrix follows the order in which they are read."""
    inside = np.full(len(lines), begun)
    if begun or any("correlated" in keyword.lower() for keyword in set(keywords)):
        for at, keyword in enumerate(keywords):
            inside[at] = begun = "correlated" in keyword.lower() or (begun and lines[at].strip() != "end")
    return inside


def _context(reader: ObservationReader) -> tuple[float, ...]:
    """What a sight takes from the lines above it."""
    station = reader.builder.index.get(reader.station or "", NONE)
    return station, reader.setup, *reader.heights, reader.group, bool(reader.block)


def _bare(names: Texts) -> Flags:
    """Which are names just as they stand, with no quotes, and nothing like a value or a comment."""
    listed = names.tolist()
    if "".join(listed).isalnum():
        return np.ones(len(listed), dtype=bool)
    doubtful = {name for name in set(filterfalse(str.isalnum, listed)) if quote(name) != name}
    return np.array([name not in doubtful for name in listed]) if doubtful else np.ones(len(listed), dtype=bool)


class _Points:
    """The points that have only their coordinates, and perhaps `fixed`."""

    def __init__(self, words: _Words, reader: ObservationReader) -> None:
        lines = np.flatnonzero(((words.codes == POINT) | (words.codes == HEIGHT)) & (words.counts > 2))
        fixed = words.word(lines, words.counts[lines] - 1) == "fixed"
        counts, names = words.counts[lines] - 2 - fixed, words.word(lines, 1)
        sound = np.where(words.codes[lines] == HEIGHT, counts == 1, (counts == 2) | (counts == 3)) & _bare(names)
        given = np.full((len(lines), 3), NAN)
        for place, (axis, sign) in enumerate(reader.axes):
            has = np.flatnonzero(sound & (counts > place))
            written = words.word(lines[has], 2 + place).tolist()
            lengths = converted(written, reader.values.units.metres, reader.values.length)
            sound[has] = np.abs(lengths) < LARGEST_LENGTH
            alone = counts[has] == 1
            given[has, np.where(alone, 2, axis)] = np.where(alone, lengths, sign * lengths)
        self.lines, self.names, self.given = lines[sound], names[sound].tolist(), given[sound]
        self.roles = np.where(fixed[sound, None] & ~np.isnan(self.given), Role.FIXED, Role.FREE)


def _plain_sights(words: _Words, values: Values) -> tuple[Ints, PlainSights]:
    """The lines that are `keyword [station] target value [options]`, with nothing doubtful in them."""
    lines = np.flatnonzero((words.codes >= 0) & (words.counts > 2))
    kinds, counts = words.codes[lines], words.counts[lines]
    named = counts > 3
    sights = np.flatnonzero(named & (kinds != Kind.LEVEL))
    named[sights] = [word[0] not in "±h#" for word in words.word(lines[sights], 3).tolist()]
    second, options = words.word(lines[named], 2), np.flatnonzero(counts > 3 + named)
    plain = PlainSights.read(
        kinds, named, words.word(lines, 2 + named), options, words.rest(lines[options], 3 + named[options]), values
    )
    sound = plain.sound & _bare(words.word(lines, 1))
    sound[named] &= _bare(second) & (second != words.word(lines[named], 1))
    return lines[sound], PlainSights._make(column[sound] for column in plain)
