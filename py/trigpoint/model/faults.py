"""How bad input is reported: every fault names its place and its cure."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong or worth knowing. The message says what to do about it."""

    message: str
    file: str = ""
    line: int = 0
    """Counted from 1; 0 where no single line is at fault."""
    text: str = ""
    """The offending text, as the user wrote it."""

    def __str__(self) -> str:
        place = ", ".join(filter(None, (self.file, f"line {self.line}" if self.line else "")))
        return ": ".join(filter(None, (place, f"'{self.text}'" if self.text else "", self.message)))


class JobError(ValueError):
    """The input or the network is at fault. `faults` holds all that were found."""

    def __init__(self, faults: str | Fault | Iterable[Fault]) -> None:
        if isinstance(faults, str):
            faults = Fault(faults)
        self.faults: tuple[Fault, ...] = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__("\n".join(map(str, self.faults)))


def listed(words: Sequence[str], most: int = 8) -> str:
    """Join words for a sentence.

    >>> listed(["A", "B", "C"]), listed(["A", "B", "C"], most=2)
    ('A, B and C', 'A, B and 1 more')
    """
    shown = [*words[:most], f"{len(words) - most} more"] if len(words) > most else list(words)
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "point"), counted(3, "point")
    ('1 point', '3 points')
    """
    return f"{count} {noun}{'' if count == 1 else 's'}"
