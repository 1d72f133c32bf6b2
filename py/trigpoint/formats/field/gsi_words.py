"""The words of a Leica GSI line, and their values."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.numbers import MINUS_SIGNS, Unreadable, parse_angle
from trigpoint.model.builder import NAN

HEADER = re.compile(r"(?:^|(?<=[\s;,]))\*?([0-9]{2}[0-9.]{4}|[0-9]{2,3}\.{1,3})([+\-−])")
"""Custom exports shorten the header, and text may hold blanks, so words are found by their signs."""
DIGITS = re.compile(r"([0-9]*)(?:[.,]([0-9]*))?")
LENGTH_FLAGS = {"0": ("m", 3), "6": ("m", 4), "8": ("m", 5), "1": ("ft", 3), "7": ("ft", 4), ".": ("m", 3)}
ANGLE_FLAGS = {"2": ("gon", 5), "3": ("deg", 5), "4": ("ddd.mmss", 5), "5": ("mil", 4)}


@dataclass(slots=True)
class Word:
    header: str
    negative: bool
    data: str

    @property
    def flag(self) -> str:
        """The unit."""
        return self.header[5:] or "."

    @property
    def text(self) -> str:
        """The data as a name or a code. The padding cannot be told from zeros that were typed."""
        return self.data.lstrip("0").strip() or self.data[:1]

    def unreadable(self, code: str, /, **blanks: object) -> Unreadable:
        return Unreadable(code, f"{self.header}{'-' if self.negative else '+'}{self.data}", **blanks)


class Block:
    """One line. Values that it lacks are NaN, or empty."""

    def __init__(self, line: str, book: FieldBook) -> None:
        self._book = book
        self.words: dict[int, Word] = {}
        _, *parts = HEADER.split(line.strip().strip('"'))
        for at in range(0, len(parts), 3):
            header, sign, data = parts[at : at + 3]
            # Words 11 and 41 carry a running number where others have a third digit.
            numbered = at == 0 and header[:2] in ("11", "41")
            index = int(header[:3] if header[2].isdigit() and not numbered else header[:2])
            self.words[index] = Word(header, sign != "+", data.strip(" \t;,"))

    def has(self, *indices: int) -> bool:
        """Whether it holds any of these words."""
        return not self.words.keys().isdisjoint(indices)

    def text(self, index: int) -> str:
        return self.words[index].text if index in self.words else ""

    @property
    def details(self) -> list[str]:
        """What was typed after a code."""
        return self._texts(range(42, 50))

    @property
    def description(self) -> str:
        """The code and the remarks on a point's own line."""
        return " ".join(self._texts((41, *range(71, 80))))

    def _texts(self, indices: Iterable[int]) -> list[str]:
        return [text for index in indices if index in self.words and (text := self.text(index)).strip("0-./")]

    def length(self, index: int, *, typed: bool = False) -> float:
        """Metres. A value `typed` into a code block has no unit flag, and is in thousandths of the file's unit."""
        if not (word := self._filled(index)):
            return NAN
        if word.flag not in LENGTH_FLAGS:
            raise word.unreadable("gsi-length-flag")
        unit, decimals = LENGTH_FLAGS[word.flag]
        if word.flag == ".":
            unit = self._book.units.lengths
        else:
            unit = self._book.use_feet() if unit == "ft" else unit
            self._book.use_units(lengths=unit)
        whole, fraction = _digits(word)
        if fraction is not None and (typed or len(fraction) >= 3):
            number = f"{whole}.{fraction}"
        elif fraction is not None:
            self._book.note("gsi-decimal-millimetres")
            number = _shifted(whole, fraction, 3)
        else:
            number = _shifted(whole, "", decimals)
        return self._book.length(("-" if word.negative else "") + number, unit)

    def angle(self, index: int) -> float:
        if not (word := self._filled(index)):
            return NAN
        chosen = self._book.choices.angles.replace("dms", "ddd.mmss")
        flag = next((flag for flag, (unit, _) in ANGLE_FLAGS.items() if unit == chosen), "")
        if not (found := ANGLE_FLAGS.get(word.flag) or ANGLE_FLAGS.get(flag)):
            raise word.unreadable("gsi-angle-flag")
        unit, decimals = found
        self._book.use_units(angles=unit)
        whole, fraction = _digits(word)
        if fraction is None:
            number = _shifted(whole, "", decimals)
        elif len(fraction) >= 3:
            number = f"{whole}.{fraction}"
        else:
            number = _shifted(whole, fraction, 4 if unit == "ddd.mmss" else decimals)
        return (-1 if word.negative else 1) * parse_angle(number, unit)

    def _filled(self, index: int) -> Word | None:
        """The word, unless it is missing or struck through."""
        word = self.words.get(index)
        return word if word and not (word.data.translate(MINUS_SIGNS).endswith("--") or not word.data) else None


def _digits(word: Word) -> tuple[str, str | None]:
    parts = DIGITS.fullmatch(word.data)
    if not parts or not (parts[1] or parts[2]):
        raise word.unreadable("gsi-word-not-number")
    return parts[1] or "0", parts[2]


def _shifted(whole: str, fraction: str, decimals: int) -> str:
    whole = whole.zfill(decimals + 1)
    return f"{whole[:-decimals]}.{whole[-decimals:]}{fraction}"
