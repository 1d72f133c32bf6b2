"""Works out what a table is: where its data begin, and what each column holds."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

from trigpoint.formats.field.choices import Choices
from trigpoint.formats.numbers import is_number, parse_number
from trigpoint.formats.tables.cells import Row, rows_of, separator_of
from trigpoint.formats.tables.headings import (
    COLUMNS,
    IGNORED,
    MEASUREMENTS,
    REPEATABLE,
    TURNED,
    VOCABULARY,
    Heading,
    columns_for,
    heading_of,
    kind_of,
)
from trigpoint.model.faults import Fault, finding
from trigpoint.model.wording import phrase

SIX_DECIMALS = re.compile("[.,][0-9]{6}")
TITLE_ROWS = 30
"""How far down the headings are looked for: a title block is shorter than a page."""
SAMPLE_ROWS = 200
"""The rows from which columns are guessed, so that a long table takes no longer."""
ROLE_WORDS = {
    True: ("fixed", "fix", "f", "control", "known", "held", "yes", "y", "true", "1", "x", "!"),
    False: ("free", "new", "approximate", "approx", "adjusted", "datum", "side shot", "no", "n", "false", "0", ""),
}
"""What a role column may say of a point that is control, and of one that is not."""
PLAIN_ROLES = {"fixed", "fix", "free", "new", "adjusted", "approximate"}
SOURCES = {"points": "source-points", "observations": "source-observations", "level book": "source-level-book"}


@dataclass(frozen=True)
class Layout:
    separator: str
    titles: list[Row]
    header: Row | None
    rows: list[Row]
    columns: list[str]
    guessed: bool = False
    """The columns come from neither headings nor the user."""
    problem: Fault | None = None
    """Why the table cannot be read like this."""

    @property
    def kind(self) -> str:
        return kind_of(self.columns)

    def heading(self, at: int) -> str:
        return self.header.cells[at] if self.header and at < len(self.header.cells) else ""


def layout_of(text: str, choices: Choices) -> Layout:
    """The best reading of a table. It never fails, so that even a wrong one can be shown and corrected."""
    separator = separator_of(text)
    rows = rows_of(text, separator)
    start, columns = _find_header(rows)
    guessed, problem = not columns, None
    if guessed:
        start = _first_data_row(rows)
    # Above data whose headings are not known, a row that is shorter than they are is a title.
    titled = guessed and start > 0 and len(rows[start - 1].cells) < len(rows[start].cells)
    header = rows[start - 1] if start and not titled else None
    titles, rows = rows[: start - bool(header)], rows[start:]
    if header and rows and (joined := _with_units(header, rows[0])):
        header, rows = joined, rows[1:]
    if choices.columns:
        columns = [column.strip().lower().replace("_", "-") or IGNORED for column in choices.columns.split(",")]
        guessed, problem = False, _problem_with(columns)
    elif guessed:
        columns, problem = _guess(rows[:SAMPLE_ROWS], separator)
    else:
        problem = _problem_with(columns)
    if not (problem or choices.columns) and _in_degrees(columns, rows[:SAMPLE_ROWS]):
        problem = finding("coordinates-look-geographic")
    width = max((len(row.cells) for row in rows[:SAMPLE_ROWS]), default=0)
    return Layout(separator, titles, header, rows, columns + [IGNORED] * (width - len(columns)), guessed, problem)


def _in_degrees(columns: list[str], rows: list[Row]) -> bool:
    """Whether x and y are as small, as close together and as finely written as latitudes and longitudes are."""
    if not {"x", "y"} <= {*columns}:
        return False
    for at in (columns.index("x"), columns.index("y")):
        cells = [row.cells[at] for row in rows if at < len(row.cells) and is_number(row.cells[at])]
        numbers = [parse_number(cell) for cell in cells]
        if not any(map(SIX_DECIMALS.search, cells)) or max(map(abs, numbers)) > 180 or max(numbers) - min(numbers) > 1:
            return False
    return True


def _find_header(rows: list[Row]) -> tuple[int, list[str]]:
    """The row after the headings, and their columns."""
    for at, row in enumerate(rows[:TITLE_ROWS]):
        if any(map(is_number, row.cells[:50])):
            continue
        headings = [heading_of(cell) for cell in row.cells[:200]]
        below = rows[at + 1 : at + SAMPLE_ROWS]
        readings = [_checked(row.cells[:200], headings, kind, below) for kind in VOCABULARY]
        fitting = [columns for columns, kind in zip(readings, VOCABULARY, strict=True) if kind_of(columns) == kind]
        if fitting:
            return at + 1, min(reversed(fitting), key=lambda columns: columns.count(IGNORED))
    return 0, []


def _checked(written: list[str], headings: list[Heading], kind: str, rows: list[Row]) -> list[str]:
    """The columns, less those whose vague heading the cells do not bear out."""
    columns = columns_for(headings, kind)
    # Geodesists write h for the height above the ellipsoid, and H beside it for that above the sea.
    if "latitude" in columns and {"h", "H"} <= {*(letters := [re.split(r"[\s(\[_]", cell)[0] for cell in written])}:
        columns[letters.index("h")], columns[letters.index("H")] = "ellipsoidal-height", "height"
    for at, column in enumerate(columns):
        cells = {row.cells[at].lower() for row in rows if at < len(row.cells)}
        described = column == "role" and headings[at].key in ("type", "status") and not cells & PLAIN_ROLES
        if described and headings[at].key == "type":
            columns[at] = "description"
        elif (
            (
                column == "description"
                and headings[at].key == "d"
                and any("." in cell and is_number(cell) for cell in cells)
            )
            or described
            or (column == "kind" and "value" not in columns)
        ):
            columns[at] = IGNORED
        elif column == "slope" and headings[at].key == "sd" and not {"zenith", "direction"} & {*columns}:
            columns[at] = "sigma" if len({*columns} & {*MEASUREMENTS}) > 1 else column
        elif column == "direction" and headings[at].key in TURNED and "angle" not in columns:
            columns[at] = "angle" if lacks_backsights(columns, rows) else column
    return columns


def lacks_backsights(columns: list[str], rows: list[Row]) -> bool:
    """Whether a column names backsights, and no row is a sight to its own."""
    if not {"back", "to"} <= {*columns}:
        return False
    back, target = columns.index("back"), columns.index("to")
    named = [row.cells for row in rows if max(back, target) < len(row.cells) and row.cells[back]]
    return bool(named) and not any(cells[back] == cells[target] for cells in named)


def _with_units(header: Row, row: Row) -> Row | None:
    """The headings with the row below them, if that holds only their units."""
    units = [cell.strip("()[]") for cell in row.cells]
    if len(units) > len(header.cells) or not all(heading_of(f"x {unit}").unit for unit in units if unit):
        return None
    pairs = zip_longest(header.cells, units, fillvalue="")
    return Row(header.line, [f"{heading} ({unit})" if unit else heading for heading, unit in pairs])


def _first_data_row(rows: list[Row]) -> int:
    """The first with a number after its first cell. A title that ends in a year is too short to pass for one."""
    usual = Counter(len(row.cells) for row in rows[:SAMPLE_ROWS]).most_common(1)
    for at, row in enumerate(rows[:TITLE_ROWS]):
        numbers = [is_number(cell) for cell in row.cells[1:50]]
        if any(numbers) and (len(row.cells) == usual[0][0] or numbers[:2] == [True, True]):
            return at
    return 0


def _guess(rows: list[Row], separator: str) -> tuple[list[str], Fault | None]:
    """Without headings, only a list of points can be told by its shape: a name, then one to three numbers."""
    numeric = []
    for at in range(1, min(max((len(row.cells) for row in rows), default=0), 6)):
        cells = [row.cells[at] for row in rows if at < len(row.cells) and row.cells[at]]
        if not cells or 2 * sum(map(is_number, cells)) < len(cells):
            break
        numeric.append(cells)
    decimals = [any(mark in cell for cell in cells for mark in ".,") for cells in numeric]
    columns = ["name", *(["height"] if len(numeric) == 1 else ["x", "y", "height"][: len(numeric)])]
    after = [row.cells[len(columns)] for row in rows if len(row.cells) > len(columns)]
    columns += ["description"] if after and not any("." in cell and is_number(cell) for cell in after) else []
    if not numeric or any(decimals[3:]) or len(numeric) > 4:
        return [], finding("columns-unclear")
    if len(numeric) > 3 and separator == "," and not any(decimals):
        return columns, finding("commas-twice-over")
    split = [row for row in rows if len(row.cells) > 3 and row.cells[0].isalpha() and row.cells[1].isdigit()]
    if separator == " " and decimals[0] and split:
        return columns, finding("name-with-blank", name=" ".join(split[0].cells[:2]))
    if all(is_number(row.cells[0]) and not row.cells[0].isdigit() for row in rows):
        return columns, finding("names-look-like-coordinates")
    return columns, None


def _problem_with(columns: list[str]) -> Fault | None:
    kind, have = kind_of(columns), set(columns) - {IGNORED}
    if unknown := sorted(have - set(COLUMNS)):
        return finding("column-unknown", columns=unknown, known=", ".join(COLUMNS))
    if twice := sorted(column for column in have if columns.count(column) > 1 and column not in REPEATABLE):
        return finding("column-twice", columns=twice)
    if not kind:
        return finding("columns-too-few")
    if strangers := sorted(have - set(VOCABULARY[kind])):
        return finding("column-out-of-place", source=phrase(SOURCES[kind]), columns=strangers)
    if have & {"latitude", "longitude"} and (plane := sorted(have & {"north", "east", "x", "y"})):
        return finding("columns-plane-and-geographic", columns=plane)
    if "ellipsoidal-height" in have and "latitude" not in have:
        return finding("column-without-partner", one="ellipsoidal-height", other="latitude")
    if (second := have & {"direction-2", "zenith-2"}) and ("sigma" in have or "direction" not in have):
        return finding("second-face-alone", columns=sorted(second))
    pairs = (("north", "east"), ("x", "y"), ("latitude", "longitude"), ("kind", "value"))
    lone = [pair for pair in pairs if len(have.intersection(pair)) == 1]
    return finding("column-without-partner", one=lone[0][0], other=lone[0][1]) if lone else None
