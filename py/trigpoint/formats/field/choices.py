"""What the user can say about an instrument's file or a table, where the file itself does not."""

from dataclasses import dataclass

from trigpoint.model.faults import JobError, finding
from trigpoint.model.units import ANGLE_UNITS, LENGTH_UNITS


@dataclass(frozen=True)
class Option:
    """One field of `Choices`, as the command line and the page offer it."""

    name: str
    label: str
    help: str
    values: tuple[str, ...] = ()
    """Empty where any text will do."""
    metavar: str | None = None


OPTIONS = (
    Option("columns", "Columns", "what a table's columns hold, such as name,east,north,-,height", metavar="LIST"),
    Option("axes", "Axes", "where x and y point in a table or STAR*NET", ("north-east", "east-north")),
    Option("angles", "Angles", "the unit of angles, where the file does not state it", tuple(ANGLE_UNITS)),
    Option("lengths", "Lengths", "the unit of lengths, or which foot, where the file leaves it open", (*LENGTH_UNITS,)),
    Option("decimal", "Decimal mark", "a table's decimal mark, where 1,234 is ambiguous", ("point", "comma")),
    Option("points", "Points are", "how a list of coordinates is used", ("fixed", "approximate")),
    Option("reduce", "Reduce to", "adjust total station sights in space, or in plan alone", ("3d", "plan")),
    Option("outliers", "Outliers", "what to do with a reading far from its other rounds", ("keep", "drop")),
    Option("vertical", "Vertical zero", "the vertical circle's zero in GSI, RW5 or a table", ("zenith", "horizon")),
    Option("orientation", "Orientation", "adjust each set-up's, or observe it as recorded", ("free", "recorded")),
    Option("gnss", "GNSS points", "use the collector's coordinates, or vectors and positions", ("grid", "geodetic")),
    Option("first_station", "First station", "the station of shots that precede any set-up", metavar="NAME"),
    Option("station_code", "Station code", "the GSI code (word 41) that marks a set-up", metavar="CODE"),
    Option(
        "benchmarks",
        "Benchmarks",
        "the numbered points of level runs to keep, summing the turning points between them; or none",
        metavar="LIST",
    ),
    Option("sheet", "Sheet", "the sheets of a workbook to read, or all", metavar="LIST"),
)


@dataclass(frozen=True)
class Choices:
    """`OPTIONS` explains each. An empty string leaves the choice to the reader, which says what it assumed."""

    columns: str = ""
    axes: str = ""
    angles: str = ""
    lengths: str = ""
    decimal: str = ""
    points: str = ""
    reduce: str = ""
    outliers: str = ""
    vertical: str = ""
    orientation: str = ""
    first_station: str = ""
    station_code: str = ""
    benchmarks: str = ""
    sheet: str = ""
    gnss: str = ""

    def __post_init__(self) -> None:
        for option in OPTIONS:
            value = getattr(self, option.name)
            if value and option.values and value not in option.values:
                raise JobError(
                    finding("choice-unknown", "", 0, value, option=option.name, values=", ".join(option.values))
                )

    @property
    def packed_angles(self) -> str:
        """The unit for a file that states none, in a format that writes degrees as DDD.MMSS."""
        return self.angles.replace("dms", "ddd.mmss") or "ddd.mmss"

    @property
    def foot(self) -> str:
        """The unit meant by a file that says only "feet"."""
        return "usft" if self.lengths == "usft" else "ft"
