"""Level runs as height differences, one for each sight."""

import math
from collections import Counter

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.level_checks import check_entered_heights, check_rises
from trigpoint.formats.field.level_lines import Line, Part, Stop, lines_in, lines_of, weigh_names
from trigpoint.formats.field.level_names import Names
from trigpoint.formats.field.level_places import Places
from trigpoint.formats.field.records import Reading, Sight
from trigpoint.model.builder import NAN
from trigpoint.model.faults import Edit, remedy
from trigpoint.model.kinds import Kind

SETUP_SIGMA = 0.001
"""Metres, where sights have no lengths: a staff read twice to the millimetre."""
SAME_RISE = 0.01
"""Metres within which a rise is the one that a book's own heights show. The other sign is metres out."""


def reduce_levels(book: FieldBook) -> None:
    """Add the book's level runs to its job."""
    turned = _turn_signs(book)
    if not (lines := lines_of(book)):
        return
    everything = [*(line for job in book.earlier for line in lines_in(job)), *lines]
    weigh_names(everything)
    chosen = {name.strip() for name in book.choices.benchmarks.split(",")} - {"", "all"}
    places = Places(everything, {name: place[2] for name, place in book.control.items()}, chosen)
    if missing := chosen - places.uses.keys() - {"none"}:
        book.warn(0, "benchmarks-not-found", names=sorted(missing))
    names = Names(book, lines, places)
    before = len(book.builder)
    visits = Counter(stop.point for line in everything for stop in line.stops)
    _observe(book, lines, visits, summing=bool(chosen))
    names.report()
    setups = sum(len(line.legs) for line in lines)
    book.note("levels-read", runs=len(lines), setups=setups, sections=len(book.builder) - before)
    check_rises(lines, book)
    check_entered_heights(lines, places, book)
    _report_signs(book, lines, *turned)


def _observe(book: FieldBook, lines: list[Line], visits: Counter[str], *, summing: bool) -> None:
    """Turning points without a name are summed into sections, and so are counted ones if benchmarks are chosen."""
    summed: list[str] = []
    for line in lines:
        start, way = line.stops[0], list[Stop]()
        for at, stop in enumerate(line.stops[1:], 1):
            if stop.part == Part.SIDE:
                _section(book, start, [stop])
                continue
            way.append(stop)
            if (
                stop.passing
                and (summing or not stop.name)
                and visits[stop.point] == 1
                and stop.point not in book.control
            ):
                following = line.stops[at + 1]
                # Side sights hang on a turning point, and a loop needs one to show its misclosure.
                if following.part != Part.SIDE and following.point != start.point:
                    summed += filter(None, [stop.name])
                    continue
            _section(book, start, way)
            start, way = stop, []
    if summed:
        book.note("turning-points-summed", names=[*dict.fromkeys(summed)])


def _section(book: FieldBook, start: Stop, way: list[Stop]) -> None:
    end, unit = way[-1], book.units.metres
    if end.point == start.point:
        book.skip(end.line, "staff-on-backsight")
        return
    rise, length = sum(stop.rise for stop in way), round(sum(stop.length for stop in way) / unit, 2) * unit
    sigma = NAN
    if not length > 0:
        sigma, length = round(SETUP_SIGMA * math.sqrt(len(way)), 5), NAN
        book.note("level-setups-weighted")
    rise = round(rise / unit, 6) * unit
    row = book.builder.observe(Kind.LEVEL, start.point, end.point, rise, sigma, length=length, line=end.line)
    for stop in (start, end):
        stop.rows.append(row)
        book.describe(stop.point, stop.description)


def _turn_signs(book: FieldBook) -> tuple[dict[int, float], bool]:
    """Some books write a minus before each foresight, to be added; elsewhere a minus is an inverted staff.

    Returns the readings that were made positive, by their lines, and whether the book's own heights show that.
    """
    votes = 0
    readings: list[Reading] = []
    for run in book.runs:
        height, collimation = run.height, NAN
        for each in run.readings:
            if each.sight == Sight.BACK:
                collimation = height + each.value
                continue
            readings.append(each)
            if each.value < -SAME_RISE:
                votes += abs(collimation + each.value - each.height) < SAME_RISE
                votes -= abs(collimation - each.value - each.height) < SAME_RISE
            height = each.height if each.sight == Sight.FORE else height
    fores = [each for each in readings if each.sight == Sight.FORE] or readings
    upright = all(each.value >= 0 for run in book.runs for each in run.readings if each.sight == Sight.BACK)
    if not (votes > 0 or (not votes and upright and len(fores) > 1 and all(each.value < 0 for each in fores))):
        return {}, False
    # Intermediate sights may be written either way.
    sides = any(each.value < 0 for each in readings if each.sight == Sight.SIDE)
    turned = [each for each in readings if each.sight == Sight.FORE or sides]
    for each in turned:
        each.value = -each.value
    return {each.line: each.value for each in turned}, votes > 0


def _report_signs(book: FieldBook, lines: list[Line], turned: dict[int, float], proven: bool) -> None:
    if not turned:
        return
    stops = [stop for line in lines for stop in line.stops[1:] if stop.line in turned]
    # A stop's first row is the one that arrives there, and takes in the set-ups that were summed before it.
    edits, shift = [], 0.0
    for stop in stops:
        shift += 2 * turned[stop.line]
        if stop.rows:
            edits.append(Edit("revalue", ("1", f"{shift:.6f}"), rows=(stop.rows[0],)))
            shift = 0.0
    code = "foresights-signed" if proven else "foresights-taken-as-signed"
    book.warn(min(turned), code, remedies=[] if proven else [remedy("staff-was-inverted", *edits)])
