"""Trimble JobXML. Its angles are always decimal degrees, and its lengths metres."""

import math
from collections.abc import Callable
from dataclasses import replace

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.field.jobxml_gnss import GnssReader, is_measured
from trigpoint.formats.field.readings import settle_scale
from trigpoint.formats.field.records import NOWHERE, Place, Setup, Shot, known
from trigpoint.formats.markup import Element, has_root, tree
from trigpoint.formats.numbers import Unreadable, parse_number
from trigpoint.model.accuracy import Accuracy
from trigpoint.model.builder import NAN

LENGTH_UNITS = {"USSurveyFeet": "usft", "InternationalFeet": "ft"}
ANGLE_UNITS = {"Gons": "gon", "DecimalDegrees": "deg", "Mils": "mil"}
OFFSET_METHODS = (
    "AngleOffset",
    "HorizontalAngleOffset",
    "VerticalAngleOffset",
    "DistanceOffset",
    "DualPrismOffset",
    "CircularObject",
    "RemoteObject",
)
REPEATS = ("MeanTurnedAngle", "AzimuthOnly")
"""Means of the shots before, and a keyed bearing that the back bearing repeats."""


def recognise(text: str) -> bool:
    return has_root(text, "JOBFile")


def read_book(text: str, name: str, choices: Choices) -> FieldBook:
    book, root = FieldBook(name, "Trimble JobXML", choices), tree(text, name)
    book.title, book.lacks_ppm = root.attributes.get("jobName", ""), True
    _Reader(book, root).read()
    return book


def _angle(element: Element, *path: str) -> float:
    return math.radians(parse_number(text)) if (text := element.value(*path)) else NAN


class _Reader:
    def __init__(self, book: FieldBook, root: Element) -> None:
        self.book = book
        self.records = [record for section in root.all("FieldBook") for record in section.children]
        self.reduced = [point for section in root.all("Reductions") for point in section.all("Point")]
        self.by_id = {record.attributes.get("ID", ""): record for record in self.records}
        self.setups: dict[tuple[str, str], Setup] = {}
        self.signs = 1, 1
        self.plain_azimuths = True
        self.best: dict[str, Place] = {}
        self.gnss = GnssReader(book, self._linked)

    def read(self) -> None:
        readers: dict[str, Callable[[Element], None]] = {
            "UnitsRecord": self._units,
            "CorrectionsRecord": self._corrections,
            "PointRecord": self._point,
        }
        for record in (*self.records, *self.reduced):
            try:
                if record.tag == "Point":
                    self._reduced(record)
                elif record.tag in readers:
                    readers[record.tag](record)
            except Unreadable as error:
                self.book.refuse(record.line, error)
        for setup in self.book.setups:
            setup.place = self.best.get(setup.station, NOWHERE)
        settle_scale(self.book)

    def _length(self, element: Element, *path: str) -> float:
        return self.book.length(element.value(*path), "m")

    def _place(self, element: Element, tag: str) -> Place:
        north, east, up = (self._length(element, tag, axis) for axis in ("North", "East", "Elevation"))
        return north * self.signs[0], east * self.signs[1], up

    def _linked(self, record: Element, tag: str) -> Element:
        """Links count, not the order: a target that was edited afterwards is written twice."""
        if (key := record.value(tag)) and key not in self.by_id:
            raise Unreadable("jobxml-link-broken", key, link=tag)
        return self.by_id[key] if key else Element("", {}, record.line)

    def _units(self, record: Element) -> None:
        lengths, angles = record.value("DistanceUnits"), record.value("AngleUnits")
        self.book.use_units(angles=ANGLE_UNITS.get(angles, "dms"), lengths=LENGTH_UNITS.get(lengths, "m"))

    def _corrections(self, record: Element) -> None:
        grid = record.value("GridOrientation")
        self.signs = -1 if "South" in grid else 1, -1 if "West" in grid else 1
        self.plain_azimuths = self.signs == (1, 1) and record.value("SouthAzimuth") != "true"
        axes = "south" if "South" in grid else "north", "west" if "West" in grid else "east"
        self.book.units = replace(self.book.units, axes=axes)

    def _reduced(self, point: Element) -> None:
        """The controller's best coordinates, which its stations stood on."""
        name, place = point.value("Name"), self._place(point, "Grid")
        if known(place[0]):
            self.best[name] = place
        if not self.records:
            self.book.store(name, place, point.line, point.value("Code"))

    def _point(self, record: Element) -> None:
        book, name, method = self.book, record.value("Name"), record.value("Method")
        description = " ".join(record.value(tag) for tag in ("Code", "Description1", "Description2"))
        if record.value("Deleted") == "true":
            book.skip(record.line, "deleted-in-field", name)
        elif method in REPEATS or record.all("MTA"):
            book.note("means-unused")
        elif record.all("Circle"):
            self._shoot(record, name, description)
        elif is_measured(record) and name:
            fix = self.gnss.fix(record)
            fix.place, fix.description = self._place(record, "ComputedGrid"), description
            self.best.setdefault(name, fix.place)
            book.fixes.append(fix)
        elif any(map(record.all, ("Grid", "ComputedGrid", "WGS84", "ECEF"))):
            self.gnss.keep(record)
            place = self._place(record, "Grid" if record.all("Grid") else "ComputedGrid")
            if name not in book.stored or record.value("Classification") != "Check":
                book.store(name, place, record.line, description)
                self.best[name] = place
        else:
            book.skip(record.line, "record-unknown", name, record=method or record.tag)

    def _setup(self, record: Element) -> Setup:
        key = record.value("StationID"), record.value("BackBearingID")
        if key not in self.setups:
            station, bearing = self._linked(record, "StationID"), self._linked(record, "BackBearingID")
            setup = self.setups[key] = Setup(station.value("StationName"), max(station.line, bearing.line))
            setup.orientation = _angle(bearing, "OrientationCorrection") if self.plain_azimuths else NAN
            circles = _angle(bearing, "Face1HorizontalCircle"), _angle(bearing, "Face2HorizontalCircle") - math.pi
            # A resection's back bearing is computed, and no observation.
            if bearing.value("BackSight") and "Resection" not in station.value("StationType"):
                setup.backsight = Shot(bearing.value("BackSight"), bearing.line, next(filter(known, circles), NAN))
            if station.value("ScaleType") != "Free":
                self.book.use_scale(station.value("ScaleFactor"), station.line)
            self._accuracies(self._linked(station, "InstrumentID"))
            self.book.setups.append(setup)
        return self.setups[key]

    def _accuracies(self, instrument: Element) -> None:
        """Those of the first instrument that states any."""
        stated = {
            "direction": [(_angle(instrument, "HorizontalAnglePrecision"), 0)],
            "zenith": [(_angle(instrument, "VerticalAnglePrecision"), 0)],
            "distance": [(self._length(instrument, "EDMPrecision"), 0), (self._length(instrument, "EDMppm") / 1000, 1)],
            "centring instrument": [(self._length(instrument, "CenteringError"), 0)],
            "centring target": [(self._length(instrument, "BacksightCenteringError"), 0)],
        }
        for family, terms in stated.items():
            if given := tuple((size, power) for size, power in terms if 1e-8 < size < 1):
                self.book.sigmas.setdefault(family, Accuracy(given))
                self.book.note("sigmas-stated")

    def _shoot(self, record: Element, name: str, description: str) -> None:
        setup, target = self._setup(record), self._linked(record, "TargetID")
        station = self._linked(record, "StationID")
        weather = self._linked(station, "AtmosphereID")
        (circle, *_), ppm = record.all("Circle"), parse_number(weather.value("PPM") or "0")
        shot = Shot(name, record.line, _angle(circle, "HorizontalCircle"), _angle(circle, "VerticalCircle"))
        shot.instrument_height = self._length(station, "TheodoliteHeight")
        shot.target_height, shot.description = self._length(target, "TargetHeight"), description
        shot.face = {"Face1": 1, "Face2": 2}.get(circle.value("Face"), 0)
        if raw := self._length(circle, "EDMDistance"):
            pending = weather.value("ApplyPPMToRawDistances")
            shot.slope = raw * (1 + ppm * 1e-6 * (pending == "true"))
            shot.slope += self.book.length(target.value("PrismConstant") or "0", "m")
            shot.ppm = 0.0 if pending else ppm
            self.book.note("jobxml-corrections")
        if record.value("Method") in OFFSET_METHODS:
            shot.off = True
            self.book.skip(record.line, "offset-shot-unused", name)
        shot.place = self._place(record, "ComputedGrid")
        if self.book.shoot(setup, shot) and known(shot.place[0]):
            self.best.setdefault(name, shot.place)
