"""Topcon GTS-7, as TopSURV and several other makers write it."""

import math
import re
from collections.abc import Callable
from dataclasses import replace

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.field.readings import settle_axes
from trigpoint.formats.field.records import Setup, Shot, known
from trigpoint.formats.numbers import Unreadable, parse_angle, parse_number
from trigpoint.model.angles import positive
from trigpoint.model.builder import NAN
from trigpoint.model.units import Units

TELLTALES = (
    re.compile(r"^[ \t]*(?:UNITS[ \t]+[MF] *, *[DG]|STN[ \t]+[^,\n]*,)", re.IGNORECASE | re.MULTILINE),
    re.compile(r"^[ \t]*(?:SD|HV|HD|XYZ)[ \t]+[-+.0-9]+ *,", re.IGNORECASE | re.MULTILINE),
)
RECORD = re.compile(r"(\S+)[ \t]*(.*)")
WITHOUT_MEASUREMENTS = ("NAME", "INST", "DATE", "TEMP", "ATMOS", "NOTE", "CTL", "ATTR")


def recognise(text: str) -> bool:
    return all(pattern.search(text[:20_000]) for pattern in TELLTALES)


def read_book(text: str, name: str, choices: Choices) -> FieldBook:
    book = FieldBook(name, "Topcon GTS-7", choices)
    reader = _Reader(book)
    book.read_lines(text.split("\n"), reader.read_line)
    reader.drop_resection()
    if not reader.has_units:
        book.warn(0, "units-unrecorded", record="UNITS", lengths=book.units.lengths, angles=reader.angle_unit)
    settle_axes(book)
    return book


class _Reader:
    def __init__(self, book: FieldBook) -> None:
        self.book = book
        self.angle_unit = book.choices.packed_angles
        book.units = Units(axes=("east", "north"))
        book.use_units(angles=self.angle_unit, lengths=book.choices.lengths)
        self.has_units = self.begun = False
        self.instrument_height = self.target_height = NAN
        self.subject = ""
        """The record that readings and coordinates now belong to."""
        self.point = self.code = ""
        self.shots: list[Shot] = []
        """Made to that point so far."""
        self.resection = Setup("", 0)
        self.records: dict[str, Callable[[str, list[str], int], None]] = {
            "JOB": self._job,
            "UNITS": self._units,
            "SCALE": self._scale,
            "STN": self._station,
            "BKB": self._back_bearing,
            "XYZ": self._coordinates,
            "OFFSET": self._offset,
            **dict.fromkeys(("BS", "FS", "SS", "RES_OBS"), self._target),
            **dict.fromkeys(("SD", "HV", "HD"), self._readings),
        }

    def read_line(self, text: str, line: int) -> None:
        if not (parts := RECORD.match(text.strip(' \t"\x1a'))):
            return
        record = parts[1].upper()
        if record in self.records:
            self.records[record](record, [field.strip() for field in parts[2].split(",")] + [""] * 3, line)
        elif record not in WITHOUT_MEASUREMENTS and self.begun:  # the first line names the program
            self.subject = ""
            self.book.skip(line, "record-unknown", record=record[:12])
        self.begun = True

    def _angle(self, text: str) -> float:
        return parse_angle(text, self.angle_unit) if text else NAN

    def _job(self, _: str, fields: list[str], line: int) -> None:
        self.book.title = self.book.title or fields[0]

    def _units(self, _: str, fields: list[str], line: int) -> None:
        lengths, angles = (field.upper() for field in fields[:2])
        if lengths not in ("M", "F") or angles not in ("D", "G"):
            raise Unreadable("unit-unknown", f"{lengths},{angles}")
        self.has_units, self.angle_unit = True, "gon" if angles == "G" else "ddd.mmss"
        self.book.use_units(angles=self.angle_unit, lengths="m" if lengths == "M" else self.book.use_feet())

    def _scale(self, _: str, fields: list[str], line: int) -> None:
        if any(parse_number(field or "1") != 1 for field in fields[:2]):
            self.book.use_scale(fields[0], line)
            self.book.warn(line, "gts7-scale-assumed", scale=fields[0])

    def _station(self, record: str, fields: list[str], line: int) -> None:
        self.subject, self.point, self.instrument_height = record, fields[0], self.book.length(fields[1])
        self.book.describe(self.point, fields[2])
        if shots := self.resection.shots:
            for shot in shots:
                shot.instrument_height = self.instrument_height
            self.book.setups.append(Setup(self.point, shots[0].line, shots=shots))
            self.resection = Setup("", 0)
        self.book.setups.append(Setup(self.point, line))

    def drop_resection(self) -> None:
        for shot in self.resection.shots:
            self.book.skip(shot.line, "resection-unfinished")

    def _setup(self, line: int) -> Setup:
        if not self.book.setups:
            self.book.setups.append(Setup("", line))
        return self.book.setups[-1]

    def _back_bearing(self, record: str, fields: list[str], line: int) -> None:
        self.subject, self.point, self.code, self.shots = record, fields[0], "", []
        setup, circle = self._setup(line), positive(self._angle(fields[2]))
        # Some write it after the shots to the backsight, on the same circle.
        if any(shot.target != self.point for shot in setup.shots):
            setup = replace(setup, line=line, shots=[])
            self.book.setups.append(setup)
        setup.orientation, setup.backsight = self._angle(fields[1]) - circle, Shot(self.point, line, circle)

    def _target(self, record: str, fields: list[str], line: int) -> None:
        self.subject, self.point, self.shots = record, fields[0], []
        self.code = "" if record == "RES_OBS" else fields[2]
        self.target_height = self.book.length(fields[1]) if fields[1] else self.target_height

    def _readings(self, record: str, fields: list[str], line: int) -> None:
        if self.subject in ("", "STN"):
            self.book.skip(line, "shot-unnamed")
            return
        shot = Shot(self.point, line, positive(self._angle(fields[0])), description=self.code)
        shot.instrument_height, shot.target_height = self.instrument_height, self.target_height
        if record == "HD":
            instrument, target = shot.heights
            shot.aim(self.book.length(fields[1]), self.book.length(fields[2]) + instrument - target)
        else:
            shot.zenith = self.book.zenith(self._angle(fields[1]))
            shot.slope = self.book.length(fields[2]) if record == "SD" else math.nan
        if self.book.shoot(self.resection if self.subject == "RES_OBS" else self._setup(line), shot):
            self.shots.append(shot)

    def _coordinates(self, _: str, fields: list[str], line: int) -> None:
        east, north, up = map(self.book.length, fields[:3])
        if self.subject == "STN":
            self.book.setups[-1].place = north, east, up
        elif self.shots and self.subject != "BS" and known(self.shots[-1].reach):
            self.shots[-1].place = north, east, up
        elif self.subject:
            self.book.store(self.point, (north, east, up), line, self.code)
        else:
            self.book.skip(line, "shot-unnamed")

    def _offset(self, _: str, fields: list[str], line: int) -> None:
        """No document gives its signs, so the shot is switched off rather than put on the wrong side."""
        if any(self.book.length(field or "0") for field in fields[:3]):
            for shot in self.shots:
                shot.off = True
                self.book.skip(shot.line, "offset-shot-unused", shot.target)
