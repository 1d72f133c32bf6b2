"""The GNSS points of a JobXML file. Its positions and vectors are those of the antennas."""

import math
from collections.abc import Callable

import numpy as np

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.fixes import Fix, Triple
from trigpoint.formats.field.records import known
from trigpoint.formats.markup import Element
from trigpoint.formats.numbers import Unreadable, parse_number
from trigpoint.model.arrays import Floats
from trigpoint.model.classical import ELLIPSOIDS
from trigpoint.model.geodesy.ellipsoid import geocentric, geodetic

SHAPE = ELLIPSOIDS["grs80"]


def is_measured(record: Element) -> bool:
    return bool(record.all("ECEFDeltas")) or (record.value("Method").startswith("Gps") and not record.all("Grid"))


class GnssReader:
    def __init__(self, book: FieldBook, linked: Callable[[Element, str], Element]) -> None:
        self.book, self.linked = book, linked
        self.positions: dict[str, Triple] = {}
        """Of the marks that were keyed in or sent by a base."""
        self.bases: dict[tuple[str, str], Fix] = {}

    def keep(self, record: Element) -> None:
        """A point that may serve as a base."""
        if known((position := self._position(record))[0]):
            self.positions[record.value("Name")] = position

    def fix(self, record: Element) -> Fix:
        fix = Fix(record.value("Name"), record.line, self._position(record), self._antenna(record))
        fix.fixed = record.value("SurveyMethod") in ("Fix", "NetworkFix", "WideFix", "RTX", "")
        fix.precision = self._metres(record, "Precision", "Horizontal"), self._metres(record, "Precision", "Vertical")
        if record.all("ECEFDeltas"):
            fix.base, fix.deltas = self._base(record), self._triple(record, "ECEFDeltas", "Delta")
            start = geocentric(SHAPE, *map(np.asarray, fix.base.position))
            fix.position = _position_of(start + fix.deltas)
            terms = [record.value("QualityControl2", f"VCV{min(a, b)}{max(a, b)}") for a in "xyz" for b in "xyz"]
            if all(terms):
                fix.set_covariance(np.reshape([*map(parse_number, terms)], (3, 3)))
        return fix

    def _metres(self, record: Element, *path: str) -> float:
        return self.book.length(record.value(*path), "m")

    def _triple(self, record: Element, tag: str, prefix: str = "") -> Triple:
        x, y, z = (self._metres(record, tag, prefix + axis) for axis in "XYZ")
        return x, y, z

    def _position(self, record: Element) -> Triple:
        if not record.value("WGS84", "Latitude"):
            return _position_of(self._triple(record, "ECEF"))
        latitude, longitude = (parse_number(record.value("WGS84", tag)) for tag in ("Latitude", "Longitude"))
        if abs(latitude) > 90 or abs(longitude) > 360:
            raise Unreadable("gnss-position-unreadable")
        return math.radians(latitude), math.radians(longitude), self._metres(record, "WGS84", "Height")

    def _antenna(self, record: Element) -> float:
        height = self._metres(self.linked(record, "AntennaID"), "ReducedHeight")
        if not known(height):
            self.book.skip(record.line, "antenna-unrecorded", record.value("Name") or record.value("PointName"))
        return height if known(height) else 0.0

    def _base(self, record: Element) -> Fix:
        reference = self.linked(record, "ReferenceRecordID")
        name = record.value("RTK_Base") or reference.value("PointName")
        if not name:
            raise Unreadable("gnss-position-unreadable")
        if (key := (name, record.value("ReferenceRecordID"))) not in self.bases:
            antenna = self._antenna(reference)
            latitude, longitude, height = self.positions.get(name, (math.nan, math.nan, math.nan))
            self.bases[key] = Fix(name, reference.line, (latitude, longitude, height + antenna), antenna, is_base=True)
            self.book.fixes.append(self.bases[key])
        return self.bases[key]


def _position_of(xyz: Triple | Floats) -> Triple:
    with np.errstate(all="ignore"):
        latitude, longitude, height = map(float, geodetic(SHAPE, np.asarray(xyz)))
    return latitude, longitude, height
