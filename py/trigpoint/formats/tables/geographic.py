"""A list of latitudes and longitudes. What the table leaves open is asked, since a wrong guess is metres or more."""

import math
import re

from trigpoint.formats.field.records import known
from trigpoint.formats.geodetic import parse_coordinate
from trigpoint.formats.numbers import Unreadable, is_number
from trigpoint.formats.tables.cells import Row
from trigpoint.formats.tables.headings import heading_of
from trigpoint.formats.tables.points import NO_HEIGHT, is_control, sigma_columns
from trigpoint.formats.tables.sheet import UNPACKABLE, Sheet
from trigpoint.model.builder import NAN
from trigpoint.model.job import Role
from trigpoint.model.kinds import Kind
from trigpoint.model.units import ANGLE_UNITS

EITHER_HEIGHT = ("height", "h", "z", "alt", "altitude", "hohe", "hoehe", "visina", "vyska", "высота")
"""Headings under which receivers write ellipsoidal heights, and offices those above the sea."""
NORTH_AMERICA = ((18, 72), (52, 170))
"""Degrees north and west. Lists from there often leave out the sign of their longitudes."""
HEMISPHERES = {"latitude": ("n", "north", "s", "south"), "longitude": ("e", "east", "w", "west")}


def read_geographic(sheet: Sheet) -> None:
    book, at = sheet.book, sheet.positions
    try:
        unit = _angle_unit(sheet)
        _check_heights(sheet)
    except Unreadable as error:
        book.refuse((sheet.layout.header or sheet.layout.rows[0]).line, error)
        return
    sigmas = sigma_columns(sheet, ["north", "east", "height"])
    counts = dict.fromkeys(("fixed", "weighted", "free"), 0)
    unsigned: list[int] = []

    def read_row(row: Row) -> None:
        if not (name := sheet.cell(row, "name")):
            raise Unreadable("row-without-name", " ".join(row.cells))
        latitude, longitude = (_coordinate(sheet, row, column, unit) for column in HEMISPHERES)
        if known(latitude) != known(longitude):
            raise Unreadable("row-with-one-coordinate", name)
        above_sea, ellipsoidal = (
            NAN if NO_HEIGHT.fullmatch(sheet.text(row, at.get(column))) else sheet.length(row, column)
            for column in ("height", "ellipsoidal-height")
        )
        if known(above_sea) and known(ellipsoidal):
            book.note("ellipsoidal-heights-unused")
            ellipsoidal = NAN
        axes = [0, 1] * known(latitude) + [2] * (known(above_sea) or known(ellipsoidal + latitude))
        axes = axes if is_control(sheet, row) else []
        weights = {axis: NAN if book.choices.points == "fixed" else sheet.sigma_at(row, sigmas[axis]) for axis in axes}
        weights = {axis: sigma for axis, sigma in weights.items() if sigma > 0}
        north, east, up = (Role.FIXED if axis in axes and axis not in weights else Role.FREE for axis in range(3))
        counts["weighted" if weights else "fixed" if axes else "free"] += 1
        if known(above_sea):
            book.builder.declare(name, (NAN, NAN, above_sea), (Role.FREE, Role.FREE, up), row.line)
            if 2 in weights:
                book.builder.observe(Kind.HEIGHT, name, name, above_sea, weights.pop(2), line=row.line)
        if known(latitude):
            roles = north, east, up if known(ellipsoidal) else Role.FREE
            book.builder.geographic(name, (latitude, longitude, ellipsoidal), roles, sigmas=weights, line=row.line)
        book.describe(name, sheet.description(row))
        place = zip((latitude, longitude), NORTH_AMERICA, strict=True)
        if all(low < math.degrees(angle) < high for angle, (low, high) in place) and not _is_sided(sheet, row):
            unsigned.append(row.line)

    sheet.read_rows(read_row)
    if unsigned:
        book.warn(unsigned[0], "longitudes-taken-as-east")
    book.note("table-roles", **counts)


def _hemisphere(sheet: Sheet, column: str) -> str:
    """The one that a heading names, by its first letter."""
    words = heading_of(sheet.layout.heading(sheet.positions[column])).words
    named = {word[0] for word in words if word in HEMISPHERES[column]}
    return named.pop() if len(named) == 1 else ""


def _is_sided(sheet: Sheet, row: Row) -> bool:
    return bool(_hemisphere(sheet, "longitude") or re.search("[+Ee]", sheet.cell(row, "longitude")))


def _coordinate(sheet: Sheet, row: Row, column: str, unit: str) -> float:
    if not (text := sheet.angle_text(row, sheet.positions[column])):
        return NAN
    angle = parse_coordinate(text, unit, latitude=column == "latitude")
    return -abs(angle) if _hemisphere(sheet, column) in ("s", "w") else angle


def _angle_unit(sheet: Sheet) -> str:
    """Decimal degrees show themselves by digits that cannot be minutes or seconds."""
    columns = [sheet.positions[column] for column in HEMISPHERES]
    stated = sheet.book.choices.angles or next(
        (sheet.units[at] for at in columns if sheet.units[at] in ANGLE_UNITS), ""
    )
    if stated not in ("", "dms"):
        return stated
    texts = (sheet.angle_text(row, at).strip("NSEWnsew ") for row in sheet.layout.rows for at in columns)
    plain = [text for text in texts if is_number(text) and " " not in text and re.search("[.,]0*[1-9]", text)]
    if plain and (stated or not any(map(UNPACKABLE.fullmatch, plain))):
        raise Unreadable("degrees-or-packed", plain[0])
    return "deg"


def _check_heights(sheet: Sheet) -> None:
    at = sheet.positions.get("height")
    if at is None or sheet.book.choices.columns or "ellipsoidal-height" in sheet.positions:
        return
    heading = sheet.layout.heading(at)
    if heading_of(heading).key in EITHER_HEIGHT and any(sheet.text(row, at) for row in sheet.layout.rows):
        raise Unreadable("height-kind-unclear", heading)
