"""The columns of the page's forms. All that they know of kinds is in `model/kinds.py`."""

from dataclasses import dataclass, replace
from typing import Literal

from trigpoint.bridge._baselines import UNITS
from trigpoint.model.kinds import FAMILIES, SIGHT_KINDS, Description, Kind
from trigpoint.model.units import Units
from trigpoint.output.notation import Notation

Form = Literal["points", "setups", "shots", "sights", "singles", "levels", "vectors", "baselines", "geographic"]
Holds = Literal["name", "words", "number", "angle", "sigma"]

SHOT = tuple(kind.about.keyword for kind in (Kind.DIRECTION, Kind.SLOPE, Kind.ZENITH, Kind.DISTANCE))
"""What a total station reads at one pointing, which the form of shots shows on one row."""
ROLES = (
    ("fixed", "Fixed"),
    ("", "Rough"),
    ("fixed xy", "Fixed in plan"),
    ("fixed z", "Fixed height"),
    ("weighted", "Weighted"),
    ("held", "Held"),
    ("datum", "Datum"),
)


@dataclass(frozen=True)
class Cell:
    key: str
    title: str
    width: int
    """In letters."""
    holds: Holds = "number"
    placeholder: str = ""
    choices: tuple[tuple[str, str], ...] = ()
    only: tuple[str, ...] = ()
    """The keywords that have this cell, if not all do."""


@dataclass(frozen=True)
class Layout:
    noun: str
    keywords: tuple[str, ...]
    cells: tuple[Cell, ...]
    """Two may have one key, for different keywords."""
    title: str = ""
    """Of its section. One without is shown within another's, or not for this job."""
    advice: str = ""
    wraps: bool = False
    """A row has too many cells for one line."""


@dataclass(frozen=True)
class Setting:
    key: str
    """As `edit.set_setting` takes it."""
    title: str
    example: str


def weights(units: Units) -> list[Setting]:
    def example(kind: Description) -> str:
        if kind.follows and kind.follows[1] == 1:
            return f"as {FAMILIES[kind.follows[0]].label.lower()}"
        return f"e.g. {Notation(units).accuracy(kind.sigma, angular=kind.unit.endswith('angle'))}".replace(" × ", "/")

    kinds = [Setting(f"sigma {family}", kind.label, example(kind)) for family, kind in FAMILIES.items()]
    return [
        *kinds,
        Setting("sigma centring", "Centring at both ends", "e.g. 1mm"),
        Setting("sigma centring instrument", "Centring the instrument", "as both ends"),
        Setting("sigma centring target", "Centring the target", "as both ends"),
        Setting("sigma centring height", "Taped heights", "e.g. 2mm"),
    ]


def title_block() -> list[Setting]:
    from trigpoint.output.report.front import FIELDS

    return [Setting(f"about {name}", title, "") for name, title in FIELDS.items()]


def layouts(units: Units, *, on_grid: bool) -> dict[Form, Layout]:
    """In the order of their sections. Those of latitudes and baselines are only for a job on a grid."""

    def name(key: str, title: str) -> Cell:
        return Cell(key, title, 5, "name")

    def along(prefix: str) -> list[Cell]:
        titles = (*units.axes, "height")
        return [
            Cell(axis, prefix + title.capitalize(), 7 if axis == "z" else 9)
            for axis, title in zip("xyz", titles, strict=True)
        ]

    def value(key: str, title: str, kind: Description) -> Cell:
        if kind.unit.endswith("angle"):
            return Cell(key, title, 9, "angle", "ddd-mm-ss" if units.angles == "dms" else units.angles)
        return Cell(key, title, 7, "number", units.lengths)

    sights = {keyword: kind.about for keyword, kind in SIGHT_KINDS.items()}
    raised = tuple(keyword for keyword, kind in sights.items() if kind.raised)
    sigma, target_height = Cell("sigma", "σ", 6, "sigma", "default"), Cell("ht", "Target height", 5)
    instrument_height, ends = Cell("hi", "Instrument height", 6), (name("from", "From"), name("to", "To"))
    sight = (
        replace(name("back", "Backsight"), only=tuple(word for word, kind in sights.items() if "back" in kind.points)),
        name("to", "Target"),
        *(replace(value("value", "Value", kind), only=(keyword,)) for keyword, kind in sights.items()),
        replace(target_height, only=raised),
        sigma,
    )
    readings = (value(keyword, keyword.capitalize(), sights[keyword]) for keyword in SHOT)
    point = (name("name", "Name"), *along(""), Cell("role", "Role", 9, "words", choices=ROLES))
    level = Kind.LEVEL.about
    rise, length = value("value", level.noun.capitalize(), level), Cell("length", "Length", 7, "sigma", "e.g. 0.8km")
    # A direction means nothing without the others of its set-up, and a length is the likeliest to stand alone.
    alone = tuple(sorted((word for word in sights if word != SHOT[0]), key=lambda word: sights[word].unit != "length"))
    described = (replace(sigma, width=4, placeholder=""), Cell("description", "Description", 8, "words"))
    single = (name("from", "Station"), *sight, replace(instrument_height, only=raised))
    return {
        "points": Layout(
            "point",
            ("point",),
            (*point, *described),
            "Control points",
            "A benchmark needs only its height. A new point needs no entry, unless to describe it.",
        ),
        "geographic": Layout(
            "geographic point",
            ("geographic",),
            (
                point[0],
                Cell("latitude", "Latitude", 16, "angle", "45-48-00.12345"),
                Cell("longitude", "Longitude", 16, "angle", "15-58-00.54321"),
                Cell("z", "Ellipsoidal h", 9),
                point[-1],
                *described,
            ),
            "Control by latitude and longitude" if on_grid else "",
            "In degrees, on the grid's own datum. South and west are negative.",
            wraps=True,
        ),
        "setups": Layout(
            "set-up",
            ("station",),
            (name("name", "Station"), instrument_height),
            "Station set-ups",
            "Name the station, then add what was measured from it.",
        ),
        "shots": Layout("sight", ("shot",), (name("to", "Target"), *readings, target_height)),
        "sights": Layout("sight", tuple(sights), sight),
        "levels": Layout(
            "levelling line",
            (level.keyword,),
            (*ends, rise, length, sigma),
            "Levelling lines",
            "The height of To minus the height of From.",
        ),
        "baselines": Layout(
            "baseline",
            ("baseline",),
            (
                *ends,
                *(Cell(axis, f"d{axis.upper()}", 11, placeholder="m") for axis in "xyz"),
                Cell("hi", "Antenna at From", 11),
                Cell("ht", "Antenna at To", 11),
                replace(sigma, width=12),
                Cell("covariance", "Covariance", 28, "sigma", "XX XY XZ  YY YZ  ZZ"),
                Cell("unit", "Its unit", 7, "words", choices=tuple((unit, f"{unit}²") for unit in UNITS)),
            ),
            "GNSS baselines" if on_grid else "",
            "Geocentric differences in metres, with a σ or the six numbers of a covariance.",
            wraps=True,
        ),
        "vectors": Layout(
            "vector",
            (Kind.VECTOR_UP.about.keyword,),
            (*ends, *along("Δ "), sigma),
            "GNSS vectors",
            "Differences of coordinates on the job's own axes. For geocentric ones, choose a map grid in Settings.",
        ),
        "singles": Layout("observation", alone, single, "Single observations", "Sights outside any set-up."),
    }
