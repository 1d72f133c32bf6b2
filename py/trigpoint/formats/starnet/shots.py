"""The measured values of a record, with their standard errors."""

import math
from dataclasses import dataclass, field, replace

from trigpoint.formats.field.records import horizontal
from trigpoint.formats.jobtext.accuracy import LARGEST, SMALLEST
from trigpoint.formats.numbers import Unreadable, parse_number
from trigpoint.formats.starnet.options import Options
from trigpoint.formats.starnet.records import MARKS, Record
from trigpoint.model.angles import ARC_SECOND, TURN
from trigpoint.model.builder import NAN

HELD_ANGLE = 0.001 * ARC_SECOND
HELD_LENGTH = 1e-6
"""As in STAR*NET, a fixed observation is one with a tiny standard error."""


@dataclass
class Reading:
    value: float
    sigma: float = NAN
    free: bool = False
    """Marked *: listed, but given no weight."""
    held: bool = False


@dataclass
class Shot:
    """What one record measures towards one target. A value written ? is absent."""

    line: int
    readings: dict[str, Reading] = field(default_factory=dict)
    """By slot: "angle", "bearing", "distance", "slope", "zenith" or "rise"."""
    heights: tuple[float, float] = (0.0, 0.0)
    face_two: bool = False
    scale: float = 1.0
    refraction: float | None = None
    instrument: str = ""
    propagate: bool = False
    add_centring: bool = False
    """These five are as `Options` had them at its line."""
    reduced: bool = False
    lone_height: bool = False
    """It has one number where HI/HT belongs."""


def standard_error(word: str, unit: float, held: float) -> float:
    """A standard error, or the mark that stands for one. NaN asks for the default."""
    if word in MARKS:
        return held if word == "!" else NAN
    if not SMALLEST < (number := parse_number(word)) < LARGEST:
        raise Unreadable("starnet-sigma-zero", word)
    return number * unit


def read_shot(record: Record, slots: list[str], options: Options) -> Shot:
    """The values that fill these slots. A record with none at all is planned."""
    fields, heights = record.fields()
    values, errors = fields[: len(slots)], fields[len(slots) :]
    # A record of three values has three standard errors or none.
    lone_height = len(slots) == 3 and len(errors) == 1 and not heights and errors[0] not in MARKS
    if lone_height:
        heights, errors = f"{errors[0]}/0", []
    if len(errors) > len(slots) or 0 < len(values) < len(slots) or any(value in MARKS for value in values):
        raise Unreadable("starnet-values", record.text, values=slots)
    if slots[0] in ("angle", "bearing") and not options.gon and _looks_spaced(fields):
        raise Unreadable("starnet-spaced-angle", " ".join(fields[:3]))
    shot = Shot(
        record.line,
        scale=options.scale,
        refraction=options.refraction,
        instrument=options.instrument,
        propagate=options.propagate,
        add_centring=options.add_centring,
        lone_height=lone_height,
    )
    if heights:
        instrument, _, target = heights.partition("/")
        shot.heights = options.length(instrument), options.length(target)
    for at, slot in enumerate(slots):
        if values[at : at + 1] != ["?"]:
            error = errors[at] if at < len(errors) else "&"
            linear = slot in ("distance", "slope", "rise")
            sigma = standard_error(
                error, *((options.metres, HELD_LENGTH) if linear else (options.angle_error, HELD_ANGLE))
            )
            value = _value(slot, values[at], options) if values else NAN
            shot.readings[slot] = Reading(value, sigma, error == "*", error == "!")
    if (zenith := shot.readings.get("zenith")) and zenith.value > math.pi:
        zenith.value, shot.face_two = TURN - zenith.value, True
    if options.reduce or options.in_plan:
        _reduce(shot, record)
    return shot


def _looks_spaced(fields: list[str]) -> bool:
    """Whether the fields open like 88 33 54.1."""
    parts = [field.replace(",", ".").partition(".")[0] for field in fields[:3]]
    whole = len(parts) == 3 and parts[:2] == fields[:2] and all(part.isdecimal() and len(part) < 4 for part in parts)
    return whole and int(parts[1]) < 60 and int(parts[2]) < 60


def _value(slot: str, word: str, options: Options) -> float:
    if slot == "bearing":
        return options.bearing(word)
    if slot == "angle":
        return options.angle(word)
    if slot == "zenith":
        zenith = (
            options.angle(word)
            if options.delta is False or "-" in word[1:] or "°" in word
            else _if_level(word, options)
        )
        if zenith < 0:
            raise Unreadable("starnet-zenith-negative", word)
        return zenith
    length = options.length(word)
    if length <= 0 and slot != "rise":
        raise Unreadable("starnet-distance-zero", word)
    return length


def _if_level(word: str, options: Options) -> float:
    """A bare number as a zenith angle, if it is near enough to the horizon not to be a height difference."""
    half_turns = parse_number(word) / (200 if options.gon else 180)
    if not (half_turns > 0 and 1 / 6 < half_turns % 1 < 5 / 6):
        raise Unreadable("starnet-rise-or-zenith", word)
    return options.angle(word)


def _reduce(shot: Shot, record: Record) -> None:
    """Under .3REDUCE, in a 2D project, or by choice, keep the horizontal distance alone."""
    slope, zenith, rise = (shot.readings.pop(slot, None) for slot in ("slope", "zenith", "rise"))
    shot.reduced = bool(slope or zenith or rise)
    if slope:
        if not zenith or math.sin(zenith.value) <= 1e-6:
            raise Unreadable("starnet-slope-alone", record.text)
        shot.readings["distance"] = replace(slope, value=horizontal(slope.value, zenith.value))
