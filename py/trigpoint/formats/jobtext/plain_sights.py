"""The plainest sights and levelled lines, from the words of their values and options, a column at a time."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from trigpoint.formats.jobtext.observations import accuracy_of
from trigpoint.formats.jobtext.syntax import STARTS_OPTION, STARTS_VALUE, split_options
from trigpoint.formats.jobtext.values import Values
from trigpoint.formats.jobtext.words import split
from trigpoint.formats.limits import LARGEST_LENGTH
from trigpoint.formats.numbers import Unreadable
from trigpoint.model.angles import ARC_SECOND, TURN
from trigpoint.model.arrays import Flags, Floats, Ints, Texts, numbered
from trigpoint.model.builder import NAN, JobBuilder
from trigpoint.model.job import NONE
from trigpoint.model.kinds import SIGHT_KINDS, Kind

KINDS = {keyword: kind for keyword, kind in SIGHT_KINDS.items() if "back" not in kind.about.points}
KINDS["level"] = Kind.LEVEL
ALL_DASHED = re.compile(r"(?:\d{1,3}-[0-5]?\d-[0-5]?\d(?:\.\d*)? )*+", re.ASCII).fullmatch


class OutOfContext(Exception):
    """A plain line is wrong where it stands. Only the full reader, reading it in its turn, can say how."""


class PlainSights(NamedTuple):
    kinds: Ints
    named: Flags
    """Which name their own station."""
    values: Floats
    tails: Floats
    """Sigma, hi, ht and length."""

    @classmethod
    def read(
        cls, kinds: Ints, named: Flags, written: Texts, having: Ints, options: list[str], values: Values
    ) -> "PlainSights":
        """`options` has all that follows the value, for the rows `having` any."""
        numbers, tails = np.full(len(kinds), NAN), np.full((len(kinds), 4), NAN)
        for kind in map(Kind, np.flatnonzero(np.bincount(kinds)).tolist()):
            rows = np.flatnonzero(kinds == kind)
            numbers[rows] = _values(kind, written[rows].tolist(), values)
        if options:
            distinct, which = numbered(list(zip(kinds[having].tolist(), options, strict=True)))
            tails[having] = np.array([_tail(Kind(kind).about.keyword, text, values) for kind, text in distinct])[which]
        return cls(kinds, named, numbers, tails)

    @property
    def sound(self) -> Flags:
        """Which hold nothing doubtful."""
        placed = np.where(self.named, self.kinds != Kind.DIRECTION, self.kinds != Kind.LEVEL)
        return np.asarray(placed & np.isfinite(self.values) & ~np.isinf(self.tails[:, 0]))

    def add(self, builder: JobBuilder, contexts: Floats, points: Ints, lines: Ints) -> None:
        """`contexts` has what each takes from the lines above it, and `points` the one or two that it names."""
        standing, setup, instrument_height, target_height, group, in_block = contexts
        station = np.where(self.named, points[:, 0], standing)
        target = np.where(self.named, points[:, 1], points[:, 0])
        if ((station == NONE) | (station == target)).any() or in_block.any():
            raise OutOfContext
        here = (station == standing) & (self.kinds != Kind.LEVEL)
        sigma, hi, ht, length = self.tails.T
        builder.observe_columns(
            kind=self.kinds,
            station=station,
            target=target,
            value=self.values,
            sigma=sigma.copy(),
            setup=np.where(here, setup, NONE),
            instrument_height=np.where(np.isnan(hi), np.where(here, instrument_height, 0.0), hi),
            target_height=np.where(np.isnan(ht), np.where(here, target_height, 0.0), ht),
            length=length.copy(),
            group=group.copy(),
            line=lines,
        )


def _values(kind: Kind, words: list[str], values: Values) -> Floats:
    """NaN for any that is not plainly sound."""
    units, unit = values.units, kind.about.unit
    if not unit.endswith("angle"):
        lengths = converted(words, units.metres, values.length)
        sound = lengths > 0 if unit == "length" else np.fromiter(map(STARTS_VALUE, words), bool, len(words))
        return np.where(sound & (np.abs(lengths) < LARGEST_LENGTH), lengths, NAN)
    if units.angles in ("deg", "gon", "mil"):
        angles = converted(words, units.radians, values.angle)
    elif ALL_DASHED(joined := " ".join([*words, ""])):
        degrees, minutes, seconds = np.array(list(map(float, joined.replace("-", " ").split()))).reshape(-1, 3).T
        angles = (degrees * 3600 + minutes * 60 + seconds) * ARC_SECOND
    else:
        angles = _one_by_one(words, values.angle)
    if unit == "horizontal angle":
        return np.where(np.abs(angles) <= TURN, units.sense * angles, NAN)
    return np.where((angles >= 0) & (angles <= math.pi), angles, NAN)


def converted(words: list[str], unit: float, read: Callable[[str], float]) -> Floats:
    try:
        with np.errstate(over="ignore"):
            return np.fromiter(map(float, words), float, len(words)) * unit
    except ValueError:
        return _one_by_one(words, read)


def _one_by_one(words: Sequence[str], read: Callable[[str], float]) -> Floats:
    numbers = [NAN] * len(words)
    for at, word in enumerate(words):
        try:  # noqa: SIM105 (suppress() would double the time that a line takes)
            numbers[at] = read(word)
        except Unreadable:
            pass
    return np.array(numbers)


def _tail(keyword: str, text: str, values: Values) -> tuple[float, ...]:
    """Sigma, hi, ht and length. The sigma is infinite unless these are options that mean the same on any line."""
    with suppress(Unreadable):
        words, _ = split(text)
        options = split_options(words, ("sigma", "length") if keyword == "level" else ("sigma", "hi", "ht"))
        named = dict(options)
        (sigma, power), *more = accuracy_of(named["sigma"], keyword).terms if "sigma" in named else ((NAN, 0.0),)
        begins = not words or keyword == "level" or STARTS_OPTION(words[0])
        if begins and len(named) == len(options) and not (more or power) and named.get("length", "m")[-1].isalpha():
            hi, ht = (values.length(named[key]) if key in named else NAN for key in ("hi", "ht"))
            return sigma, hi, ht, values.positive_length(named["length"]) if "length" in named else NAN
    return math.inf, NAN, NAN, NAN
