"""The parts of a report, from which both its plain text and its HTML are made. All strings are plain text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Paragraph:
    text: str
    warning: bool = False
    note: bool = False
    """Small print."""
    explains: bool = False
    """It says what a term means, and so is left out of the short report."""


@dataclass(frozen=True)
class Facts:
    """Labelled values, one to a line."""

    items: Sequence[tuple[str, str]]
    form: bool = False
    """A box of fields, in which paper leaves room to write. Plain text has only those that are filled."""


@dataclass(frozen=True)
class Table:
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1
    """How many columns on the left hold words. The rest hold numbers, and align right."""
    caption: str = ""
    marked: Sequence[int] = ()
    """Rows to highlight. Plain text shows no highlight, so a cell must also say what is wrong."""


@dataclass(frozen=True)
class Picture:
    """Left out of plain text."""

    svg: str
    """Markup, in which users' text is already escaped."""
    caption: str = ""


Block = Paragraph | Facts | Table | Picture


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


def table_of(
    words: Mapping[str, Sequence[str]],
    numbers: Mapping[str, Sequence[str]],
    caption: str = "",
    marked: Sequence[int] = (),
) -> Table:
    """A table from its columns by heading. Columns that are blank throughout are left out."""
    left, right = ({name: cells for name, cells in part.items() if any(cells)} for part in (words, numbers))
    return Table([*left, *right], list(zip(*left.values(), *right.values(), strict=True)), len(left), caption, marked)
