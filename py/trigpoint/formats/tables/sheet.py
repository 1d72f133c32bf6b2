"""A table's cells as values, in units that are stated, chosen or beyond doubt."""

import re
from collections.abc import Callable
from statistics import median

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.numbers import (
    Unreadable,
    check_turn,
    comma_is_doubtful,
    is_number,
    parse_angle,
    parse_number,
    parse_quadrant,
)
from trigpoint.formats.tables.cells import Row
from trigpoint.formats.tables.headings import IGNORED, heading_of
from trigpoint.formats.tables.layout import Layout
from trigpoint.model.angles import ARC_SECOND, CC
from trigpoint.model.builder import NAN
from trigpoint.model.units import ANGLE_UNITS, LENGTH_UNITS

METRIC = {"mm": 0.001, "cm": 0.01, "km": 1000.0}
SMALL_ANGLES = {"″": ARC_SECOND, "cc": CC, "mgon": 10 * CC}
TEXT_COLUMNS = (IGNORED, "name", "from", "to", "back", "kind", "role", "face", "description")
SHORT_COLUMNS = ("backsight", "intermediate", "foresight", "instrument-height", "target-height")
"""These never reach a thousand, so their comma is decimal."""
EMPTY = re.compile(r"[-–—]*|n/?a|nan|null|none", re.IGNORECASE)
TOTALS = re.compile(r"(?:sum|total)s?:?|[Σ∑]", re.IGNORECASE)
WITH_UNIT = re.compile(r"(.*[0-9.]) ?(mm|cm|km|m|usft|ft|cc|mgon|″|\")", re.IGNORECASE)
BEARING_BLANKS = re.compile(r"(?<=^[NS]) +| +(?=[EW]$)", re.IGNORECASE)
POINT_IS_DOUBTFUL = re.compile(r"[+\-−]?[1-9][0-9]{0,2}\.[0-9]{3}")
UNPACKABLE = re.compile(r"[+\-−]?[0-9]*[.,](?:[0-9]{2})?[6-9][0-9]*")
"""A decimal whose digits cannot be minutes and seconds."""
LEAST_MILLIMETRES = 0.5
"""A standard deviation without a unit is in millimetres from here up: in metres it would be no survey."""


class Sheet:
    """Cells are asked for by row and position; a column that the table lacks has position `None`."""

    def __init__(self, layout: Layout, book: FieldBook) -> None:
        self.layout, self.book = layout, book
        self.positions = {column: at for at, column in reversed(list(enumerate(layout.columns)))}
        self.units = [heading_of(layout.heading(at)).unit for at in range(len(layout.columns))]
        self.angle_unit = ""
        self._describing = [at for at, column in enumerate(layout.columns) if column == "description"]
        self._decimal = book.choices.decimal or self._decimal_mark()

    def read_rows(self, read_row: Callable[[Row], None]) -> None:
        """Pass on each row of data, and collect the faults that it raises."""
        layout = self.layout
        measured = [at for at, column in enumerate(layout.columns) if column not in TEXT_COLUMNS]
        for row in layout.rows:
            try:
                if layout.header and row.cells == layout.header.cells:
                    continue
                self._check_width(row)
                if TOTALS.fullmatch(row.cells[0]):
                    self.book.skip(row.line, "skipped-totals")
                elif any(self.text(row, at) for at in measured) or self.cell(row, "from"):
                    read_row(row)
                else:
                    self.book.skip(row.line, "skipped-empty-row")
            except Unreadable as error:
                self.book.refuse(row.line, error)

    def _check_width(self, row: Row) -> None:
        """Surplus numbers mean that cells were split where they should not be, and all have slipped."""
        header, separator = self.layout.header, self.layout.separator
        if header and separator in ", " and not self.book.choices.columns and len(row.cells) > len(header.cells):
            surplus = row.cells[
                len(header.cells) - (self.layout.columns[len(header.cells) - 1] in (IGNORED, "description")) :
            ]
            if is_number(surplus[0]):
                code = "row-split-at-commas" if separator == "," else "row-split-at-blanks"
                raise Unreadable(code, separator.join(row.cells))

    def cell(self, row: Row, column: str) -> str:
        """A name or a word, as written."""
        at = self.positions.get(column)
        return row.cells[at] if at is not None and at < len(row.cells) else ""

    def description(self, row: Row) -> str:
        """The row's codes and descriptions. Between blanks, the last runs on to the end of the row."""
        columns = self.layout.columns
        found = [at for at in self._describing if at < len(row.cells)]
        if (
            found
            and self.layout.separator == " "
            and {*columns[found[-1] + 1 :]} <= {IGNORED}
            and not self.layout.heading(found[-1] + 1)
        ):
            found += range(found[-1] + 1, len(row.cells))
        return " ".join(filter(None, (row.cells[at] for at in found)))

    def text(self, row: Row, at: int | None) -> str:
        """A value as written; empty for a dash or the like."""
        cell = row.cells[at] if at is not None and at < len(row.cells) else ""
        return "" if not cell[-1:].isdigit() and EMPTY.fullmatch(cell) else cell

    def _decimal_mark(self) -> str:
        """The decimal mark that the table's numbers show; empty if they show none, or both."""
        marks = set()
        measured = [at for at, column in enumerate(self.layout.columns) if column not in TEXT_COLUMNS]
        for cell in (self.text(row, at) for row in self.layout.rows[:2000] for at in measured):
            last = max(cell.rfind("."), cell.rfind(","))
            if last >= 0 and not comma_is_doubtful(cell) and cell.count(cell[last]) == 1:
                marks.add(
                    "comma" if cell[last] == "," else "doubtful" if POINT_IS_DOUBTFUL.fullmatch(cell) else "point"
                )
                if "," in cell[:last]:
                    return "point"
        if marks - {"doubtful"} == {"comma"} or (not marks and self.layout.separator == ";"):
            return "comma"
        return ""

    def _number(self, text: str, at: int) -> str:
        """The number without a mark for thousands that could be taken for a decimal one."""
        if self.layout.columns[at] in SHORT_COLUMNS:
            return text
        chosen = self.book.choices.decimal
        if comma_is_doubtful(text) and self._decimal != "comma":
            if self._decimal == "point":
                return text.replace(",", "")
            raise Unreadable("comma-ambiguous", text)
        if self._decimal == "comma" and POINT_IS_DOUBTFUL.fullmatch(text):
            if chosen:
                return text.replace(".", "")
            raise Unreadable("point-ambiguous", text)
        return text

    def length(self, row: Row, column: str) -> float:
        return self.length_at(row, self.positions.get(column))

    def length_at(self, row: Row, at: int | None, unit: str = "") -> float:
        """Metres. The cell's own unit outranks the heading's, which outranks `unit` and then the table's."""
        if at is None or not (text := self.text(row, at)):
            return NAN
        stated = self.units[at] if self.units[at] in METRIC or not self.book.choices.lengths else ""
        if not text[-1].isdigit() and (parts := WITH_UNIT.fullmatch(text)):
            text, stated = parts[1], parts[2].lower()
            if stated not in METRIC and stated not in LENGTH_UNITS:
                raise Unreadable("cell-not-a-length", parts[0])
        unit = stated if stated in METRIC or stated in LENGTH_UNITS else unit
        if unit == "ft" and self.book.units.lengths == "usft":
            unit = "usft"
        if unit in METRIC:
            return self.book.length(self._number(text, at), "m") * METRIC[unit]
        return self.book.length(self._number(text, at), unit)

    def angle_text(self, row: Row, at: int | None) -> str:
        """An angle as written, with any minutes and seconds from the columns beside it."""
        if at is None or not (text := self.text(row, at)):
            return ""
        if self.layout.columns[at + 1 : at + 2] != ["minutes"]:
            return text
        seconds = self.text(row, at + 2) if self.layout.columns[at + 2 : at + 3] == ["seconds"] else ""
        return f"{text} {self.text(row, at + 1) or 0} {seconds}".strip()

    def angle_at(self, row: Row, at: int | None) -> float:
        if at is None or not (text := self.angle_text(row, at)):
            return NAN
        unit = self.units[at] if self.units[at] in ANGLE_UNITS and not self.book.choices.angles else self.angle_unit
        quadrant = parse_quadrant(BEARING_BLANKS.sub("", text), lambda angle: parse_angle(angle, unit))
        return check_turn(parse_angle(text, unit), text) if quadrant is None else quadrant

    def sigma_at(self, row: Row, at: int | None, *, angular: bool = False) -> float:
        if at is None or not (text := self.text(row, at)):
            return NAN
        parts = WITH_UNIT.fullmatch(text)
        number = parse_number(parts[1] if parts else text)
        if number < 0:
            raise Unreadable("cell-sigma-negative", text)
        if angular:
            stated = parts[2].lower().replace('"', "″") if parts else self.units[at]
            if stated not in SMALL_ANGLES:
                self.book.note("angle-sigma-unit-assumed", unit=self.book.units.small_angle[0])
            return number * SMALL_ANGLES.get(stated, self.book.units.small_angle[1])
        unit = "mm" if number >= LEAST_MILLIMETRES and self.book.units.lengths == "m" else self.book.units.lengths
        if not (parts or self.units[at]):
            self.book.note("length-sigma-unit-assumed", example=2 if unit == "mm" else 0.002, unit=unit)
        return self.length_at(row, at, unit)

    def settle_angles(self, angles: list[str], zeniths: list[str]) -> None:
        """Find the unit of angles, or raise `Unreadable` if the table leaves it open."""
        stated = next((unit for unit in self.units if unit in ANGLE_UNITS), "")
        angles = [text.strip("NSEWnsew") for text in angles]  # the angle within a quadrant bearing
        plain = [text for text in angles if is_number(text) and " " not in text and parse_number(text)]
        unit = self.book.choices.angles or stated or (_evident_unit(plain, zeniths) if plain else "dms")
        if not unit:
            raise Unreadable("table-angle-unit-unclear", plain[0])
        if plain and not (self.book.choices.angles or stated):
            self.book.note("table-angle-unit-found", unit=unit)
        self.angle_unit = unit
        self.book.use_units(angles=unit if plain or ANGLE_UNITS[unit] != ANGLE_UNITS["dms"] else "dms")


def _evident_unit(plain: list[str], zeniths: list[str]) -> str:
    """The unit that the values rule in: by a circle of 400, or by where the horizon and the second face lie."""
    if 360 < max(abs(parse_number(text)) for text in plain) <= 400:
        return "gon"
    readings = [parse_number(text) for text in zeniths if is_number(text)]
    if len(readings) < 3:
        return ""
    from_horizon = {half: median(abs(reading % half - half / 2) for reading in readings) for half in (180, 200)}
    faces = {reading > 190 for reading in readings}
    # On one face, a slope of nine degrees looks like the horizon in the other unit.
    if len(faces) < 2 or min(from_horizon.values()) > 5:
        return ""
    if from_horizon[200] < from_horizon[180]:
        return "gon"
    return "deg" if any(map(UNPACKABLE.fullmatch, plain)) else ""
