"""A list of points: control unless it, or the user, says otherwise."""

import re
from dataclasses import replace

import numpy as np

from trigpoint.formats.field.records import known
from trigpoint.formats.limits import MOST_NAMED
from trigpoint.formats.numbers import Unreadable
from trigpoint.formats.tables.cells import Row
from trigpoint.formats.tables.layout import ROLE_WORDS
from trigpoint.formats.tables.sheet import Sheet
from trigpoint.model.builder import NAN
from trigpoint.model.faults import Edit, remedy
from trigpoint.model.job import Role
from trigpoint.model.kinds import COORDINATES
from trigpoint.model.units import Units

NO_HEIGHT = re.compile(r"[-−]9{3,}(?:[.,](?:0*|9+0*))?")
NAMED_ORDER = re.compile(r"(?<![a-z])p(ne|en)z?d?(?![a-z])[^/\\]*$", re.IGNORECASE)
"""Such as PNEZD in the name of a file."""
FAR_FROM_ZERO = 20.0
"""Metres. Where every other point is higher, a height of 0 was probably never measured."""


def read_points(sheet: Sheet, beside: Units | None) -> None:
    book, layout = sheet.book, sheet.layout
    book.units = replace(book.units, axes=_axes(sheet, beside))
    plan = ("north", "east") if "north" in sheet.positions else ("x", "y")
    signs, order = np.ones(3).tolist(), [0, 1, 2]
    if plan == ("x", "y"):
        signs, order = book.units.to_axes.sum(axis=0).tolist(), book.units.axis_order
    columns = [(*plan, "height")[axis] for axis in order]
    sigmas = sigma_columns(sheet, columns)
    heights = [sheet.text(row, sheet.positions.get("height")) for row in layout.rows]
    flat = plan[0] in sheet.positions and any(heights) and not any(height.strip("0.,") for height in heights)
    if flat:
        book.note("table-heights-all-zero")
    counts = dict.fromkeys(("fixed", "weighted", "free"), 0)
    levels: list[tuple[float, str, int]] = []

    def read_row(row: Row) -> None:
        if not (name := sheet.cell(row, "name")):
            raise Unreadable("row-without-name", " ".join(row.cells))
        north, east, up = (sign * sheet.length(row, column) for sign, column in zip(signs, columns, strict=True))
        if known(north) != known(east):
            raise Unreadable("row-with-one-coordinate", name)
        if NO_HEIGHT.fullmatch(sheet.text(row, sheet.positions.get("height"))):
            book.note("height-placeholder")
            up = NAN
        given = (north, east, NAN if flat else up)
        if known(north) and known(given[2]):
            levels.append((up, name, row.line))
        roles, use = [Role.FREE] * 3, "free"
        for axis in range(3) if is_control(sheet, row) else ():
            sigma = NAN if book.choices.points == "fixed" else sheet.sigma_at(row, sigmas[axis])
            if known(given[axis]) and sigma > 0:
                book.builder.observe(COORDINATES[axis], name, name, given[axis], sigma, line=row.line)
                use = "weighted"
            elif known(given[axis]):
                roles[axis], use = Role.FIXED, "fixed" if use == "free" else use
        counts[use] += 1
        book.builder.declare(name, given, (roles[0], roles[1], roles[2]), row.line)
        book.describe(name, sheet.description(row))

    sheet.read_rows(read_row)
    zeros = [(name, line) for up, name, line in levels if not up]
    if zeros and min((abs(up) for up, *_ in levels if up), default=0) > FAR_FROM_ZERO:
        book.warn(zeros[0][1], "table-height-zero", points=[name for name, _ in zeros])
    book.note("table-roles", **counts)


def sigma_columns(sheet: Sheet, columns: list[str]) -> list[int | None]:
    """Where the sigmas of north, east and up are. They may be headed x and y beside north and east, or the reverse."""
    at, book = sheet.positions, sheet.book
    other = ["north", "east"] if columns[0] in ("x", "y") else ["xy"[axis] for axis in book.units.axis_order[:2]]
    found = [
        next((at[key] for key in (f"sigma-{own}", f"sigma-{alias}", "sigma") if key in at), None)
        for own, alias in zip(columns, (*other, "height"), strict=True)
    ]
    if "north" in at and {*found[:2]} == {at.get("sigma-x"), at.get("sigma-y")} and not book.choices.axes:
        rows = sheet.layout.rows
        if unequal := next((row for row in rows if sheet.text(row, found[0]) != sheet.text(row, found[1])), None):
            book.warn(unequal.line, "sigma-axes-assumed", first=book.units.axes[0])
    return found


def is_control(sheet: Sheet, row: Row) -> bool:
    if sheet.book.choices.points or "role" not in sheet.positions:
        return sheet.book.choices.points != "approximate"
    word = sheet.cell(row, "role").lower()
    if word not in ROLE_WORDS[True] + ROLE_WORDS[False]:
        raise Unreadable("cell-not-a-role", word)
    return word in ROLE_WORDS[True]


def _axes(sheet: Sheet, beside: Units | None) -> tuple[str, str]:
    """Where x and y point. Surveyors' x is north in some countries and east in others, so a guess is a warning."""
    at, book = sheet.positions, sheet.book
    if "north" in at and not book.choices.axes:
        return ("north", "east") if at["north"] < at["east"] else ("east", "north")
    if book.choices.axes:
        first, second = book.choices.axes.split("-")
        return first, second
    axes = (beside or Units()).axes
    if "x" not in at:
        return axes
    if sheet.layout.guessed and (order := NAMED_ORDER.search(book.builder.file)):
        axes = ("north", "east") if order[1].lower() == "ne" else ("east", "north")
        book.note("axes-from-name", first=axes[0], second=axes[1])
        return axes
    if at["y"] < at["x"] and axes == ("east", "north"):
        axes = ("north", "east")  # those who write y first mean it to be east
    rows = sheet.layout.rows
    names = tuple(dict.fromkeys(sheet.cell(row, "name") for row in rows if sheet.text(row, at["x"])))
    # The names must fit on one line of the job text.
    cures = [remedy("exchange-axes", Edit("swap", points=names))] if len(names) <= 10 * MOST_NAMED else []
    blanks = {"x": at["x"] + 1, "y": at["y"] + 1, "first": axes[0], "second": axes[1]}
    book.warn(rows[0].line, "axes-assumed", remedies=cures, **blanks)
    return axes
