"""A table to a job."""

import re
from collections import Counter
from dataclasses import replace

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.numbers import is_number, parse_number
from trigpoint.formats.tables.headings import HARMLESS, IGNORED, heading_of
from trigpoint.formats.tables.layout import PLAIN_ROLES, SAMPLE_ROWS, SOURCES, TITLE_ROWS, Layout, layout_of
from trigpoint.formats.tables.level_book import read_level_book
from trigpoint.formats.tables.observations import read_observations
from trigpoint.formats.tables.points import read_points
from trigpoint.formats.tables.sheet import Sheet
from trigpoint.model.faults import JobError, finding
from trigpoint.model.units import LENGTH_UNITS, Units
from trigpoint.model.wording import phrase

MEASURED = re.compile(r"[+\-−]?\d*[.,]\d+|\d{1,3}[- ]\d\d?[- ]\d\d?(?:[.,]\d+)?|\d+°.*")
"""A decimal or an angle, and not a count or a date."""
MOST_COLUMNS = 200
"""Far more than any survey table has."""
DERIVED = {"ellipse", "convergence", "scale", "residual", "redundancy"}
"""Words in the headings of what an adjustment gives, such as Trigpoint's own exports hold."""


def recognise(text: str) -> bool:
    """Whether it has known headings, or mostly rows of one length that hold numbers."""
    layout = layout_of(text[:20_000], Choices())
    if not layout.guessed:
        return True
    rows = layout.rows[:100]
    widths = Counter(len(row.cells) for row in rows if any(map(is_number, row.cells[1:20])))
    alike = sum(count for _, count in widths.most_common(3 if "name" in layout.columns else 1))
    # The rest may be titles, totals and remarks.
    return alike > 0.7 * len(rows)


def is_readable(text: str) -> bool:
    """Whether the top of a sheet is a table of data that can be read as it stands."""
    layout = layout_of(text, Choices())
    results = any("residual" in heading_of(cell).words for cell in (layout.header.cells if layout.header else ()))
    # Without headings, a few lines of figures would pass for a list of heights.
    vague = layout.guessed and "x" not in layout.columns
    return bool(layout.rows) and not (layout.problem or results or vague) and recognise(text)


def tally(text: str, choices: Choices) -> tuple[str, int]:
    """For a quick count: a pattern for the name in each row, and how many observations there are at least."""
    layout = layout_of(text[:20_000], choices)
    at = next((layout.columns.index(each) for each in ("name", "to") if each in layout.columns), None)
    mark = re.escape(layout.separator)
    before = f" *(?:[^ \n]+ +){{{at}}}" if layout.separator == " " else f"(?:[^{mark}\n]*{mark}){{{at}}}"
    pattern = "" if at is None or '"' in text[:20_000] else f"\n{before}([^{mark}\n]+)"
    # Circle readings may be rounds, which are reduced to fewer observations.
    reduced = layout.kind == "observations" and "direction" not in layout.columns
    return pattern, (text.count("\n") - text.count("\n\n") * 2 - TITLE_ROWS) * reduced


def read_book(text: str, name: str, choices: Choices, beside: Units | None = None) -> FieldBook:
    """`beside` are the units of the files that it is opened with, which count where it states none."""
    layout = layout_of(text, choices)
    first = layout.header or next(iter(layout.rows), None)
    if layout.problem or not layout.rows:
        problem = layout.problem or finding("table-without-rows")
        raise JobError(replace(problem, file=name, line=first.line if first else 0))
    book = FieldBook(name, phrase(SOURCES[layout.kind]), choices)
    sheet = Sheet(layout, book)
    _settle_lengths(sheet, beside)
    _report_columns(layout, book)
    if "latitude" in layout.columns:
        from trigpoint.formats.tables.geographic import read_geographic

        read_geographic(sheet)
    elif layout.kind == "points":
        read_points(sheet, beside)
    elif layout.kind == "observations":
        read_observations(sheet)
    else:
        read_level_book(sheet)
    return book


def _settle_lengths(sheet: Sheet, beside: Units | None) -> None:
    book = sheet.book
    used = [unit for unit, column in zip(sheet.units, sheet.layout.columns, strict=True) if column != IGNORED]
    stated = next((unit for unit in used if unit in LENGTH_UNITS), "")
    others = (beside or Units()).lengths
    if stated == "ft" and not book.choices.lengths:
        stated = others if others != "m" else book.use_feet()
    book.units = Units((beside or Units()).angles, book.choices.lengths or stated or others, (beside or Units()).axes)
    if not (book.choices.lengths or stated):
        book.note("table-unit-assumed", unit=others)


def _report_columns(layout: Layout, book: FieldBook) -> None:
    if layout.titles:
        book.note("titles-passed-over", count=len(layout.titles))
    for row in layout.titles:
        if any(map(is_number, row.cells[1:3])) and len(row.cells) > 2:
            book.skip(row.line, "skipped-title")
    columns = ", ".join(layout.columns)
    if layout.guessed:
        book.warn(layout.rows[0].line, "columns-guessed", columns=columns)
    else:
        book.note("columns-read", columns=columns)
    ignored = {
        at: layout.heading(at) or phrase("column-number", number=at + 1)
        for at, each in enumerate(layout.columns)
        if each == IGNORED
    }
    if layout.separator == " " and "description" in layout.columns and not layout.header:
        ignored = {at: name for at, name in ignored.items() if at < layout.columns.index("description")}
    kinds = {at: _worth(layout, at) for at in ignored if at < MOST_COLUMNS and not book.choices.columns}
    for code in ("numbers-not-used", "column-not-understood"):
        if names := [ignored[at] for at, kind in kinds.items() if kind == code]:
            book.warn(layout.rows[0].line, code, columns=names)
    if rest := [name for at, name in ignored.items() if not kinds.get(at)]:
        book.note("columns-not-used", columns=rest)


def _worth(layout: Layout, at: int) -> str:
    """What to say of a column that is not used: nothing, unless it looks as if it should be."""
    cells = [row.cells[at] for row in layout.rows[:SAMPLE_ROWS] if at < len(row.cells) and row.cells[at]]
    heading, have = heading_of(layout.heading(at)), {*layout.columns}
    measured = any(map(MEASURED.fullmatch, cells))
    if layout.kind == "observations":
        return "numbers-not-used" if measured else ""
    if not cells or heading.key in HARMLESS.split() or DERIVED.intersection(heading.words):
        return ""
    if layout.kind == "points" and "role" not in have and {cell.lower() for cell in cells} & PLAIN_ROLES:
        return "numbers-not-used"
    if not (measured or all(map(is_number, cells))):
        return ""
    lacking = layout.kind == "points" and not (
        have & {"height", "ellipsoidal-height"} and have & {"north", "x", "latitude"}
    )
    small = measured and all(is_number(cell) and 0 <= parse_number(cell) < 1 for cell in cells)
    unweighted = layout.kind == "points" and small and not any(each.startswith("sigma") for each in have)
    return "numbers-not-used" if (lacking and measured) or unweighted else "column-not-understood"
