"""LandXML's survey observations and points, and Leica's HeXML, which adds to them."""

from dataclasses import replace

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.field.records import NOWHERE, Place, Setup, Shot, known
from trigpoint.formats.markup import Element, has_root, tree
from trigpoint.formats.numbers import Unreadable, parse_angle, parse_number
from trigpoint.model.angles import positive
from trigpoint.model.builder import NAN

LENGTH_UNITS = {"meter": "m", "foot": "ft", "USSurveyFoot": "usft"}
ANGLE_UNITS = {"radians": "", "grads": "gon", "decimal degrees": "deg", "decimal dd.mm.ss": "ddd.mmss"}
OFFSETS = ("offsetInOut", "offsetLeftRight", "offsetUpDown")
NOT_READ = ("GPSVector", "GPSPosition", "ReducedArcObservation", "TestObservation")


def recognise(text: str) -> bool:
    return has_root(text, "LandXML")


def read_book(text: str, name: str, choices: Choices) -> FieldBook:
    book, root = FieldBook(name, "LandXML", choices), tree(text, name)
    book.title = next((header.attributes.get("name", "") for header in root.below("SurveyHeader")), "")
    book.lacks_ppm = None  # the readers of Leica's exports disagree
    _Reader(book, root).read(root)
    return book


def _description(element: Element) -> str:
    return " ".join(dict.fromkeys(element.attributes.get(key, "") for key in ("code", "desc")))


def _is_deleted(element: Element) -> bool:
    return element.attributes.get("status") == "deleted" or element.attributes.get("unused") in ("true", "1")


class _Reader:
    def __init__(self, book: FieldBook, root: Element) -> None:
        self.book = book
        self.angle_unit = self.direction_unit = ""
        self.stations = {each.attributes.get("id", ""): each for each in root.below("InstrumentSetup")}
        self.stations.pop("", None)  # HeXML's own, which have a uniqueID instead
        self.points = {each.attributes.get("name", ""): each for each in root.below("CgPoint")}
        self.setups: dict[str, Setup] = {}
        self.last_station = ""
        self.raw: set[tuple[str, str]] = set()
        self.reduced: list[tuple[Element, str]] = []
        self.ppm = {
            each.attributes.get("uniqueID", ""): each.attributes.get("atmosphericPPM", "")
            for each in root.below("TPSCorrection")
        }
        self.corrections = {
            (station.attributes.get("uniqueID", ""), each.attributes.get("targetPntRef", "")): each
            for section in root.below("HexagonLandXML")
            for station in section.below("InstrumentSetup")
            for each in station.below("RawObservation")
        }

    def read(self, root: Element) -> None:
        for units in root.all("Units"):
            for system in units.children:
                self._visit(system, "")
        for section in root.children:
            if section.tag in ("CgPoints", "Survey"):
                self._visit(section, "")
        for element, station in self.reduced:
            self._visit(replace(element, tag="Reduced"), station)

    def _visit(self, element: Element, station: str) -> None:
        """`station` is the set-up that the enclosing elements name."""
        station = element.attributes.get("setupID", station)
        try:
            if element.tag in ("Metric", "Imperial"):
                self._units(element)
            elif element.tag == "CgPoint":
                name = element.attributes.get("name", "")
                self.book.store(name, self._place(element), element.line, _description(element))
            elif element.tag == "Backsight":
                self._backsight(element, station or self.last_station)
            elif element.tag == "ReducedObservation":
                self.reduced.append((element, station or self.last_station))
            elif element.tag in ("RawObservation", "Reduced"):
                self._observe(element, station or self.last_station)
            elif element.tag in NOT_READ:
                self.book.skip(element.line, "record-unknown", record=element.tag)
            else:
                if element.tag == "InstrumentSetup":
                    station = self.last_station = element.attributes.get("id", "")
                for child in element.children:
                    self._visit(child, station)
        except Unreadable as error:
            self.book.refuse(element.line, error)

    def _units(self, element: Element) -> None:
        lengths = element.attributes.get("linearUnit", "meter")
        angles, directions = (element.attributes.get(key, "radians") for key in ("angularUnit", "directionUnit"))
        for unit, table in ((lengths, LENGTH_UNITS), (angles, ANGLE_UNITS), (directions, ANGLE_UNITS)):
            if unit not in table:
                raise Unreadable("unit-unknown", unit)
        self.angle_unit, self.direction_unit = ANGLE_UNITS[angles], ANGLE_UNITS[directions]
        self.book.use_units(angles=self.angle_unit, lengths=LENGTH_UNITS[lengths])

    def _angle(self, element: Element, key: str, *, bearing: bool = False) -> float:
        if not (text := element.attributes.get(key, "").strip()):
            return NAN
        unit = self.direction_unit if bearing else self.angle_unit
        return parse_angle(text, unit) if unit else parse_number(text)

    def _length(self, element: Element, key: str) -> float:
        return self.book.length(element.attributes.get(key, ""))

    def _place(self, point: Element | None) -> Place:
        if point and not point.text.strip():
            point = self.points.get(point.attributes.get("pntRef", ""))
        if not (point and (values := point.text.split())):
            return NOWHERE
        if len(values) not in (2, 3):
            raise Unreadable("landxml-point-unreadable", point.text.strip())
        north, east, up = map(self.book.length, (*values, "")[:3])
        return north, east, up

    def _setup(self, key: str) -> Setup:
        if key not in self.stations:
            raise Unreadable("landxml-setup-missing", key)
        if key not in self.setups:
            station = self.stations[key]
            point = next(iter(station.all("InstrumentPoint")), None)
            setup = Setup(station.attributes.get("stationName") or _name(point), station.line, self._place(point))
            azimuth, circle = (
                self._angle(station, key, bearing=True) for key in ("orientationAzimuth", "circleAzimuth")
            )
            setup.orientation = azimuth - circle
            self.setups[key] = setup
            self.book.setups.append(setup)
        return self.setups[key]

    def _backsight(self, element: Element, station: str) -> None:
        setup, circle = self._setup(station), self._angle(element, "circle")
        name = _name(next(iter(element.all("BacksightPoint")), None))
        if any(shot.target != name for shot in setup.shots) and setup.backsight:
            setup = self.setups[station] = replace(setup, line=element.line, shots=[])
            self.book.setups.append(setup)
        setup.backsight = Shot(name, element.line, circle) if name else None
        if known(azimuth := self._angle(element, "azimuth", bearing=True)):
            setup.orientation = azimuth - circle

    def _observe(self, element: Element, station: str) -> None:
        point, setup = next(iter(element.all("TargetPoint")), None), self._setup(station)
        name = _name(point)
        if _is_deleted(element) or _is_deleted(self.stations[station]):
            self.book.skip(element.line, "deleted-in-field", name)
            return
        if element.tag == "RawObservation":
            self.raw.add((station, name))
        elif (station, name) in self.raw:
            self.book.note("corrected-records-unused")
            return
        shot = Shot(name, element.line, self._angle(element, "horizAngle"), self._angle(element, "zenithAngle"))
        if not known(shot.direction):
            zero = setup.orientation if known(setup.orientation) else 0.0
            shot.direction = positive(self._angle(element, "azimuth", bearing=True) - zero)
        shot.slope, shot.distance = self._length(element, "slopeDistance"), self._length(element, "horizDistance")
        shot.instrument_height = self._length(self.stations[station], "instrumentHeight")
        shot.target_height, shot.place = self._length(element, "targetHeight"), self._place(point)
        shot.face = 2 if element.attributes.get("directFace") in ("false", "0") else 0
        if not known(shot.zenith) and known(shot.distance):
            instrument, target = shot.heights
            shot.aim(shot.distance, self._length(element, "vertDistance") + instrument - target)
        shot.description = _description(point if point and _description(point).strip() not in ("", name) else element)
        shot.ppm = self._ppm(element, station, name)
        if any(abs(self._length(each, key)) > 0 for each in element.all("OffsetVals") for key in OFFSETS):
            shot.off = True
            self.book.skip(element.line, "offset-shot-unused", name)
        self.book.shoot(setup, shot)

    def _ppm(self, element: Element, station: str, target: str) -> float:
        labels = {each.attributes.get("label", "").lower(): each.attributes for each in element.below("Property")}
        text = labels.get("atmosphericppm", {}).get("value", "")
        if extra := self.corrections.get((station, target)):
            text = self.ppm.get(extra.attributes.get("tpsCorrectionRef", ""), text)
        ppm = parse_number(text or "0")
        # No air gives 1000 ppm, so such a value is something else.
        return ppm if abs(ppm) < 1000 else 0.0


def _name(point: Element | None) -> str:
    names = (point.attributes.get(key, "").strip() for key in ("name", "pntRef", "desc")) if point else ()
    return next(filter(None, names), "")
