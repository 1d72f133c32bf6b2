"""Names for the further points that were recorded under a used name."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import groupby

from trigpoint.formats.field.book import FieldBook
from trigpoint.model.faults import Edit, remedy
from trigpoint.model.names import further_name

ONE_BY_ONE = 4
"""So many renamed points get a button each."""


class Renamer:
    """Gives a name of its own to each further point that was recorded under a used name."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._counts: dict[str, int] = {}
        self._renamed: list[tuple[int, str, str]] = []

    def another(self, name: str, line: int) -> str:
        """The next free one of name~2, name~3 and so on."""
        other = further_name(name, self._taken, self._counts.get(name, 2))
        self._counts[name] = int(other.rpartition("~")[2]) + 1
        self._renamed.append((line, name, other))
        return other

    def report(self, book: FieldBook) -> None:
        """A finding for each set-up, whose remedies make the points one again."""
        lines = sorted(setup.line for setup in book.setups)
        for _, group in groupby(sorted(self._renamed), lambda each: bisect_right(lines, each[0])):
            (line, *_), olds, news = zip(*group, strict=True)
            joins = [Edit("same", points=pair) for pair in zip(olds, news, strict=True)]
            remedies = [remedy("join-marks", join, first=join.points[0], second=join.points[1]) for join in joins]
            if len(joins) > ONE_BY_ONE:
                remedies = [remedy("join-all-marks", *joins)]
            book.warn(line, "name-reused", points=news, remedies=remedies)
