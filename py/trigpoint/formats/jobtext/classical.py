"""The statements of the classical methods."""

from trigpoint.formats.jobtext.values import Values
from trigpoint.formats.jobtext.words import Keyword, Statement
from trigpoint.model.builder import JobBuilder
from trigpoint.model.classical import Classical
from trigpoint.model.units import Units

KEYWORDS: tuple[Keyword, ...] = ()


def read(statement: Statement, values: Values, builder: JobBuilder) -> None:
    """Add one statement to `builder.classical`, or raise `Unreadable`."""


def write(classical: Classical, units: Units) -> list[str]:
    """The lines that say all this."""
    return []
