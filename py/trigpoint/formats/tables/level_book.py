"""A level book: a row for each position of the staff, or for each set-up."""

from trigpoint.formats.field.records import Reading, Run, Sight, known
from trigpoint.formats.numbers import Unreadable
from trigpoint.formats.tables.cells import Row
from trigpoint.formats.tables.sheet import Sheet

LONGEST_STAFF = 10.0
"""Metres. A larger reading is in another unit, or no reading."""
SIGHT_COLUMNS = {Sight.SIDE: "intermediate", Sight.FORE: "foresight", Sight.BACK: "backsight"}
"""In the order in which one point is read."""


def read_level_book(sheet: Sheet) -> None:
    book = sheet.book
    by_setup = "from" in sheet.positions and "to" in sheet.positions
    sums = dict.fromkeys(Sight, 0.0)
    backsights = 0

    def read_row(row: Row) -> None:
        nonlocal backsights
        values = {sight: sheet.length(row, column) for sight, column in SIGHT_COLUMNS.items()}
        values = {sight: value for sight, value in values.items() if known(value)}
        if (
            backsights > 1
            and len(values) > 1
            and all(abs(value - sums[sight]) < 1e-6 for sight, value in values.items())
        ):
            book.note("totals-agree")
            return
        if any(abs(value) > LONGEST_STAFF for value in values.values()):
            raise Unreadable("staff-too-long", " ".join(row.cells))
        if not book.runs or (not by_setup and values.keys() == {Sight.BACK} and not _continues(sheet, row)):
            book.runs.append(Run(_height(sheet, row, by_setup=False)) if not by_setup else Run())
        for sight in reversed(values) if by_setup else values:
            sums[sight] += values[sight]
            name = sheet.cell(row, ("from" if sight == Sight.BACK else "to") if by_setup else "name")
            reading = Reading(sight, name, values[sight], _distance(sheet, row, sight), row.line)
            if sight != Sight.BACK:
                reading.height = _height(sheet, row, by_setup=by_setup)
            reading.description = "" if by_setup and sight == Sight.BACK else sheet.description(row)
            book.runs[-1].readings.append(reading)
        backsights += Sight.BACK in values

    sheet.read_rows(read_row)


def _height(sheet: Sheet, row: Row, *, by_setup: bool) -> float:
    """The point's height as the book has it, or as the height of collimation above its backsight shows it."""
    if known(height := sheet.length(row, "height")) or by_setup:
        return height
    return sheet.length(row, "collimation") - sheet.length(row, "backsight")


def _continues(sheet: Sheet, row: Row) -> bool:
    """Whether a lone backsight is on the point of the foresight above, as some books write a change point."""
    readings = sheet.book.runs[-1].readings
    return bool(readings) and readings[-1].sight == Sight.FORE and readings[-1].point == sheet.cell(row, "name")


def _distance(sheet: Sheet, row: Row, sight: Sight) -> float:
    """A single column gives the length of the whole set-up, on the row of its foresight."""
    if "back-distance" in sheet.positions or "fore-distance" in sheet.positions:
        return sheet.length(row, "back-distance" if sight == Sight.BACK else "fore-distance")
    return sheet.length(row, "distance") if sight != Sight.BACK else _backsight_share(sheet, row)


def _backsight_share(sheet: Sheet, row: Row) -> float:
    """Nothing, where the foresight's row has the whole length; but a row with a backsight alone has its own."""
    alone = not sheet.text(row, sheet.positions.get("foresight"))
    length = sheet.length(row, "distance")
    return length if alone and known(length) else 0.0
