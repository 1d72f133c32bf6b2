"""What a job says for the classical methods alone."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Classical:
    traverses: tuple[tuple[str, ...], ...] = ()
    """The stations of each traverse that the user names."""
