"""One line of a Trimble/Zeiss M5 file, and its values."""

import math
import re

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.numbers import Unreadable, parse_angle, parse_number
from trigpoint.model.angles import positive
from trigpoint.model.builder import NAN

VALUE = re.compile(r"([A-Za-z][A-Za-z0-9_]?|[0-9]{2})\s*(\S*?[0-9.])\s*([A-Za-z%]*)")
ANGLE_UNITS = {"dms": "ddd.mmss", "gon": "gon", "grd": "gon", "deg": "deg", "mil": "mil"}
INFORMATION_WIDTH = 27
CANCELLED = "#####"


class Record:
    """Tags are in lower case. Values that the line lacks are NaN."""

    def __init__(self, kind: str, information: str, blocks: list[str], book: FieldBook) -> None:
        self._book = book
        self.kind, self.information = kind, information
        self.damaged = len(blocks) > 3 and blocks[3].strip().lower() == "e"
        self.has_units = False
        self._blocks = {block.split()[0][:2].lower(): block.strip() for block in blocks[:3] if block.strip()}

    @property
    def is_text(self) -> bool:
        return self.kind.startswith("T")

    @property
    def has_values(self) -> bool:
        return bool(self._blocks)

    def has(self, *tags: str) -> bool:
        """Whether it holds any of these."""
        return not self._blocks.keys().isdisjoint(tags)

    def _value(self, tags: tuple[str, ...]) -> tuple[str, str] | None:
        block = next((self._blocks[tag] for tag in tags if tag in self._blocks), None)
        if block is None:
            return None
        if not (parts := VALUE.fullmatch(block)):
            raise Unreadable("m5-value-unreadable", block)
        return parts[2], parts[3].lower()

    def number(self, tag: str) -> float:
        return parse_number(value[0]) if (value := self._value((tag,))) else NAN

    def length(self, *tags: str) -> float:
        """Metres, from the first of these tags that is present."""
        if not (value := self._value(tags)):
            return NAN
        number, unit = value
        if not self.has_units:
            return self._book.length(number)
        if unit not in ("m", "ft", "in"):
            raise Unreadable("m5-length-unit", f"{number} {unit}")
        lengths = "m" if unit == "m" else self._book.use_feet()
        self._book.use_units(lengths=lengths)
        return self._book.length(number, lengths) / (12 if unit == "in" else 1)

    def angle(self, tag: str) -> float:
        if not (value := self._value((tag,))):
            return NAN
        number, unit = value
        if unit not in ANGLE_UNITS:
            raise Unreadable("m5-angle-unit", f"{number} {unit}")
        self._book.use_units(angles=ANGLE_UNITS[unit])
        return parse_angle(number, ANGLE_UNITS[unit])

    def zenith(self) -> float:
        """From a zenith angle (V1), an angle from the horizon (V2, V3) or a slope in per cent (V4)."""
        if self.has("v4"):
            return math.pi / 2 - math.atan(self.number("v4") / 100)
        for tag in filter(self.has, ("v2", "v3")):
            return positive(math.pi / 2 - self.angle(tag))
        return self.angle("v1")

    def level_point(self) -> tuple[str, str]:
        """A DiNi's point name and its code, which touch."""
        if len(self.information) == INFORMATION_WIDTH and self.information[7] != " ":
            return self.information[:8].strip(), self.information[8:13].strip()
        return next(iter(self.information.split()), ""), ""

    def line_number(self) -> str:
        """Of a DiNi's line of levels; empty where the columns have slipped."""
        return self.information[-4:].strip() if len(self.information) == INFORMATION_WIDTH else ""

    def code_and_point(self, code_column: int, point_column: int) -> tuple[str, str]:
        """A total station's code and point name, from the columns (counted from 1) that its header gives."""
        text = self.information
        point = text[point_column - 1 : point_column + 11]
        if len(text) == INFORMATION_WIDTH and point.strip():
            return text[code_column - 1 : code_column + 4].strip(), point.strip()
        *before, name = text.split() or [""]
        return "".join(before[-1:]), name


def m5_record(text: str, book: FieldBook) -> Record:
    if text.count("|") < 5:
        raise Unreadable("m5-line-cut-short", text.strip())
    _, _, head, *blocks = text.replace("\t", " ").split("|")
    head = head.lstrip()
    record = Record(head[:3].strip().upper(), head[4:] if head[3:4] == " " else head[3:], blocks, book)
    record.has_units = True
    return record
