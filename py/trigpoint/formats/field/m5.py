"""Trimble/Zeiss M5, from DiNi levels and from total stations."""

import math
import re
from dataclasses import replace

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.field.m5_levels import STAFF_TAGS, Level
from trigpoint.formats.field.m5_records import Record, m5_record
from trigpoint.formats.field.records import Place, Setup, Shot, known
from trigpoint.formats.numbers import Unreadable
from trigpoint.model.builder import NAN

START = re.compile(r"^[ \t]*For[ _\t]M5[ \t]*\|", re.IGNORECASE | re.MULTILINE)
OFFSET_TAGS = ("tv", "th", "tl", "tr", "ts")
BACKSIGHT_CODES = ("A", "B", "C", "D", "E")
DESIGN_CODES = ("!", "%")


def recognise(text: str) -> bool:
    return bool(START.search(text[:4000]))


def read_book(text: str, name: str, choices: Choices) -> FieldBook:
    book = FieldBook(name, "Trimble/Zeiss M5", choices)
    level, total_station = Level(book), _TotalStation(book, _marking(text))

    def read_line(text: str, line: int) -> None:
        if not START.match(text):
            book.skip(line, "not-a-record", format="M5")
            return
        record = m5_record(text, book)
        if level.passes_over(record, line):
            return
        if record.damaged:
            book.skip(line, "skipped-faulty-record")
        elif record.is_text:
            level.read_text(record)
            total_station.read_text(record, line)
        elif record.has(*STAFF_TAGS) or (record.kind.startswith("KD") and not record.has("hz", "y", "n")):
            level.read_point(record, line)
        else:
            total_station.read_point(record, line)

    book.read_lines(text.split("\n"), read_line)
    total_station.end_stationing()
    return book


def _marking(text: str) -> tuple[int, int]:
    """The columns of the code and the point, until a header gives them. An Elta R writes the code after the point."""
    blocks = re.findall(r"\|PI1 ([^|\n]{27})\|", text[:50_000])
    return (20, 8) if blocks and all(block[18] != " " and block[24:] == "   " for block in blocks) else (11, 16)


class _TotalStation:
    def __init__(self, book: FieldBook, columns: tuple[int, int]) -> None:
        self.book = book
        self.columns = columns
        self.y_is_north = False
        self.instrument_height = self.target_height = NAN
        self.offsets: dict[str, float] = {}
        self.last_shot: Shot | None = None
        self.stationing = False
        self.backsights = Setup("", 0)
        """The shots that fix or orient a station. They precede it, and are read on the circle as it then was."""
        self.station: Setup | None = None
        self.turn = NAN

    def read_text(self, record: Record, line: int) -> None:
        heading = record.information.strip().upper()
        if heading and not record.has_values and not heading.startswith("COM"):
            self.end_stationing()
            self.stationing = "STAT" in heading or "RESE" in heading
        if record.has("21") and record.has("22"):
            self.columns = int(record.number("21")), int(record.number("22"))
        if record.has("05"):
            self.y_is_north = record.number("05") == 2
        if record.has("th"):
            self.target_height = record.length("th")
        if record.has("ih"):
            self.instrument_height = record.length("ih")
        if record.has("om"):
            self.turn = record.angle("om")
        if record.has("m") and record.number("m") != 1:
            self.book.warn(line, "m5-scale-applied", scale=record.number("m"))

    def read_point(self, record: Record, line: int) -> None:
        description, name = record.code_and_point(*self.columns)
        code = description.upper()
        # In a stationing, and on a station, the code is the instrument's own.
        description = "" if self.stationing or code == "S" else description
        last, self.last_shot = self.last_shot, None
        if record.has("om"):
            self.turn = record.angle("om")
        if record.has(*OFFSET_TAGS):
            self.offsets |= {tag: record.length(tag) for tag in filter(record.has, OFFSET_TAGS)}
        elif code in DESIGN_CODES:
            self.book.skip(line, "skipped-design")
        elif record.has("hz"):
            self._shoot(record, code, name, line, description)
        elif not record.has("y", "x", "n", "e", "z"):
            if not self.stationing:
                self.book.skip(line, "skipped-result")
        elif code == "S" and record.has("y", "n") and (self.stationing or not (last and last.target == name)):
            self.station = Setup(name, line, self._place(record))
        elif last and last.target == name and not self.stationing:
            last.place = self._place(record)
        elif code == "S" and (setup := self.station or next(reversed(self.book.setups), None)):
            setup.place = (setup.place[0], setup.place[1], record.length("z"))
        else:
            self.book.store(name, self._place(record), line)
            self.book.describe(name, description)

    def _place(self, record: Record) -> Place:
        north, east = ("y", "x") if self.y_is_north else ("x", "y")
        return record.length("n", north), record.length("e", east), record.length("z")

    def _shoot(self, record: Record, code: str, name: str, line: int, description: str) -> None:
        shot = Shot(name, line, record.angle("hz"), record.zenith(), record.length("sd", "d"), record.length("hd", "e"))
        shot.target_height, shot.description = self.target_height, description
        if self.stationing and (code in BACKSIGHT_CODES or not self.station):
            # No height is asked for a backsight that only orients.
            shot.zenith = shot.zenith if known(shot.slope) else NAN
            self.book.shoot(self.backsights, shot)
            return
        self.end_stationing()
        if not self.book.setups:
            self.book.setups.append(Setup("", line))
        setup = self.book.setups[-1]
        shot.instrument_height = self.instrument_height
        if not setup.shots or not known(setup.shots[-1].instrument_height):
            for earlier in (
                each for before in self.book.setups[-2:] if before.line == setup.line for each in before.shots
            ):
                earlier.instrument_height = self.instrument_height  # it may be entered only after the stationing
        if not known(shot.zenith):
            shot.aim(shot.distance, record.length("h") if record.has("h") else record.length("z") - setup.place[2])
        self._offset(shot)
        self.last_shot = shot if self.book.shoot(setup, shot) else None

    def _offset(self, shot: Shot) -> None:
        """Move the shot from the prism to the point. Left and right are as the prism's holder sees them."""
        offsets, self.offsets = self.offsets, {}
        if not offsets:
            return
        self.book.note("m5-offsets-applied")
        shot.slope += offsets.get("ts", 0.0)
        along = shot.reach + offsets.get("tv", 0.0) - offsets.get("th", 0.0)
        across = offsets.get("tl", 0.0) - offsets.get("tr", 0.0)
        if not known(along):
            raise Unreadable("m5-offset-without-distance")
        climb, reach = shot.slope * math.cos(shot.zenith), math.hypot(along, across)
        shot.direction = shot.first_face_direction + math.atan2(across, along)
        shot.zenith, shot.slope, shot.distance = math.atan2(reach, climb), math.hypot(reach, climb), reach

    def end_stationing(self) -> None:
        """Begin the set-up that the records since the last heading describe."""
        setups, station, shots, turn = self.book.setups, self.station, self.backsights.shots, self.turn
        self.station, self.backsights, self.turn, self.stationing = None, Setup("", 0), NAN, False
        if not station and setups and known(turn):
            station = replace(setups[-1], line=shots[0].line if shots else setups[-1].line + 1, shots=[])
        if not station:
            for shot in shots:
                self.book.skip(shot.line, "skipped-stationing")
            return
        if known(turn):
            station.shots = [replace(shot, direction=shot.direction + turn) for shot in shots]
        elif shots:
            setups.append(replace(station, shots=shots))
        station.orientation = 0.0
        setups.append(station)
