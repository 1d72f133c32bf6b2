"""Sokkia SDR33 and SDR2x, and their Nikon and Spectra dialects."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate, pairwise

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.field.readings import weather_ppm
from trigpoint.formats.field.records import Place, Reading, Run, Setup, Shot, Sight, curvature_angle, known
from trigpoint.formats.numbers import Unreadable, is_number, parse_angle, parse_number
from trigpoint.model.angles import positive
from trigpoint.model.builder import NAN
from trigpoint.model.units import Units

HEADER = re.compile(r"^[ \t\x02]*(?:<STX>)?00[A-Z]{2}SDR ?[23]", re.IGNORECASE | re.MULTILINE)
RECORD = re.compile(r"[0-9]{2}[A-Za-z][A-Za-z0-9]")
TRANSFER = re.compile(r"\x02|<STX>|(?:\x03|<ETX>).*", re.IGNORECASE)
ANGLE_UNITS = {"1": "deg", "2": "gon", "3": "mil", "4": "deg"}
MILLIBARS = {"1": 1.33322, "2": 33.8639}
"""In a millimetre and an inch of mercury."""
TRIMBLE = re.compile(r"^13TSTime Date", re.MULTILINE)
DELETED = re.compile(r"13..Deleted point:(.*)", re.IGNORECASE)
YES = "2"


def recognise(text: str) -> bool:
    return bool(HEADER.search(text[:4000]))


def read_book(text: str, name: str, choices: Choices) -> FieldBook:
    book = FieldBook(name, "Sokkia SDR", choices)
    us_feet = bool(re.search(r"^13DU3", text, re.IGNORECASE | re.MULTILINE))
    book.lacks_ppm = bool(TRIMBLE.search(text))  # Sokkia's own field books apply it as they record
    book.read_lines(TRANSFER.sub("", text).split("\n"), _Reader(book, us_feet).read_line)
    return book


def _cut(record: str, widths: list[int]) -> list[str]:
    """The fields that follow the type and origin."""
    return [record[start:end].strip(" ") for start, end in pairwise(accumulate(widths, initial=4))]


class _Reader:
    def __init__(self, book: FieldBook, us_feet: bool) -> None:
        self.book = book
        self.us_feet = us_feet
        self.name_width = self.number_width = 16
        self.angle_unit = "deg"
        self.nikon = self.from_horizon = self.curvature_applied = False
        self.instrument_height = self.target_height = NAN
        self.bad_shots = 0
        self.weather_on = self.fahrenheit = False
        self.millibars, self.ppm = 1.0, 0.0
        self.resection: list[Shot] = []
        self.raw_targets: set[tuple[str, str]] = set()
        self.records: dict[str, Callable[[str, int], None]] = {
            "00": self._header,
            "01": self._instrument,
            "02": self._station,
            "03": self._target,
            "04": self._collimation,
            "05": self._weather,
            "06": lambda record, line: book.use_scale(self._fields(record, 0, 1)[0], line),
            "07": self._backsight,
            "08": self._position,
            "09": self._observation,
            "10": self._job,
            "11": self._reduced,
            "12": self._set,
            "13": self._note,
            "61": self._level_height,
            "62": lambda *_: None,
            "63": self._staff,
            "64": self._staff,
        }

    def read_line(self, text: str, line: int) -> None:
        record = text.lstrip().replace("\t", " ")
        if not RECORD.match(record):
            self.book.skip(line, "not-a-record", format="SDR")
        elif record[:2] in self.records:
            self.records[record[:2]](record, line)
        else:
            self.book.skip(line, "record-unknown", record=record[:2])

    def _fields(self, record: str, names: int, numbers: int) -> list[str]:
        """Names, then numbers. They touch one another, so they are cut by column."""
        widths = [self.name_width] * names + [self.number_width] * numbers
        fields = _cut(record, widths)
        if not record.isascii() and not all(is_number(field) for field in fields[names:] if field):
            # Columns count bytes, which matters where the instrument itself wrote UTF-8.
            cut = _cut(record.encode().decode("latin-1"), widths)
            fields = [field.encode("latin-1").decode(errors="replace") for field in cut]
        if any(" " in field for field in fields[names:]):
            raise Unreadable("sdr-columns-shifted", record.strip())
        return [*map(self._name, fields[:names]), *fields[names:]]

    def _name(self, field: str) -> str:
        """Numbers are padded with zeros to a whole field; a short 007 was typed so."""
        padded = field.isdigit() and len(field) >= min(self.name_width, 8)
        return (field.lstrip("0") or "0") if padded else field

    def _angle(self, field: str) -> float:
        return parse_angle(field, self.angle_unit) if field else NAN

    def _place(self, fields: list[str]) -> Place:
        first, second, up = map(self.book.length, fields)
        return (first, second, up) if self.book.units.axes[0] == "north" else (second, first, up)

    def _header(self, record: str, line: int) -> None:
        version = record[4:20].upper()
        self.name_width, self.number_width = (16, 16) if "SDR33" in version.replace(" ", "") else (4, 10)
        self.nikon = version[5:6] == "V"
        options = record.rstrip(" ,;")[-6:]  # counted from the end, as the month's name may take any number of bytes
        if not re.fullmatch("[1-4][123]..[123].", options):
            raise Unreadable("sdr-header-unreadable", record)
        self.angle_unit = "mil" if self.nikon and options[0] == "4" else ANGLE_UNITS[options[0]]
        self.millibars, self.fahrenheit = MILLIBARS.get(options[2], 1.0), options[3] == "2"
        lengths = "m" if options[1] == "1" else "usft" if self.us_feet or options[1] == "3" else self.book.use_feet()
        axes = ("north", "east") if options[4] == "1" else ("east", "north")
        self.book.units = Units(self.angle_unit.replace("deg", "dms"), lengths, axes)
        if options[5] == "2":
            self.book.warn(line, "sdr-angles-left")

    def _instrument(self, record: str, line: int) -> None:
        self.from_horizon = record[50:51] == "2"
        if any(map(parse_number, re.findall(r"-?[0-9]+[.,][0-9]*", record[51:]))):
            self.book.warn(line, "edm-offset-assumed")

    def _job(self, record: str, line: int) -> None:
        self.book.title = self.book.title or record[4:20].strip()
        self.curvature_applied = record[23:24] == YES
        self.weather_on = record[22:23] == YES and not self.nikon
        if record[25:26] == YES:
            self.book.warn(line, "sea-level-not-applied")

    def _weather(self, record: str, _: int) -> None:
        fields = self._fields(record, 0, 2)
        if self.weather_on and all(fields):
            pressure, temperature = map(parse_number, fields)
            celsius = (temperature - 32) / 1.8 if self.fahrenheit else temperature
            self.ppm = weather_ppm(pressure * self.millibars, celsius)

    def _description(self, record: str, names: int, numbers: int) -> str:
        return record[4 + names * self.name_width + numbers * self.number_width :][:16].strip(" ,;")

    def _collimation(self, record: str, line: int) -> None:
        if any(self._angle(field) for field in self._fields(record, 0, 2) if field):
            self.book.skip(line, "sdr-collimation-unused")

    def _station(self, record: str, line: int) -> None:
        name, *numbers, height = self._fields(record, 1, 4)
        setups, place = self.book.setups, self._place(numbers)
        self.instrument_height = self.book.length(height)
        if self.resection:
            self.book.note("resection-in-notes", points=[name])
            setups.append(Setup(name, self.resection[0].line, shots=self.resection))
            self.resection = []
        if setups and setups[-1].station == name:  # a resection precedes its station
            for shot in setups[-1].shots:
                if not known(shot.instrument_height):
                    shot.instrument_height = self.instrument_height
        self.book.store(name, place, line, self._description(record, 1, 4))
        self.raw_targets.clear()
        setups.append(Setup(name, line, place))

    def _target(self, record: str, _: int) -> None:
        self.target_height = self.book.length(self._fields(record, 0, 1)[0])

    def _setup_at(self, station: str, line: int) -> Setup:
        setups = self.book.setups
        if not setups or setups[-1].station != station:
            self.instrument_height = NAN
            setups.append(Setup(station, line))
        return setups[-1]

    def _backsight(self, record: str, line: int) -> None:
        station, target, azimuth, circle = self._fields(record, 2, 2)
        setup = self._setup_at(station, line)
        if setup.shots:
            setup = replace(setup, line=line, shots=[])
            self.book.setups.append(setup)
        setup.orientation = self._angle(azimuth) - self._angle(circle)
        setup.backsight = Shot(target, line, self._angle(circle))

    def _position(self, record: str, line: int) -> None:
        name, *numbers = self._fields(record, 1, 3)
        place = self._place(numbers)
        shots = self.book.setups[-1].shots if self.book.setups else []
        if shots and shots[-1].target == name and record[2:4].upper() == "TP":
            shots[-1].place = place
        else:
            self.book.store(name, place, line, self._description(record, 1, 3))

    def _shot(self, record: str, line: int, *, raw: bool = True) -> tuple[str, Shot]:
        station, target, slope, vertical, horizontal = self._fields(record, 2, 3)
        zenith = self._angle(vertical)
        if self.from_horizon and raw:
            zenith = positive(math.pi / 2 - zenith)
        shot = Shot(target, line, self._angle(horizontal), zenith, self.book.length(slope))
        shot.target_height, shot.description = self.target_height, self._description(record, 2, 3)
        shot.ppm = self.ppm if raw else 0.0
        shot.face = 2 if record[2:4].upper() == "F2" else 0
        return station, shot

    def _observation(self, record: str, line: int) -> None:
        corrected = record[2:4].upper() == "MC" and not self.nikon
        station, shot = self._shot(record, line, raw=not corrected)
        if self.bad_shots and not corrected:
            self.bad_shots -= 1
            self.book.skip(line, "sdr-set-bad")
        elif corrected:
            if self.curvature_applied and known(shot.reach):
                shot.zenith += curvature_angle(shot.reach)
            self._add_reduced(station, shot)
        else:
            setup = self._setup_at(station, line)
            shot.instrument_height = self.instrument_height
            self.raw_targets.add((station, shot.target))
            self.book.shoot(setup, shot)

    def _reduced(self, record: str, line: int) -> None:
        station, target, azimuth, distance, rise = self._fields(record, 2, 3)
        if record[2:4].upper() in ("KI", "IN") or not distance:
            if distance:
                self.book.skip(line, "line-not-measured")
            return
        shot = Shot(target, line, self._angle(azimuth), description=self._description(record, 2, 3))
        shot.aim(self.book.length(distance) / self.book.grid_scale, self.book.length(rise))
        self._add_reduced(station, shot)

    def _add_reduced(self, station: str, shot: Shot) -> None:
        """Add a sight that runs from mark to mark, and holds an azimuth."""
        if (station, shot.target) in self.raw_targets:
            self.book.note("corrected-records-unused")
            return
        self.book.note("sdr-corrected-records")
        setup = self._setup_at(station, shot.line)
        shot.direction -= setup.orientation if known(setup.orientation) else 0.0
        shot.instrument_height = shot.target_height = 0.0
        self.book.shoot(setup, shot)

    def _set(self, record: str, _: int) -> None:
        rest = record[4 + self.name_width :]
        self.bad_shots = int(parse_number(rest[:3])) if rest[6:7] == YES else 0

    def _note(self, record: str, line: int) -> None:
        if deleted := DELETED.match(record):
            self.book.skip(line, "deleted-in-field", deleted[1].strip())  # the note stands in the record's place
        elif "start of resection" in record.lower():
            for shot in self.resection:
                self.book.skip(shot.line, "resection-begun-again")
            self.resection = []
        elif record[2:4].upper() in ("F1", "F2"):
            taken = Setup("", line, shots=self.resection)
            self.book.shoot(taken, self._shot(record, line)[1])

    def _level_height(self, record: str, _: int) -> None:
        height = _cut(record, [self.name_width, 16, self.number_width])[2]
        self.book.runs.append(Run(self.book.length(height)))

    def _staff(self, record: str, line: int) -> None:
        number = self.number_width
        fields = _cut(record, [self.name_width, number, number, 16, 5, 5, 5, number])
        name, distance, value, _, _, is_back, is_turning, offset = fields
        if self.book.length(offset or "0"):
            raise Unreadable("sdr-staff-offset", offset)
        sight = Sight.BACK if parse_number(is_back) else Sight.FORE if parse_number(is_turning) else Sight.SIDE
        if not self.book.runs:
            self.book.runs.append(Run())
        reading = Reading(sight, self._name(name), self.book.length(value or "?"), self.book.length(distance), line)
        self.book.runs[-1].readings.append(reading)
