"""Leica GSI-8 and GSI-16, from total stations and digital levels."""

import math
import re
from collections import Counter
from dataclasses import replace
from itertools import takewhile

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.field.gsi_setups import find_moves, resection_shots
from trigpoint.formats.field.gsi_words import HEADER, Block
from trigpoint.formats.field.records import NOWHERE, Place, Reading, Run, Setup, Shot, Sight, known
from trigpoint.model.angles import positive
from trigpoint.model.builder import NAN
from trigpoint.model.units import Units

SHOT_WORDS = (21, 22, 31, 32)
STATION_WORDS = (84, 85, 86)
STAFF_WORDS = {331: Sight.BACK, 335: Sight.BACK, 332: Sight.FORE, 336: Sight.FORE, 333: Sight.SIDE, 334: Sight.SIDE}
STATION_CODES = ("21", "2")
TARGET_HEIGHT_CODE = "3"
COLLIMATION_TEST = "10"
TRIPOD_HEIGHT = re.compile(r"0|[0-9]{3}|[12][0-9]{3}|[12]?[.,][0-9]+")
"""Below three metres, typed in millimetres or with a decimal point."""
LOWEST_TRIPOD = 0.2
"""Metres. A height typed in centimetres is read as less, and one on a pillar seldom is."""


def recognise(text: str) -> bool:
    """Whether most of the first lines begin with a GSI word."""
    lines = [line.strip(' \t"') for line in text[:4000].split("\n") if line.strip(" \t,;")][:12]
    return 2 * sum(bool(HEADER.match(line)) and len(line) >= 15 for line in lines) >= max(len(lines), 1)


def read_book(text: str, name: str, choices: Choices) -> FieldBook:
    book = FieldBook(name, "Leica GSI", choices)
    book.units = Units(axes=("east", "north"))
    lines = text.split("\n")
    book.read_lines(lines, _Reader(book, lines).read_line)
    find_moves(book)
    return book


def _station_codes(blocks: list[Block]) -> set[str]:
    """Offices choose their own codes: failing the usual ones, take one that looks the part and precedes the shots."""
    heights: dict[str, list[str]] = {}
    for block in blocks:
        if block.has(41) and block.text(42).strip("0") + block.text(43).strip("0"):
            heights.setdefault(block.text(41), []).append(block.text(43))
    with_height = {code for code, texts in heights.items() if all(map(TRIPOD_HEIGHT.fullmatch, texts))}
    usual = {code for code in STATION_CODES if code in heights}
    if measured := {code for code in usual if any(heights[code])}:
        return measured
    leading = takewhile(lambda block: not block.has(*SHOT_WORDS), blocks)
    return next(({block.text(41)} for block in leading if block.text(41) in with_height), usual)


def _codes_are_stations(blocks: list[Block]) -> bool:
    """Whether word 41 is itself the station's name: each code is then followed by sights to the same marks."""
    sighted: dict[str, set[str]] = {}
    details: set[str] = set()
    code = ""
    for block in blocks:
        if block.has(*SHOT_WORDS):
            sighted.setdefault(code, set()).add(block.text(11))
        elif block.has(41):
            code = block.text(41)
            details.add(block.text(42))
    counts = Counter(name for names in sighted.values() for name in names)
    shared = sum(count > 1 for count in counts.values())
    stood_on = any(code in counts and code not in names for code, names in sighted.items())
    return "" not in sighted and stood_on and 2 * shared > len(counts) and 2 * len(details) <= len(sighted)


class _Reader:
    def __init__(self, book: FieldBook, lines: list[str]) -> None:
        self.book = book
        self.blocks = [Block(line, book) for line in lines]
        self.has_station_lines = any(block.has(16, *STATION_WORDS) for block in self.blocks)
        chosen = book.choices.station_code.lstrip("0")
        self.named_by_code = not (chosen or self.has_station_lines) and _codes_are_stations(self.blocks)
        marked = self.has_station_lines or self.named_by_code
        self.station_codes = {chosen} if chosen else set() if marked else _station_codes(self.blocks)
        self.feature = ""
        self.instrument_height = self.target_height = NAN
        self.last_station: list[str] = []
        self.testing = False
        self.last_staff_word = 0
        self.full_width: set[int] = set()
        flagged = next((block for block in self.blocks if block.has(31, 32)), None)
        if flagged and (flagged.words.get(31) or flagged.words[32]).flag in "17":
            book.use_units(lengths=book.use_feet())  # code blocks may precede the first flag

    def read_line(self, _: str, line: int) -> None:
        block = self.blocks[line - 1]
        self._check_widths(block)
        if not block.words:
            self.book.skip(line, "not-a-record", format="GSI")
        elif block.has(41) and not block.has(*SHOT_WORDS, *STAFF_WORDS, *STATION_WORDS):
            self._code(block, line)
        elif block.has(*STAFF_WORDS):
            self._staff(block, line)
        elif block.has(330):
            self.book.skip(line, "staff-reading-alone")
        elif self.book.runs and block.has(83, 571, 573) and not block.has(81, *SHOT_WORDS):
            self._height(block)
        elif block.has(16, 87, 88, 81, 83, *STATION_WORDS, *SHOT_WORDS):
            self._total_station(block, line)
        else:
            self.book.skip(line, "record-without-measurement")

    def _check_widths(self, block: Block) -> None:
        """A number that has lost a digit would be read ten times too small."""
        width = len(next(iter(block.words.values())).data) if block.words else 0
        for index, word in block.words.items():
            if index in (*SHOT_WORDS, *STAFF_WORDS) or 81 <= index <= 88:
                if len(word.data) == width:
                    self.full_width.add(index)
                elif index in self.full_width and width in (8, 16) and word.data.isdigit():
                    raise word.unreadable("gsi-word-short", width=width)

    def _code(self, block: Block, line: int) -> None:
        code = block.text(41)
        if code.startswith("?"):
            self.testing = code.lstrip("?.") == COLLIMATION_TEST
            self.book.runs.append(Run())
        elif self.named_by_code:
            self.book.note("gsi-code-is-station")
            self.book.setups.append(Setup(code, line))
        elif code.upper() in map(str.upper, self.station_codes) and block.details:
            self.feature = ""
            self.book.note("gsi-station-code", code=code)
            self.instrument_height = self._typed_height(block, 43, line)
            self.book.setups.append(Setup(block.text(42), line))
        elif code == TARGET_HEIGHT_CODE and self.station_codes and block.has(42) and not block.text(43).strip("0"):
            self.book.note("gsi-target-code", code=code)
            self.target_height = self._typed_height(block, 42, line)
        else:
            self.feature = " ".join([code, *block.details])
            self.book.note("gsi-codes-describe")
            if block.details and not self.has_station_lines:
                self.book.skip(line, "gsi-code-unused")

    def _typed_height(self, block: Block, index: int, line: int) -> float:
        height = block.length(index, typed=True)
        if block.text(index).isdigit() and 0 < height < LOWEST_TRIPOD:
            read = self.book.units.small_text(height)
            self.book.warn(line, "gsi-height-small", typed=block.text(index), read=read)
        return height

    def _staff(self, block: Block, line: int) -> None:
        if self.testing:
            self.book.skip(line, "staff-collimation-test")
            return
        if not self.book.runs:
            self.book.runs.append(Run())
        readings = self.book.runs[-1].readings
        for index in filter(block.has, STAFF_WORDS):
            reading = Reading(STAFF_WORDS[index], block.text(11), block.length(index), block.length(32), line)
            if not known(reading.value):
                self.book.skip(line, "staff-reading-missing")
                continue
            again = readings and index == self.last_staff_word and readings[-1].point == reading.point
            if again and reading.sight != Sight.SIDE:
                self.book.skip(readings.pop().line, "staff-reading-repeated")
            reading.description = block.description
            reading.height = block.length(83) if reading.sight != Sight.BACK else NAN
            readings.append(reading)
            self.last_staff_word = index

    def _height(self, block: Block) -> None:
        run = self.book.runs[-1]
        self.last_staff_word = 0
        if not run.readings:
            run.height = block.length(83)
        elif known(run.readings[-1].height) or block.text(11) not in [each.point for each in run.readings[-4:]]:
            self.book.runs.append(Run(block.length(83)))
        else:
            run.readings[-1].height = block.length(83)

    def _total_station(self, block: Block, line: int) -> None:
        book = self.book
        is_shot = block.has(*SHOT_WORDS)
        station = _place(block, 84) if block.has(*STATION_WORDS) else NOWHERE
        height_line = block.has(88) and block.has(11) and not block.has(81) and not is_shot
        if is_shot:
            current = book.setups[-1] if book.setups else Setup("", line)
            moved = known(station[0]) and not math.dist(station[:2], current.place[:2]) < 1e-3
            if moved or block.text(16) not in ("", current.station):
                self._occupy(block, Setup(block.text(16), line, station))
            elif not book.setups:
                book.setups.append(current)
        elif block.has(16, *STATION_WORDS) or (height_line and not (self.has_station_lines or self.station_codes)):
            self._occupy(block, Setup(block.text(16) or block.text(11), line, station))
        elif block.has(81, 83):
            book.store(block.text(11), _place(block, 81), line, block.description)
        if block.has(88):
            self.instrument_height = block.length(88)
        if block.has(87):
            self.target_height = block.length(87)
        if is_shot:
            self.last_station = []
            book.shoot(book.setups[-1], self._shot(block, line))

    def _occupy(self, block: Block, setup: Setup) -> None:
        self.instrument_height = block.length(88)
        words = [word.data for word in block.words.values()]
        if words == self.last_station:  # a station line is often written twice
            return
        self.last_station, self.feature = words, ""
        self.book.describe(setup.station, block.description)
        computed = 84 in block.words and block.words[84].header[4:5] == "4"
        if self.book.setups and (shots := resection_shots(self.book.setups[-1], computed)):
            self.book.note("gsi-resection")
            shots = [replace(shot, instrument_height=self.instrument_height) for shot in shots]
            if known(turn := block.angle(25)):  # by which the circle was then turned to bearings
                setup.shots = [replace(shot, direction=positive(shot.direction + turn)) for shot in shots]
            else:
                self.book.setups.append(replace(setup, shots=shots))
        setup.orientation = 0.0 if known(setup.place[0]) else NAN  # Leica's circle readings are then bearings
        self.book.setups.append(setup)

    def _shot(self, block: Block, line: int) -> Shot:
        zenith = self.book.zenith(block.angle(22))
        shot = Shot(
            block.text(11),
            line,
            block.angle(21),
            zenith,
            block.length(31),
            block.length(32),
            self.instrument_height,
            self.target_height,
            _place(block, 81) if block.length(31) or block.length(32) > 0 else NOWHERE,
        )
        shot.description = block.description or self.feature
        if not known(zenith) and block.has(33):
            shot.aim(shot.distance, block.length(33))
        return shot


def _place(block: Block, first: int) -> Place:
    return block.length(first + 1), block.length(first), block.length(first + 2)
