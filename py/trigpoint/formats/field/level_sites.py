"""Finds level lines that hang together only by the number 1, and so may be of different sites."""

from collections import defaultdict
from itertools import pairwise

from trigpoint.formats.field.level_lines import Line, Part, Stop
from trigpoint.formats.field.level_places import Places
from trigpoint.formats.field.records import known
from trigpoint.model.builder import NAN

FIRST_NUMBER = "1"
"""Where every count begins, so that each site has a point of this name."""


def joined_across_sites(places: Places) -> set[Stop]:
    """The stops whose join on that number carries heights from one line to another, with nothing to check it."""
    joins = [(one, other) for one, other in places.unchecked if other.name == FIRST_NUMBER]
    if not joins:
        return set()
    sites = _sites(places, without={places.place(stop) for _, stop in joins})
    real = {
        sites[line]
        for line in places.lines
        if line.real or any(known(places.control.get(stop.point, NAN)) for stop in line.stops)
    }
    before = {line: last for last, line in pairwise(places.lines)}

    def guessed(one: Stop, other: Stop) -> bool:
        both = {sites[one.owner], sites[other.owner]}
        if len(both) == 1 or both <= real:
            return False
        if one.owner.stops[0].name == other.owner.stops[0].name == FIRST_NUMBER:
            # Both count their heights from it, so the join matters only where it brings true heights.
            return bool(both & real)
        carries_on = other.part == Part.START and before.get(other.owner) is one.owner
        return not carries_on

    return {other for one, other in joins if guessed(one, other)}


def _sites(places: Places, without: set[Stop]) -> dict[Line, Line]:
    """For each line, the first of those that it is tied to by points other than these."""
    visitors: defaultdict[Stop, list[Line]] = defaultdict(list)
    for line in places.lines:
        for place in {places.place(stop) for stop in line.stops} - without:
            visitors[place].append(line)
    sites: dict[Line, Line] = {}
    for first in places.lines:
        waiting = [first]
        while waiting:
            if (line := waiting.pop()) not in sites:
                sites[line] = first
                waiting += [other for stop in line.stops for other in visitors.pop(places.place(stop), ())]
    return sites
