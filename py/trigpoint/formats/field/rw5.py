"""Carlson and TDS RW5."""

import math
import re
from collections.abc import Callable
from dataclasses import replace

from trigpoint.formats.field import rw5_gnss
from trigpoint.formats.field.book import Change, FieldBook
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.field.records import NOWHERE, Place, Setup, Shot, known
from trigpoint.formats.numbers import Unreadable, parse_angle
from trigpoint.model.angles import positive
from trigpoint.model.builder import NAN

TELLTALE = re.compile(
    r"^[ \t]*(?:--)?(?:JB[,;\t] ?NM|MO[,;\t] ?AD|(?:OC|BK|SS|TR)[,;\t] ?OP|(?:SP|GPS|GS)[,;\t] ?PN)",
    re.IGNORECASE | re.MULTILINE,
)
RECORD = re.compile(r"(--)?([A-Za-z][A-Za-z0-9]{1,2})([,;\t])")
READING = re.compile(r"--Reading *[0-9]+ *(?:\(([DR])\))? *:(.*?)(?:, *(HR[-0-9. ]*))?[ ,]*", re.IGNORECASE)
NUMBER_RANGE = re.compile(r"(.*?)([0-9]{1,9})-\1([0-9]{1,9})")
BEARING = re.compile(r"([NS]) *(.*?) *([EW])")
LENGTH_UNITS = {"0": "ft", "1": "m", "2": "usft"}
SHOTS = ("SS", "TR", "OB", "BD", "BR", "FD", "FR", "RB", "RF", "FS")
FACES = {"BD": 1, "FD": 1, "BR": 2, "FR": 2}
SKIPPED = {
    "rw5-gnss-unused": "G4 BL CV EP",
    "stake-out-unused": "SK SD CF SL SR DE OE",
    "rw5-readings-summed": "RD MD OF",
}
REASONS = {record: reason for reason, records in SKIPPED.items() for record in records.split()}
WITHOUT_MEASUREMENTS = ("AT", "FC", "AH", "EQ", "RX", "CS", "CG", "ES")


def recognise(text: str) -> bool:
    return bool(TELLTALE.search(text[:20_000]))


def read_book(text: str, name: str, choices: Choices) -> FieldBook:
    book = FieldBook(name, "RW5", choices)
    reader = _Reader(book)
    book.read_lines(text.split("\n"), reader.read_line)
    reader.end_resection()
    if not reader.has_mode:
        book.warn(0, "units-unrecorded", record="MO", lengths=book.units.lengths, angles=reader.angle_unit)
    return book


def _fields(text: str, separator: str) -> dict[str, str]:
    """Each field's value under its tag, and the description under "--"."""
    text, _, description = text.partition("--")
    fields = {"--": description.strip(" \t,;")}
    tag = ""
    for part in (part.strip() for part in text.split(separator)):
        if tag and part.isdigit():  # what followed a decimal comma
            fields[tag] += f".{part}"
        elif part:
            tag = part[: 2 if part[1:2].isalpha() else 1].upper()
            fields[tag] = part[len(tag) :].strip()
    return fields


class _Reader:
    def __init__(self, book: FieldBook) -> None:
        self.book = book
        self.angle_unit = book.choices.packed_angles
        book.use_units(angles=self.angle_unit, lengths=book.choices.lengths)
        self.has_mode = False
        self.azimuth_zero = 0.0
        self.instrument_height = self.target_height = NAN
        self.resection = Setup("", 0)
        self.last_record = 0
        self.gnss = rw5_gnss.GnssReader(book)
        self.records: dict[str, Callable[[dict[str, str], int], None]] = {
            "JB": self._job,
            "MO": self._mode,
            "OC": self._occupy,
            "BK": self._backsight,
            "LS": self._heights,
            "RS": self._resect,
            "DP": self._delete,
            **dict.fromkeys(("SP", "AP", "GS", "GR"), self._store),
            **dict.fromkeys(SHOTS, self._observe),
            **dict.fromkeys(rw5_gnss.RECORDS, self._locate),
        }

    def read_line(self, text: str, line: int) -> None:
        text = text.strip()
        if not (start := RECORD.match(text)):
            if text.startswith("--"):
                self._comment(text, line)
            else:
                self.book.skip(line, "not-a-record", format="RW5")
            return
        record = start[2].upper()
        # Comments repeat the means of sets. They are also all that is left of some settings, and of GNSS points.
        if start[1] and record not in ("JB", "GS") and (record != "MO" or self.has_mode):
            return
        if record in self.records:
            self.records[record](_fields(text[start.end() :], start[3]) | {"": record}, line)
            self.last_record = line
        elif record in REASONS:
            self.book.skip(line, REASONS[record])
        elif record not in WITHOUT_MEASUREMENTS:
            self.book.skip(line, "record-unknown", record=record)

    def _comment(self, text: str, line: int) -> None:
        """SurvCE keeps whatever is newer than the format in comments."""
        heading, _, rest = (part.strip() for part in text[2:].partition(":"))
        heading = heading.lower()
        self.gnss.comment(text)
        if heading == "resection":
            self._drop_resection("resection-begun-again")
            fields = _fields(rest, ",")
            self.resection = Setup(fields.get("PN", ""), line, self._place(fields))
            self._heights(fields, line)
        elif reading := READING.fullmatch(text):
            fields = _fields(reading[2], ",") | {"": "FR" if reading[1] == "R" else "FD"}
            fields["HR"] = (reading[3] or "")[2:].strip() or fields.get("HR", "")
            shot = self._shot(fields, fields.get("FP", ""), self._angle(fields.get("AR", "")), line)
            self.book.shoot(self.resection, shot)
        elif heading == "used xy" and self.resection.shots and "no" in rest.lower():
            self._unused(self.resection.shots[-1], rest.lower())
        elif heading.startswith("deleted point"):
            for name in self._listed(re.split(r" from the |$", rest)[0]):
                self._delete({"PN": name}, line)
        elif heading == "backsight check" and self.book.setups and self.book.setups[-1].shots:
            shot = self.book.setups[-1].shots[-1]
            if shot.line == self.last_record:
                shot.aimed_at = rest.removeprefix("PT").strip()

    def _unused(self, shot: Shot, answers: str) -> None:
        """Leave out of a resection what the surveyor did. A sight that served only for height has no place here."""
        if answers.startswith("no"):
            shot.off = True
            self.book.decide(
                shot.line, "resection-shot-off", "use-shot", [Change("on", shots=[shot])], points=[shot.target]
            )
        else:
            shot.distance, shot.direction, shot.face = shot.reach, shot.first_face_direction, 1
            shot.slope = shot.zenith = NAN
            self.book.skip(shot.line, "resection-height-unused", shot.target)

    def _listed(self, text: str) -> list[str]:
        """The points in a list such as 7,9-12."""
        present = {
            *self.book.stored,
            *(fix.name for fix in self.book.fixes),
            *(shot.target for setup in self.book.setups for shot in setup.shots),
        }
        names = []
        for item in (item.strip() for item in text.split(",")):
            if item not in present and (ends := NUMBER_RANGE.fullmatch(item.replace(" ", ""))):
                numbers = {name: name.removeprefix(ends[1]) for name in present if name.startswith(ends[1])}
                span = range(int(ends[2]), int(ends[3]) + 1)
                names += [name for name, number in numbers.items() if number.isdecimal() and int(number) in span]
            else:
                names += [item] if item in present else item.split()
        return names

    def _drop_resection(self, code: str) -> None:
        for shot in self.resection.shots:
            self.book.skip(shot.line, code)
        self.resection = Setup("", 0)

    def end_resection(self, station: str = "", place: Place = NOWHERE) -> None:
        """Its shots are a set of their own, read before the circle was turned to bearings."""
        setup = self.resection
        if setup.shots and (setup.station or station):
            if not setup.station:
                setup.station, setup.line, setup.place = station, setup.shots[0].line, place
            self.book.setups.append(setup)
            self.resection = Setup("", 0)
        self._drop_resection("resection-unfinished")

    def _angle(self, text: str) -> float:
        return parse_angle(text, self.angle_unit) if text else NAN

    def _length(self, fields: dict[str, str], tag: str) -> float:
        return self.book.length(fields.get(tag, ""))

    def _place(self, fields: dict[str, str]) -> Place:
        return self._length(fields, "N"), self._length(fields, "E"), self._length(fields, "EL")

    def _job(self, fields: dict[str, str], _: int) -> None:
        self.book.title = self.book.title or fields.get("NM", "")

    def _mode(self, fields: dict[str, str], line: int) -> None:
        if fields.get("UN") not in LENGTH_UNITS or fields.get("AU", "0") not in ("0", "1"):
            raise Unreadable("rw5-mode-unreadable")
        self.has_mode = True
        self.angle_unit = "gon" if fields.get("AU") == "1" else "ddd.mmss"
        self.book.use_units(angles=self.angle_unit, lengths=LENGTH_UNITS[fields["UN"]])
        self.azimuth_zero = math.pi if fields.get("AD") == "1" else 0.0
        self.book.use_scale(fields.get("SF", ""), line)
        if self.book.length(fields.get("EO") or "0"):
            self.book.warn(line, "edm-offset-assumed")

    def _store(self, fields: dict[str, str], line: int) -> None:
        name, place = fields.get("PN", ""), self._place(fields)
        if not (fields[""] == "GS" and self.gnss.take_place(name, place) and self.gnss.last and self.gnss.last.is_base):
            self.book.store(name, place, line, fields["--"])

    def _locate(self, fields: dict[str, str], line: int) -> None:
        self.gnss.read(fields[""], fields, line, self.target_height)

    def _occupy(self, fields: dict[str, str], line: int) -> None:
        name, place = fields.get("OP", ""), self._place(fields)
        self.end_resection(name, place)
        self.book.store(name, place, line, fields["--"])
        self.book.setups.append(Setup(name, line, place))

    def _setup_at(self, fields: dict[str, str], line: int) -> Setup:
        setups = self.book.setups
        station = fields.get("OP") or (setups[-1].station if setups else "")
        if not setups or setups[-1].station != station:
            setups.append(Setup(station, line))
        return setups[-1]

    def _backsight(self, fields: dict[str, str], line: int) -> None:
        setup = self._setup_at(fields, line)
        if setup.shots:
            setup = replace(setup, line=line, shots=[])
            self.book.setups.append(setup)
        target, circle = fields.get("BP", ""), self._angle(fields.get("BC") or "0")
        azimuth = self._angle(fields.get("BS", "")) + self.azimuth_zero
        here, there = self._coordinates(setup.station), self._coordinates(target)
        # BS counts only where the back point has no coordinates, and may otherwise be left at 0.
        if not abs(azimuth - self.azimuth_zero) > 0 and math.dist(here[:2], there[:2]) > 0:
            azimuth = math.atan2(there[1] - here[1], there[0] - here[0])
        setup.orientation, setup.backsight = azimuth - circle, Shot(target, line, circle)

    def _coordinates(self, name: str) -> Place:
        """What the collector holds for a point: as stored, or else as it was last shot."""
        if name in self.book.stored:
            return self.book.stored[name][0]
        shots = ((setup, shot) for setup in reversed(self.book.setups) for shot in setup.shots if shot.target == name)
        ends = (setup.recorded_end(shot, self.book.grid_scale) for setup, shot in shots)
        return next((end for end in ends if known(end[0])), NOWHERE)

    def _heights(self, fields: dict[str, str], _: int) -> None:
        if fields.get("HI"):
            self.instrument_height = self._length(fields, "HI")
        if fields.get("HR"):
            self.target_height = self._length(fields, "HR")

    def _observe(self, fields: dict[str, str], line: int) -> None:
        setup = self._setup_at(fields, line)
        target = fields.get("FP") or fields.get("BP", "")
        self.book.shoot(setup, self._shot(fields, target, self._direction(fields, setup), line))

    def _resect(self, fields: dict[str, str], line: int) -> None:
        circle = self._angle(fields.get("CR", ""))
        self.book.shoot(self.resection, self._shot(fields, fields.get("PN", ""), circle, line))

    def _delete(self, fields: dict[str, str], _: int) -> None:
        name = fields.get("PN", "")
        self.gnss.delete(name)
        self.book.stored.pop(name, None)
        self.book.builder.descriptions.pop(name, None)
        for setup in self.book.setups:
            for shot in setup.shots:
                if shot.target == name:
                    self.book.skip(shot.line, "deleted-in-field", name)
            setup.shots = [shot for shot in setup.shots if shot.target != name]

    def _direction(self, fields: dict[str, str], setup: Setup) -> float:
        """The circle reading. Only AR is one already; the others count from the backsight, or from north."""
        if fields.get("AR"):
            return self._angle(fields["AR"])
        back = setup.backsight.direction if setup.backsight else 0.0
        for tag, start, sense in (("AL", 0, -1), ("DR", math.pi, 1), ("DL", math.pi, -1)):
            if fields.get(tag):
                return positive(back + start + sense * self._angle(fields[tag]))
        azimuth = self._angle(fields.get("AZ", "")) + self.azimuth_zero
        if bearing := fields.get("BR", "").upper():
            if not (parts := BEARING.fullmatch(bearing)):
                raise Unreadable("rw5-bearing-unreadable", bearing)
            turned = self._angle(parts[2]) * (1 if parts[1] + parts[3] in ("NE", "SW") else -1)
            azimuth = turned + (math.pi if parts[1] == "S" else 0.0)
        return positive(azimuth - (setup.orientation if known(setup.orientation) else 0.0))

    def _shot(self, fields: dict[str, str], target: str, direction: float, line: int) -> Shot:
        zenith = self.book.zenith(self._angle(fields.get("ZE", "")))
        if fields.get("VA"):
            zenith = positive(math.pi / 2 - self._angle(fields["VA"]))
        slope, distance = self._length(fields, "SD"), self._length(fields, "HD")
        if slope == 0 and abs(zenith - math.pi / 2) < 1e-9:
            zenith = NAN  # the collector's dummy for a direction alone
        rod = self._length(fields, "HR") if fields.get("HR") else self.target_height
        shot = Shot(target, line, direction, zenith, slope, distance, self.instrument_height, rod)
        # FieldGenius writes BR with BP for a backsight reading, on whichever face.
        shot.face = 0 if fields[""] == "BR" and "FP" not in fields else FACES.get(fields[""], 0)
        shot.description = fields["--"]
        if fields.get("CE") and not known(zenith):
            self.book.note("rw5-elevation-change")
            instrument, rod = shot.heights
            shot.aim(distance, self._length(fields, "CE") + instrument - rod)
        return shot
