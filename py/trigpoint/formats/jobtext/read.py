"""Job text to a job."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from itertools import islice

from trigpoint.formats.decode import decode
from trigpoint.formats.faces import in_one_face
from trigpoint.formats.jobtext import classical, findings, recorded
from trigpoint.formats.jobtext.columns import unusual_lines
from trigpoint.formats.jobtext.correlated import Block
from trigpoint.formats.jobtext.gnss import GnssReader
from trigpoint.formats.jobtext.grids import GridReader
from trigpoint.formats.jobtext.grouping import doubt_groups
from trigpoint.formats.jobtext.keywords import FIRST_RELEASED, KEYWORDS, PROSE_LINE, misshapen, unknown
from trigpoint.formats.jobtext.observations import ObservationReader
from trigpoint.formats.jobtext.plain_sights import OutOfContext
from trigpoint.formats.jobtext.roles import POINT_KEYWORDS
from trigpoint.formats.jobtext.settings import SPELLINGS, SettingsReader, units_of
from trigpoint.formats.jobtext.values import Values
from trigpoint.formats.jobtext.words import (
    Statement,
    free_text,
    may_be_heading,
    quote,
    split,
    suggestion,
)
from trigpoint.formats.limits import LONGEST_LINE, check_job, note_fault
from trigpoint.formats.merge import Pair, merge
from trigpoint.formats.numbers import Unreadable
from trigpoint.model.builder import JobBuilder
from trigpoint.model.faults import JobError, finding
from trigpoint.model.job import Job
from trigpoint.model.kinds import SIGHT_KINDS
from trigpoint.model.settings import Settings
from trigpoint.model.units import ANGLE_UNITS, COMPASS, LENGTH_UNITS

FIRST_WORD = re.compile(r"^[ \t;]*+([^\s;#][^\s;]*)", re.MULTILINE)
CLASSICAL = {keyword.word for keyword in classical.KEYWORDS}
Shortcut = Callable[[list[str], ObservationReader], Iterable[tuple[int, str]]]
"""Takes in many of a text's lines at once, and yields the others with their numbers, each to be read in its turn."""


def read_job(text: str, name: str = "", shortcut: Shortcut | None = None) -> Job:
    """The job that a text describes, or a `JobError` with all its faults.

    >>> read_job("station T\\n  distance A 12.5").points.names
    ('T', 'A')
    """
    pairs: list[Pair] = []
    job = read(decode(text, name).text, name, pairs, shortcut)
    return check_job(merge([job], pairs))


def read(text: str, name: str, pairs: list[Pair], shortcut: Shortcut | None = None) -> Job:
    """A decoded text's job. Its statements about pairs are added to the list, as they may concern other files."""
    reader = _Reader(text, name)
    lines = text.split("\n")
    try:
        reader.read((shortcut or unusual_lines)(lines, reader.observations))
    except OutOfContext:
        reader = _Reader(text, name)
        reader.read(enumerate(lines, 1))
    pairs += reader.pairs
    return in_one_face(doubt_groups(reader.findings.added_to(reader.builder.build()), lines))


def recognise(text: str) -> bool:
    """Whether most lines begin with a keyword. A table of sights does too, but has headings and no settings."""
    words = _first_words(text)
    if not words or words[0] == "trigpoint":
        return bool(words) or "#" in text
    opens = words[0] in KEYWORDS or not {"trigpoint", "title", "angles", "axes", "sigma"}.isdisjoint(words)
    return opens and 2 * sum(word in KEYWORDS for word in words) > len(words)


def resembles(text: str) -> bool:
    """Whether a text of no known format is best answered with the faults that it has as job text."""
    words = [word.partition(",")[0] for word in _first_words(text)]
    return any(word in KEYWORDS or suggestion(word, KEYWORDS) for word in words[:1]) or 4 * sum(
        word in KEYWORDS for word in words
    ) > len(words)


def _first_words(text: str) -> list[str]:
    return [match[1].lower() for match in islice(FIRST_WORD.finditer(text), 200)]


def _is_heading(line: str, words: list[str]) -> bool:
    """Whether a line that has no keyword is prose, and not a statement with a slip in it."""
    settings = {*SPELLINGS, *ANGLE_UNITS, *LENGTH_UNITS, *COMPASS, "feet"}
    if not may_be_heading(line) or {word.lower() for word in words[1:] or words} <= settings:
        return False
    for keyword in get_close_matches(words[0].lower()[:40], FIRST_RELEASED, cutoff=0.7):
        with suppress(JobError):
            read(" ".join([keyword, *map(quote, words[1:])]), "", [])
            return False
    return True


def _is_older_heading(line: str) -> bool:
    """Whether a line such as "Baseline survey" is prose that begins with what has since become a keyword."""
    first, *rest = line.replace(";", " ").split() or [""]
    if first.lower() not in KEYWORDS.keys() - FIRST_RELEASED or not may_be_heading(line):
        return False
    if first.lower() in (
        "reference",
        "accept",
        "about",
        "ground",
        "epoch",
        "compare",
    ):  # any prose would pass as these statements
        return not first.islower()
    reader = _Reader(line, "")
    reader.read([(1, line)])
    return bool(reader.builder.faults) and (not first.islower() or not rest)


class _Reader:
    def __init__(self, text: str, name: str) -> None:
        self.builder = JobBuilder(name)
        self.values = Values(units_of(text), text)
        self.builder.settings = Settings(units=self.values.units)
        self.settings = SettingsReader(self.builder, self.values)
        self.observations = observations = ObservationReader(self.builder, self.values)
        self.grids = GridReader(self.settings)
        gnss = GnssReader(observations)
        self.measurements = {
            **dict.fromkeys(SIGHT_KINDS, observations.sight),
            **dict.fromkeys(POINT_KEYWORDS, observations.point),
            "level": observations.level,
            "vector": observations.vector,
            "baseline": gnss.baseline,
            "geographic": gnss.geographic,
        }
        self.always_on = KEYWORDS.keys() - {*self.measurements, *classical.SWITCHABLE}
        self.findings = findings.FindingsReader(name)
        self.pairs: list[Pair] = []
        self.notes: list[str] = []
        self.comparison: list[tuple[str, str]] = []
        self.headings: list[str] = []
        """Title rows, as a spreadsheet or a printout has above the first statement."""
        first = next((word for word in islice(FIRST_WORD.finditer(text), 4) if word[1].lower() in FIRST_RELEASED), None)
        self.first_statement = text.count("\n", 0, first.start()) + 1 if first else 0

    def read(self, lines: Iterable[tuple[int, str]]) -> None:
        for number, line in lines:
            try:
                self._line(line, number)
            except Unreadable as error:
                self._refuse(number, error)
        self._abandon_block()
        self.grids.finish()
        between = tuple((pair.name, pair.other) for pair in self.pairs if pair.keyword == "between")
        title, *notes = [*filter(None, (self.builder.settings.title, *self.headings))] or [""]
        self.builder.settings = replace(
            self.builder.settings,
            title=title,
            notes=(*notes, *self.notes),
            pairs=between,
            comparison=tuple(self.comparison),
        )

    def _refuse(self, line: int, error: Unreadable) -> None:
        note_fault(self.builder.faults, error.at(self.builder.file, line))

    def _line(self, line: str, number: int) -> None:
        if len(line) > LONGEST_LINE:
            raise Unreadable("statement-too-long", line, most=LONGEST_LINE)
        if number < self.first_statement and _is_older_heading(line):
            self._heading(line, number)
            return
        if prose := PROSE_LINE.match(line):
            self._prose(prose[1].lower(), free_text(prose[2])[0], number)
            return
        words, _ = split(line)
        off = bool(words) and words[0].lower() == "off"
        if off and (len(words) < 2 or words[1].lower() in self.always_on):
            raise misshapen("off", words[1:], "off-misplaced")
        if not words:
            return
        keyword, rest = words[off].lower(), words[off + 1 :]
        if keyword in self.measurements:
            self.measurements[keyword](keyword, rest, number, off)
        elif keyword in KEYWORDS:
            self._statement(keyword, rest, number, off)
        elif number < self.first_statement and _is_heading(line, words):
            self._heading(line, number)
        else:
            raise unknown(words[off])

    def _heading(self, line: str, number: int) -> None:
        self.headings.append(line.strip(" \t;,"))
        self.builder.report(number, "prose-taken-as-title", self.headings[-1][:60])

    def _prose(self, keyword: str, text: str, number: int) -> None:
        if keyword == "title":
            self.settings.set(keyword, "title", text, number)
        elif keyword == "about":
            self.settings.about(text, number)
        elif keyword in ("epoch", "compare"):
            self.comparison.append((keyword, text))
        elif keyword == "note":
            self.notes.append(text)
        else:
            self.builder.findings.append(
                replace(finding("stated-warning", self.builder.file, number, sentence=text), stored=True)
            )

    def _statement(self, keyword: str, words: list[str], number: int, off: bool) -> None:
        if keyword == "station":
            self.observations.begin_setup(words)
        elif keyword in ("correlated", "covariance", "end"):
            self._block(keyword, words, number)
        elif keyword in ("same", "between"):
            if len(words) != 2 or words[0] == words[1]:
                raise misshapen(keyword, words, "pair-needs-two-names")
            self.pairs.append(Pair(keyword, words[0], words[1], self.builder.file, number))
        elif keyword in findings.KEYWORDS:
            self.findings.read(keyword, words, number)
        elif keyword in ("crs", "geoid"):
            self.grids.read(keyword, words, number)
        elif keyword == "recorded":
            recorded.read(words, number, self.values, self.builder)
        elif keyword in CLASSICAL:
            classical.read(Statement(number, keyword, tuple(words)), self.values, self.builder, off=off)
        else:
            self.settings.read(keyword, words, number)
            self.observations.group = self.settings.group

    def _block(self, keyword: str, words: list[str], number: int) -> None:
        block = self.observations.block
        if keyword == "correlated":
            self._abandon_block()
            self.observations.block = block = Block(number, len(self.builder.faults))
            block.read_units(words)
        elif block is None:
            raise Unreadable("block-not-begun", keyword)
        elif bool(words) != (keyword == "covariance"):
            raise misshapen(keyword, words)
        elif words:
            block.matrix.append([self.values.number(word) for word in words])
        else:
            self.observations.block = None
            try:
                # After a fault within the block, its counts are bound to be wrong too.
                if len(self.builder.faults) == block.faults_before:
                    self.builder.correlations.append(block.correlation())
            except Unreadable as error:
                self._refuse(block.line, error)

    def _abandon_block(self) -> None:
        if block := self.observations.block:
            self._refuse(block.line, Unreadable("block-not-ended", "correlated"))
