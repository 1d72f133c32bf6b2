"""What the heading row says in a table of Laplace stations, deflection equations or error ellipses."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from trigpoint.formats.geodetic import SPELLINGS
from trigpoint.formats.jobtext.accuracy import LENGTHS
from trigpoint.model.classical import ELLIPSOIDS

ANGLE_UNITS = {"deg": "deg", "degrees": "deg", "gon": "gon", "dms": "ddd.mmss", "ddmmss": "ddd.mmss"}
IGNORED = ("sec", "arcsec", "seconds", "semi", "of")
SYMBOLS = str.maketrans({"'": " prime ", "′": " prime ", "’": " prime ", "φ": " phi ", "ϕ": " phi ", "λ": " lambda "})
ASTRONOMIC, GEODETIC, LATITUDE, LONGITUDE = r"astr\w*", r"geo\w*", r"(lat\w*|phi|b)", r"(lon\w*|lambda|l)"
COMMON = {
    "name": "station|point|name|id|pt|no|(station|point) (name|id|no|number)",
    "class": "order|class",
    "weight": "weight|p",
    "side": "(mean )?side|s",
}
LAYOUTS = {
    "laplace": {
        "astro_lat": f"{ASTRONOMIC} {LATITUDE}|{LATITUDE} {ASTRONOMIC}|phi",
        "astro_lon": f"{ASTRONOMIC} {LONGITUDE}|{LONGITUDE} {ASTRONOMIC}|lambda",
        "geo_lat": f"{GEODETIC} {LATITUDE}|{LATITUDE} {GEODETIC}|b",
        "geo_lon": f"{GEODETIC} {LONGITUDE}|{LONGITUDE} {GEODETIC}|l",
    },
    "deflection": {name: name.replace("_", " ") for name in ("a", "b", "f", "a_prime", "b_prime", "f_prime")},
    "normals": {"aa": "aa", "bb": "bb", "ab": "ab", "m": "m|mean error"},
    "semiaxis": {"axis": "axis", "length": "length", "count": "count|n|points"},
    "ellipse": {"major": "(ellipse )?major( axis)?|a", "minor": "(ellipse )?minor( axis)?|b"},
}
"""For each statement that a row can become, its values in order, with the headings that they go by."""
OLD = {"old_lat": f"old {LATITUDE}|{LATITUDE} old", "old_lon": f"old {LONGITUDE}|{LONGITUDE} old"}


@dataclass(frozen=True)
class Column:
    at: int
    heading: str
    meaning: str
    """A key of `COMMON`, `OLD` or the layout; empty where it is not known."""
    unit: str
    ellipsoid: str


def _column(at: int, heading: str, patterns: dict[str, str]) -> Column:
    plain = re.sub(r"d+\.mmss", "ddmmss", heading.lower()).translate(SYMBOLS)
    words = [SPELLINGS.get(word, word) for word in re.findall(r"[a-z0-9]+", plain) if word not in IGNORED]
    unit = words.pop() if len(words) > 1 and (words[-1] in LENGTHS or words[-1] in ANGLE_UNITS) else ""
    ellipsoid = next((word for word in words if word in ELLIPSOIDS), "")
    rest = " ".join(word for word in words if word not in (ellipsoid, "in"))
    meaning = next((name for name, pattern in patterns.items() if re.fullmatch(pattern, rest)), "")
    return Column(at, heading, meaning, ANGLE_UNITS.get(unit, unit), ellipsoid)


def layout_of(cells: Sequence[str]) -> tuple[str, list[Column]] | None:
    """The statement that this is the heading row for, and its columns. One of the larger layouts may lack a column."""
    for keyword, needed in LAYOUTS.items():
        columns = [_column(at, cell, needed | COMMON | OLD) for at, cell in enumerate(cells)]
        if len(needed.keys() - {column.meaning for column in columns}) <= (len(needed) > 3):
            return keyword, columns
    return None
