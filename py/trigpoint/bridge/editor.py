"""The words that the editor offers and colours. All that they know of kinds is in `model/kinds.py`."""

from dataclasses import dataclass
from typing import Literal

from trigpoint.formats.jobtext import findings
from trigpoint.formats.jobtext.keywords import FREE_TEXT, KEYWORDS
from trigpoint.model.kinds import Kind

NAMES = {
    "point": 1,
    "height": 1,
    "station": 1,
    "recorded": 1,
    "geographic": 1,
    "same": 2,
    "between": 2,
    "traverse": 999,
    "auxiliary": 999,
    "reference": 999,
}
"""How many names of points follow each keyword that is no kind of observation."""


@dataclass(frozen=True)
class Word:
    """A keyword, as the editor offers and colours it."""

    word: str
    example: str
    help: str
    names: tuple[int, int]
    """How many follow it, at least and at most."""
    style: Literal["statement", "prose", "record"]
    """A record is the program's own writing, and is kept quiet."""


def keywords() -> list[Word]:
    names = {word: (count, count) for word, count in NAMES.items()}
    names |= {each.keyword: (len(each.points) - each.sight, len(each.points)) for each in (kind.about for kind in Kind)}
    return [
        Word(
            word,
            each.example,
            each.help,
            names.get(word, (0, 0)),
            "record" if word in (*findings.KEYWORDS, "recorded") else "prose" if word in FREE_TEXT else "statement",
        )
        for word, each in KEYWORDS.items()
    ]
