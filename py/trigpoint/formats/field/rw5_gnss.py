"""The GNSS records of a Carlson RW5 file. Its positions and vectors are those of the antennas, in metres."""

import re

import numpy as np

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.fixes import Fix
from trigpoint.formats.field.records import Place, known
from trigpoint.formats.numbers import Unreadable, parse_angle, parse_number
from trigpoint.model.angles import TURN

RECORDS = ("BP", "GPS", "G0", "G1", "G2", "G3")
PRECISION = re.compile(r"\b([HV])(?:RMS|SDV)(?: Avg)?: *([0-9]+\.[0-9]+)", re.IGNORECASE)
STATUS = re.compile(r"\bSTATUS: *(\w+)", re.IGNORECASE)
FIXED_SHARE = re.compile(r"--Fixed Readings: *([0-9]{1,9}) of ([0-9]{1,9})", re.IGNORECASE)


class GnssReader:
    def __init__(self, book: FieldBook) -> None:
        self.book = book
        self.bases: dict[str, Fix] = {}
        self.last: Fix | None = None
        """The point that vectors and comments now belong to."""
        self.variances: list[float] = []

    def read(self, record: str, fields: dict[str, str], line: int, rod: float) -> None:
        """`rod` is the rover's height in force, which includes the antenna's phase centre."""
        if record in ("BP", "GPS"):
            self._position(record, fields, line, rod)
        elif record == "G1":
            self._vector(fields, line, rod)
        elif record == "G2":
            self.variances = [parse_number(fields.get(tag, "")) for tag in ("VX", "VY", "VZ")]
        elif record == "G3" and self.last and self.variances:
            (xx, yy, zz), self.variances = self.variances, []
            xy, xz, yz = (parse_number(fields.get(tag, "")) for tag in ("XY", "XZ", "YZ"))
            self.last.set_covariance(np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]]))

    def _metres(self, fields: dict[str, str], tag: str, default: str = "") -> float:
        return self.book.length(fields.get(tag) or default, "m")

    def _position(self, record: str, fields: dict[str, str], line: int, rod: float) -> None:
        latitude, longitude = (parse_angle(fields.get(tag, ""), "ddd.mmss") for tag in ("LA", "LN"))
        if abs(latitude) > TURN / 4 or abs(longitude) > TURN or not fields.get("PN"):
            raise Unreadable("gnss-position-unreadable")
        fix = Fix(fields["PN"], line, (latitude, longitude, self._metres(fields, "EL")), description=fields["--"])
        if record == "BP":
            fix.is_base, fix.antenna = True, self._metres(fields, "AG", "0") + self._metres(fields, "PA", "0")
            if fields.get("AT", "APC").upper() != "APC":  # the position is then that of the mark
                fix.position = latitude, longitude, fix.position[2] + fix.antenna
            self.bases[fix.name] = fix
        else:
            self._mount(fix, rod)
        self.last = fix
        self.book.fixes.append(fix)

    def _mount(self, fix: Fix, rod: float) -> None:
        fix.antenna = rod if known(rod) else 0.0
        if not known(rod):
            self.book.skip(fix.line, "antenna-unrecorded", fix.name)

    def _vector(self, fields: dict[str, str], line: int, rod: float) -> None:
        name, base = fields.get("PN", ""), fields.get("BP", "")
        if not (name and base):
            raise Unreadable("gnss-position-unreadable")
        if not (self.last and self.last.name == name and not self.last.base):
            self.last = Fix(name, line)
            self._mount(self.last, rod)
            self.book.fixes.append(self.last)
        if base not in self.bases:
            self.bases[base] = Fix(base, line, is_base=True)
            self.book.skip(line, "antenna-unrecorded", base)
        x, y, z = (self._metres(fields, tag, "?") for tag in ("DX", "DY", "DZ"))
        self.last.base, self.last.deltas, self.variances = self.bases[base], (x, y, z), []

    def take_place(self, name: str, place: Place) -> bool:
        """Whether these grid coordinates are those of the last position."""
        if self.last and self.last.name == name:
            self.last.place = place
        return bool(self.last and self.last.name == name)

    def comment(self, text: str) -> None:
        if not self.last or self.last.is_base:
            return
        stated = {axis.upper(): self.book.length(size) for axis, size in PRECISION.findall(text)}
        self.last.precision = stated.get("H", self.last.precision[0]), stated.get("V", self.last.precision[1])
        if status := STATUS.search(text):
            self.last.fixed &= status[1].upper().startswith("FIX")
        if share := FIXED_SHARE.match(text):
            self.last.fixed &= int(share[1]) == int(share[2])

    def delete(self, name: str) -> None:
        for fix in self.book.fixes:
            if fix.name == name and not fix.is_base:
                self.book.skip(fix.line, "deleted-in-field", name)
        self.book.fixes = [fix for fix in self.book.fixes if fix.name != name or fix.is_base]
