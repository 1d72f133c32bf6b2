"""Nikon RAW, which Trimble M3, Spectra and Ruide instruments write too."""

import math
import re

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.field.readings import ON_LINE
from trigpoint.formats.field.records import NOWHERE, Setup, Shot, known
from trigpoint.formats.numbers import Unreadable, parse_angle
from trigpoint.model.angles import positive, signed
from trigpoint.model.builder import NAN
from trigpoint.model.units import Units

HEADER = re.compile(r'^[ \t"]*CO[,;\t] *(?:[^\n]*raw data|Dist Units:)', re.IGNORECASE | re.MULTILINE)
STATION = re.compile(r"^ST(?:,[^,\n]*){7}\s*^(?:SS|F1),", re.MULTILINE)
RECORD = re.compile(r"(\*?)([A-Z][A-Z0-9])([,;\t])", re.IGNORECASE)
TIME = re.compile(r"[0-9]+:[0-9:]+")
POINTS = ("UP", "MP", "CC", "RE", "MC")
SHOTS = {"SS": 1, "F1": 1, "F2": 1, "CP": 2, "SO": 2}
"""How many fields precede the target height."""
ANGLE_UNITS = {"dddmmss": "ddd.mmss", "gon": "gon", "grad": "gon", "mil": "mil", "deg": "deg"}


def recognise(text: str) -> bool:
    return bool(HEADER.search(text[:4000]) or STATION.search(text[:4000]))


def read_book(text: str, name: str, choices: Choices) -> FieldBook:
    book = FieldBook(name, "Nikon RAW", choices)
    reader = _Reader(book)
    book.read_lines(text.split("\n"), reader.read_line)
    if len(reader.stated) < 2:
        book.warn(0, "units-unrecorded", record="CO", lengths=book.units.lengths, angles=reader.angle_unit)
    return book


class _Reader:
    def __init__(self, book: FieldBook) -> None:
        self.book = book
        self.angle_unit = book.choices.packed_angles
        book.use_units(angles=self.angle_unit, lengths=book.choices.lengths)
        self.stated: set[str] = set()
        self.begun = self.zero_on_backsight = False
        self.from_horizon = book.choices.vertical == "horizon"
        self.azimuth_zero = 0.0
        self.instrument_height = self.target_height = NAN
        self.face_turn = NAN
        """What brings the set-up's F1 and F2 records onto the circle of its other shots."""

    def read_line(self, text: str, line: int) -> None:
        text = text.strip(' \t"\x1a')
        if not (start := RECORD.match(text)):
            if self.begun and text:  # before the header, it is the transfer program's
                self.book.skip(line, "not-a-record", format="Nikon RAW")
            return
        self.begun, record = True, start[2].upper()
        fields = [field.strip(' "') for field in text[start.end() :].split(start[3])] + [""] * 8
        if start[1]:
            self.book.skip(line, "shot-replaced", fields[0])
        elif record == "CO":
            self._comment(text[start.end() :].strip(' ,;\t"'), line)
        elif record in POINTS:
            first, second, up = map(self.book.length, fields[2:5])
            place = (first, second, up) if self.book.units.axes[0] == "north" else (second, first, up)
            self.book.store(fields[0], place, line, fields[5])
            setup = self.book.setups[-1] if self.book.setups else None
            if setup and record == "RE" and setup.station == fields[0]:
                setup.place = place
        elif record == "ST":
            self._station(fields, line)
        elif record in SHOTS:
            self._shoot(record, fields[0], fields[SHOTS[record] :], line)
        else:
            self.book.skip(line, "record-unknown", record=record)

    def _angle(self, text: str) -> float:
        return parse_angle(text, self.angle_unit) if text else NAN

    def _comment(self, text: str, line: int) -> None:
        key, _, value = (part.strip() for part in text.lower().partition(":"))
        if key == "dist units":
            feet = "usft" if "us" in value else "ft" if value.startswith("i") or "int" in value else ""
            self.book.use_units(lengths="m" if value.startswith("m") else feet or self.book.use_feet())
            self.stated.add(key)
        elif key == "angle units":
            if not (unit := next((unit for word, unit in ANGLE_UNITS.items() if value.startswith(word)), "")):
                raise Unreadable("unit-unknown", value)
            if "6000" in value:
                raise Unreadable("unit-unknown", value)
            self.angle_unit = unit
            self.book.use_units(angles=unit)
            self.stated.add(key)
        elif key == "zero azimuth":
            self.azimuth_zero = math.pi if value == "south" else 0.0
        elif key in ("zero va", "va"):
            self.from_horizon = value != "zenith"
        elif key == "coord order":
            axes = ("east", "north") if value.startswith("e") else ("north", "east")
            self.book.units = Units(self.book.units.angles, self.book.units.lengths, axes)
        elif key == "ha raw data":
            self.zero_on_backsight = "zero" in value
        elif key in ("scale", "scale factor"):
            self.book.use_scale(value, line)
        elif created := re.match(r"(.*?) *<JOB>", text):
            self.book.title = self.book.title or created[1]
        elif key.startswith("ti "):
            self._keyed(key, line)

    def _keyed(self, text: str, line: int) -> None:
        """An M3 may write no station at all, and only notes of what was keyed in."""
        if height := re.search(r"\bih +(\S+)", text):
            self.instrument_height = self.book.length(height[1])
        if re.match(r"ti +(hold|hz)", text):
            self.book.setups.append(Setup("", line))

    def _station(self, fields: list[str], line: int) -> None:
        name, _, back, _, height, azimuth, circle = fields[:7]
        self.instrument_height, self.face_turn = self.book.length(height), NAN
        setup = Setup(name, line, self.book.stored.get(name, (NOWHERE, 0))[0])
        reading = 0.0 if self.zero_on_backsight else self._angle(circle)
        if back or known(setup.place[0]):
            setup.orientation = self._angle(azimuth) + self.azimuth_zero - reading
        setup.backsight = Shot(back, line, reading) if back else None
        self.book.setups.append(setup)

    def _shoot(self, record: str, name: str, fields: list[str], line: int) -> None:
        if not self.book.setups:
            self.book.setups.append(Setup("", line))
        setup = self.book.setups[-1]
        height, slope, horizontal, vertical, *rest = fields
        if not name and record in ("F1", "F2", "SO"):
            self.book.skip(line, "stake-out-unused" if record == "SO" else "backsight-unnamed")
            return
        self.target_height = self.book.length(height) if height else self.target_height
        zenith = positive(math.pi / 2 - self._angle(vertical)) if self.from_horizon else self._angle(vertical)
        shot = Shot(name, line, self._angle(horizontal), zenith, self.book.length(slope))
        shot.instrument_height, shot.target_height = self.instrument_height, self.target_height
        shot.description = " ".join(field for field in rest if field and not TIME.fullmatch(field))
        if record in ("F1", "F2"):
            shot.face = int(record[1])
            if shot.face == 2 and shot.zenith < math.pi:  # a compass scale reads alike on both faces
                shot.zenith = 2 * math.pi - shot.zenith
            self._onto_circle(shot, setup)
        self.book.shoot(setup, shot)

    def _onto_circle(self, shot: Shot, setup: Setup) -> None:
        """The backsight is read before the circle is set to the value in the station's record."""
        back = setup.backsight
        if back and shot.target == back.target and not known(self.face_turn):
            turn = signed(back.direction - shot.first_face_direction)
            self.face_turn = turn if abs(turn) > ON_LINE else 0.0
        if abs(self.face_turn) > 0:
            shot.direction = positive(shot.direction + self.face_turn)
            self.book.note("nikon-backsight-turned", points=[setup.station])
