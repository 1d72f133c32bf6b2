"""Level lines against the heights in their file: those that the instrument carried, and those that were keyed in."""

import math

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.level_lines import Line, Part, Stop
from trigpoint.formats.field.level_places import Frame, Places
from trigpoint.formats.field.records import known
from trigpoint.model.builder import NAN
from trigpoint.model.faults import Edit, Remedy, remedy
from trigpoint.model.units import Units

AGREEMENT = 1.6
"""In steps of the recorded heights, by which rounding alone can part them from a rise."""
LARGEST_DISCREPANCY = 0.002
"""Metres between two readings of one rise."""
THIRD_ORDER = 0.012
"""Metres for the root of a kilometre: the usual limit for ordinary levelling between benchmarks."""
PUBLISHED = 0.003
"""Metres by which two benchmarks may disagree, however close they are."""


def check_rises(lines: list[Line], book: FieldBook) -> None:
    """Compare each rise with its repeat, and with the heights in the file."""
    small = book.units.small_text
    misses: list[float] = []
    allowed = AGREEMENT * _step([leg.height for line in lines for leg in line.legs], book.units)
    for line in lines:
        stops = iter(line.stops[1:])
        before, carried = line.entered, 1
        for leg in line.legs:
            recorded = [*(side.height for side in leg.sides), *([leg.height] if leg.fores else [])]
            for height, stop in zip(recorded, stops, strict=False):
                if known(miss := abs(before + stop.rise - height)):
                    misses.append(miss)
                if miss > allowed * math.sqrt(carried):
                    twice = abs(before + 2 * stop.rise - height) < LARGEST_DISCREPANCY < miss / 10
                    code = "setup-counted-twice" if twice else "readings-miss-height"
                    code = code if miss > LARGEST_DISCREPANCY else "readings-nearly-give-height"
                    book.warn(stop.line, code, points=[stop.point], miss=small(miss))
            # Some files record a height only at the end of the line.
            before, carried = (leg.height, 1) if known(leg.height) else (before + stop.rise, carried + 1)
            rises = [back.value - fore.value for back, fore in zip(leg.backs, leg.fores, strict=False)]
            if rises and stop.before and (spread := max(rises) - min(rises)) > LARGEST_DISCREPANCY:
                ends = [stop.before.point, stop.point]
                book.warn(leg.backs[0].line, "double-rises-differ", points=ends, spread=small(spread))
    if misses:
        book.note("rises-match-heights", count=len(misses), largest=f"{max(misses) * 1000:.2f} mm")


def _step(heights: list[float], units: Units) -> float:
    """The last digit of the recorded heights, in metres."""
    for step in (0.001,) if units.lengths == "m" else (0.01, 0.001):
        if not any(abs(math.remainder(height / units.metres, step)) > 1e-7 for height in heights):
            return step * units.metres
    return 0.0001


def check_entered_heights(lines: list[Line], places: Places, book: FieldBook) -> None:
    """Keep one entered height for each connected part, since the others could contradict it, and try them by it."""
    sighted = {name for setup in book.setups for name in (setup.station, *(shot.target for shot in setup.shots))}
    for frame in dict.fromkeys(places.frames[line] for line in lines):
        entered = [line for line in frame.shifts if known(line.entered) and (line.stops[0].rows or not line.legs)]
        if not entered:
            continue
        first = min(entered, key=lambda line: (bool(line.legs), not line.real, line.stops[0].line))
        # Heights start from the total station's, where it shares a point.
        if first.legs and sighted.isdisjoint(stop.point for line in frame.shifts for stop in line.stops):
            book.builder.declare(first.stops[0].point, (NAN, NAN, first.entered), line=first.stops[0].line)
        allowed = _allowed(sum(line.length for line in frame.shifts))
        for line in (line for line in entered if line.legs):
            _check_start(line, first, frame, allowed, places, book)
    for line in lines:
        _check_closing(line, places, book)


def _check_start(line: Line, first: Line, frame: Frame, allowed: float, places: Places, book: FieldBook) -> None:
    start, origin, text = line.stops[0], first.stops[0], book.units.length_text
    found = places.height(start) + (frame.datum if frame.controlled else -frame.shifts[first])
    if known(published := places.control.get(start.point, NAN)):
        found, allowed = published, PUBLISHED
    if abs(found - line.entered) <= allowed or (frame.controlled and not line.real):
        return
    blanks = {"points": [start.point], "entered": text(line.entered), "found": text(found)}
    blanks["gap"] = book.units.size_text(abs(found - line.entered))
    if frame.controlled:
        book.warn(start.line, "entered-height-misses-control", **blanks)
    elif line.real:
        cures = [_holding((start, line.entered))] + [
            _holding((origin, first.entered), (start, line.entered))
        ] * first.real
        cures = cures[:1] if origin.point == start.point else cures
        book.warn(
            start.line,
            "entered-heights-disagree",
            origin=origin.point,
            height=text(first.entered),
            remedies=cures,
            **blanks,
        )
    elif first.real:
        cures = [_holding((start, line.entered))]
        book.warn(
            start.line,
            "entered-height-set-aside",
            origin=origin.point,
            height=text(first.entered),
            remedies=cures,
            **blanks,
        )
    else:
        book.note("entered-heights-arbitrary", origin=origin.point, height=text(first.entered))


def _check_closing(line: Line, places: Places, book: FieldBook) -> None:
    """A loop, or a line between control points, shows its misclosure in the adjustment. Another would not."""
    start = line.stops[0]
    end = next((stop for stop in reversed(line.stops) if stop.part != Part.SIDE), start)
    if not line.run or end is start or not known(line.run.closing + line.entered):
        return
    miss = line.run.closing - end.height
    ends = (start, line.entered), (end, line.run.closing)
    held = [abs(places.control.get(stop.point, NAN) - height) <= PUBLISHED for stop, height in ends]
    if all(held) or (end.point == start.point and abs(line.run.closing - line.entered) <= PUBLISHED):
        return
    free = [each for each in ends if not known(places.control.get(each[0].point, NAN)) and end.point != start.point]
    book.warn(
        line.run.closing_line,
        "line-misses-closing-height" if abs(miss) > _allowed(line.length) else "line-meets-closing-height",
        points=[start.point, end.point],
        start=start.point,
        end=end.point,
        height=book.units.length_text(line.run.closing),
        miss=book.units.size_text(abs(miss)),
        remedies=[_holding(*free)] if free else [],
    )


def _allowed(length: float) -> float:
    return max(PUBLISHED, THIRD_ORDER * math.sqrt(length / 1000))


def _holding(*heights: tuple[Stop, float]) -> Remedy:
    edits = (Edit("fix-height", (f"{height:.6f}",), (stop.point,)) for stop, height in heights)
    return remedy("hold-entered-heights", *edits, names=[stop.point for stop, _ in heights])
