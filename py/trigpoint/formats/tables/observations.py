"""A table of observations: a sight a row, or a kind and a value a row."""

import math
from dataclasses import dataclass, replace

from trigpoint.formats.field.checks import check_vertical_zero
from trigpoint.formats.field.records import Setup, Shot, known
from trigpoint.formats.numbers import Unreadable, is_number, parse_number
from trigpoint.formats.tables.cells import Row
from trigpoint.formats.tables.headings import VOCABULARY, heading_of
from trigpoint.formats.tables.layout import lacks_backsights
from trigpoint.formats.tables.sheet import Sheet
from trigpoint.model.angles import TURN, signed
from trigpoint.model.builder import NAN
from trigpoint.model.job import NONE
from trigpoint.model.kinds import ANGULAR, LENGTHS, SPATIAL, Kind

KINDS = {
    "direction": Kind.DIRECTION,
    "angle": Kind.ANGLE,
    "azimuth": Kind.AZIMUTH,
    "zenith": Kind.ZENITH,
    "slope": Kind.SLOPE,
    "distance": Kind.DISTANCE,
    "rise": Kind.LEVEL,
}
KIND_WORDS = {word: kind for column, kind in KINDS.items() for word in VOCABULARY["observations"][column].split()}
POLAR = (Kind.DIRECTION, Kind.ZENITH, Kind.SLOPE, Kind.DISTANCE)
FACES = {"": 0} | dict.fromkeys(("i", "1", "l", "fl", "f1", "left"), 1)
FACES |= dict.fromkeys(("ii", "2", "r", "fr", "f2", "right"), 2)
LONGEST_IN_KILOMETRES = 10
"""If no levelling line is longer than this, the lengths are not metres."""


@dataclass
class _Station:
    """What a row leaves blank, it takes from the row above."""

    name: str = ""
    height: float = NAN
    setup: int = NONE


def read_observations(sheet: Sheet) -> None:
    reader = _Reader(sheet)
    try:
        reader.settle_angles()
    except Unreadable as error:
        sheet.book.refuse(sheet.layout.rows[0].line, error)
    else:
        sheet.read_rows(reader.read_row)
        check_vertical_zero(reader.zeniths, sheet.book)


class _Reader:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.book = sheet, sheet.book
        self.station = _Station()
        at = sheet.positions
        self.columns = {kind: at[column] for column, kind in KINDS.items() if column in at}
        # Circle readings may be faces and rounds, unless they come with weights of their own.
        self.raw = "sigma" not in at and (
            Kind.DIRECTION in self.columns or (Kind.ZENITH in self.columns and self.book.choices.reduce == "plan")
        )
        self.zeniths: list[Shot] = []
        """Those that are taken as they stand."""
        if (
            Kind.DIRECTION in self.columns
            and "angle" not in at
            and lacks_backsights(sheet.layout.columns, sheet.layout.rows)
        ):
            self.book.warn(sheet.layout.rows[0].line, "backsights-without-readings")
        self.length_column = at.get("length")
        if self.columns.keys() == {Kind.LEVEL, Kind.DISTANCE} and self.length_column is None:
            self.length_column = self.columns.pop(Kind.DISTANCE)
            self.book.note("distances-as-line-lengths")
        elif Kind.LEVEL not in self.columns and "value" not in at and "length" in at:
            self.columns.setdefault(Kind.DISTANCE, at["length"])
        if Kind.DISTANCE in self.columns and Kind.ZENITH in self.columns and Kind.SLOPE not in self.columns:
            self._ask_which_distance()
        lengths = [sheet.text(row, self.length_column) for row in sheet.layout.rows]
        longest = max((parse_number(text) for text in lengths if is_number(text)), default=NAN)
        self.length_unit = "km" if longest < LONGEST_IN_KILOMETRES else ""
        if self.length_unit and self.length_column is not None and not sheet.units[self.length_column]:
            self.book.note("line-lengths-in-kilometres")

    def _ask_which_distance(self) -> None:
        heading = self.sheet.layout.heading(self.columns[Kind.DISTANCE])
        if not (self.book.choices.columns or heading.lower().startswith("h")) and self.sheet.layout.header:
            self.book.refuse(self.sheet.layout.header.line, Unreadable("distance-slope-or-level", heading))

    def _cells(self, row: Row) -> dict[Kind, int]:
        """Where the row's values are."""
        cells = dict(self.columns)
        if self.sheet.cell(row, "value"):
            word = self.sheet.cell(row, "kind")
            if (kind := KIND_WORDS.get(heading_of(word).key)) is None:
                raise Unreadable("cell-not-a-kind", word, kinds=", ".join(KINDS))
            cells[kind] = self.sheet.positions["value"]
        return {kind: at for kind, at in cells.items() if self.sheet.text(row, at)}

    def settle_angles(self) -> None:
        texts: dict[Kind, list[str]] = {kind: [] for kind in ANGULAR}
        for row in self.sheet.layout.rows:
            try:
                cells = self._cells(row)
            except Unreadable:
                continue  # reported when the row is read
            for kind in texts.keys() & cells.keys():
                texts[kind].append(self.sheet.angle_text(row, cells[kind]))
            for kind, column in ((Kind.DIRECTION, "direction-2"), (Kind.ZENITH, "zenith-2")):
                texts[kind] += filter(None, [self.sheet.angle_text(row, self.sheet.positions.get(column))])
        if any(texts.values()):
            self.sheet.settle_angles([text for each in texts.values() for text in each], texts[Kind.ZENITH])

    def read_row(self, row: Row) -> None:
        sheet = self.sheet
        self._occupy(row)
        cells, target = self._cells(row), sheet.cell(row, "to")
        if not cells:
            if target:
                self.book.skip(row.line, "skipped-empty-row")
            return
        if not (self.station.name and target) or (target == self.station.name and not self.raw):
            raise Unreadable("row-without-ends", " ".join(row.cells))
        self.book.describe(target, "" if self.raw else sheet.description(row))
        values = {kind: (sheet.angle_at if kind in ANGULAR else sheet.length_at)(row, at) for kind, at in cells.items()}
        if Kind.ZENITH in values:
            values[Kind.ZENITH] = self.book.zenith(values[Kind.ZENITH])
        if Kind.SLOPE in values and Kind.ZENITH in values:
            # The others are then computed from these two, and would count them twice.
            for kind in values.keys() & {Kind.DISTANCE, Kind.LEVEL}:
                self.book.note("derived-columns-unused")
                del values[kind]
        if self.raw and values.keys() & POLAR:
            direction, zenith, slope, distance = (values.pop(kind, NAN) for kind in POLAR)
            heights = self.station.height, sheet.length(row, "target-height")
            self._shoot(row, Shot(target, row.line, direction, zenith, slope, distance, *heights))
        for kind, value in values.items():
            self._observe(row, kind, value, self._sigma_column(cells, kind))

    def _shoot(self, row: Row, shot: Shot) -> None:
        """A row is one face, or has columns for the second."""
        sheet, book = self.sheet, self.book
        if (face := sheet.cell(row, "face").lower()) not in FACES:
            raise Unreadable("cell-not-a-face", face)
        direction, zenith = (sheet.angle_at(row, sheet.positions.get(each)) for each in ("direction-2", "zenith-2"))
        shot.face = 1 if known(direction) else FACES[face]
        shot.description = sheet.description(row)
        book.shoot(book.setups[-1], shot)
        if known(direction) or known(zenith):
            # Some books have already taken half a circle off.
            turn = math.pi if abs(signed(direction - shot.direction)) < math.pi / 2 else 0.0
            second = Shot(shot.target, row.line, direction + turn, book.zenith(zenith), face=2)
            if second.zenith < math.pi:
                second.zenith = TURN - second.zenith
            second.instrument_height, second.target_height = shot.instrument_height, shot.target_height
            book.shoot(book.setups[-1], second)

    def _occupy(self, row: Row) -> None:
        name = self.sheet.cell(row, "from")
        if name and name != self.station.name:
            self.station = _Station(name)
            if self.raw:
                self.book.setups.append(Setup(name, row.line))
        if known(height := self.sheet.length(row, "instrument-height")):
            self.station.height = height

    def _sigma_column(self, cells: dict[Kind, int], kind: Kind) -> int | None:
        """A standard deviation follows its value; in a row with one value it may stand anywhere."""
        columns = self.sheet.layout.columns
        after = next(
            (at for at in range(cells[kind] + 1, len(columns)) if columns[at] not in ("minutes", "seconds")), 0
        )
        if columns[after] == "sigma":
            return after
        return self.sheet.positions.get("sigma") if len(cells) == 1 and columns.count("sigma") == 1 else None

    def _observe(self, row: Row, kind: Kind, value: float, sigma_column: int | None) -> None:
        sheet, station = self.sheet, self.station
        target, back = sheet.cell(row, "to"), sheet.cell(row, "back") if kind == Kind.ANGLE else None
        if back in ("", target, station.name):
            raise Unreadable("row-without-back")
        if (kind in LENGTHS and value <= 0) or (kind == Kind.ZENITH and not 0 <= value <= math.pi):
            code = "cell-zenith-impossible" if kind == Kind.ZENITH else "cell-length-impossible"
            raise Unreadable(code, " ".join(row.cells), kind=kind.family)
        if kind == Kind.DIRECTION and station.setup == NONE:
            station.setup = self.book.builder.new_setup()
        shot = Shot(
            target, row.line, instrument_height=station.height, target_height=sheet.length(row, "target-height")
        )
        if kind == Kind.ZENITH:
            self.zeniths.append(replace(shot, zenith=value))
        instrument, prism = shot.heights if kind in SPATIAL else (0.0, 0.0)
        length = sheet.length_at(row, self.length_column, self.length_unit) if kind == Kind.LEVEL else NAN
        self.book.builder.observe(
            kind,
            station.name,
            target,
            value,
            sheet.sigma_at(row, sigma_column, angular=kind in ANGULAR) or NAN,
            back=back,
            setup=station.setup if kind == Kind.DIRECTION else NONE,
            instrument_height=instrument,
            target_height=prism,
            length=length if length > 0 else NAN,
            line=row.line,
        )
