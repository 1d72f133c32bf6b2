"""Names the points of level lines, and reports each decision about a number with the edit that reverses it."""

import math
from collections import Counter, defaultdict

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.level_lines import Line, Part, Stop
from trigpoint.formats.field.level_places import ELSEWHERE, NEAR, RECENT, Places, Reason
from trigpoint.formats.field.level_sites import joined_across_sites
from trigpoint.formats.field.records import known
from trigpoint.formats.jobtext.words import quote
from trigpoint.formats.limits import MOST_NAMED
from trigpoint.model.faults import Edit, Remedy, remedy
from trigpoint.model.names import further_name

UNNAMED = {Part.START: "START", Part.TURN: "TP", Part.END: "END", Part.SIDE: "IS"}


class Names:
    def __init__(self, book: FieldBook, lines: list[Line], places: Places) -> None:
        self.book, self.lines, self.places = book, lines, places
        self._taken = {*book.elsewhere, *book.builder.index, *places.uses}
        self._counts = Counter[str]()
        self._holders = {stop.point: stop for stops in places.uses.values() for stop in stops if stop.point}
        self._parted: set[Stop] = set()
        stops = [stop for line in lines for stop in line.stops]
        visits = Counter(map(places.place, stops))
        # The mark that is read most often has the first claim to its number, and a foot plate the last.
        for stop in sorted(stops, key=lambda stop: (stop.passing, -visits[places.place(stop)])):
            place = places.place(stop)
            place.point = place.point or self._name_for(stop)
            stop.point = place.point
        self._across_sites = joined_across_sites(places)

    def _name_for(self, stop: Stop) -> str:
        if not stop.name:
            return self._another(UNNAMED[stop.part], 1)
        sighted = stop.passing and stop.name in self.book.builder.index
        if not sighted and self._holders.setdefault(stop.name, stop) is stop:
            return stop.name
        self._parted.add(stop)
        return self._another(stop.name)

    def _another(self, name: str, first: int = 2) -> str:
        other = further_name(name, self._taken, max(first, self._counts[name]))
        self._counts[name] = int(other.rpartition("~")[2])
        self._taken.add(other)
        return other

    def report(self) -> None:
        """Once the stops know their rows. Doubts are put one by one, and the rest a line at a time."""
        for line in self.lines:
            groups: defaultdict[str, list[tuple[Stop, Stop]]] = defaultdict(list)
            for stop in (stop for stop in line.stops if stop.rows):
                if stop in self._parted:
                    self._report_parted(stop, groups)
                else:
                    self._report_joined(stop, groups)
            for code, pairs in groups.items():
                for batch in (pairs[at : at + MOST_NAMED] for at in range(0, len(pairs), MOST_NAMED)):
                    stops, joined = [stop for stop, _ in batch], code in ("level-numbers-agree", "level-lines-meet")
                    self._say(code, stops, self._parting(stops) if joined else _joining(batch))

    def _report_joined(self, stop: Stop, groups: defaultdict[str, list[tuple[Stop, Stop]]]) -> None:
        reason, gap = self.places.reasons.get(stop, (None, math.nan))
        if stop in self.places.on_control:
            miss = self.places.on_control[stop]
            if abs(miss) > NEAR:
                self._say("counted-number-misses-control", [stop], self._parting([stop]), miss)
            elif not known(self.places.control[stop.name]):
                self._say("counted-number-on-control", [stop], self._parting([stop]))
        elif reason == Reason.NEARLY:
            self._say("level-number-nearly-agrees", [stop], self._parting([stop]), gap)
        elif reason == Reason.GUESS or stop in self._across_sites:
            self._say("level-number-guessed", [stop], self._parting([stop]))
        elif reason:
            groups["level-numbers-agree" if reason == Reason.HEIGHTS else "level-lines-meet"].append((stop, stop))

    def _report_parted(self, stop: Stop, groups: defaultdict[str, list[tuple[Stop, Stop]]]) -> None:
        places = self.places
        holder = self._holders.get(stop.name, stop)
        uses = places.uses[stop.name]
        others = [each for each in uses[:RECENT] if each.point != stop.point and not each.passing and each.point]
        if stop.passing or not others:
            code = "level-name-unchanged" if stop.unchanged else "turning-numbers-reused"
            groups[code].append((stop, holder))
            return
        other = min(others, key=lambda each: abs(gap) if known(gap := places.gap(each, stop)) else math.inf)
        gap, counted = places.gap(other, stop), stop.counted or other.counted
        lines = ((other.owner, stop.owner), (stop.owner, other.owner))
        explained = any((*pair, weak) in places.unlike for pair in lines for weak in {False, counted})
        if stop in places.untold and not abs(gap) > NEAR:
            groups["level-numbers-untold"].append((stop, other))
        elif explained or (counted and not abs(gap) < NEAR) or (abs(gap) > ELSEWHERE and not stop.terminal):
            groups["level-numbers-reused"].append((stop, other))
        else:
            code = "level-number-at-two-heights" if known(gap) else "level-number-unproven"
            self._say(code, [stop], _joining([(stop, other)]), gap, other=other.point)

    def _parting(self, stops: list[Stop]) -> Remedy:
        edits = (Edit("rename", (self._another(each.name),), (each.point,), tuple(each.rows)) for each in stops)
        return remedy("part-points", *edits, count=len(stops))

    def _say(self, code: str, stops: list[Stop], cure: Remedy, gap: float = 0.0, **blanks: str) -> None:
        points, names = dict.fromkeys(stop.point for stop in stops), [*dict.fromkeys(stop.name for stop in stops)]
        size = self.book.units.size_text(abs(gap))
        self.book.warn(stops[0].line, code, points=points, names=names, gap=size, remedies=[cure], **blanks)


def _joining(pairs: list[tuple[Stop, Stop]]) -> Remedy:
    kept = [(other.point if other is not stop else stop.name, stop.point) for stop, other in pairs]
    statements = tuple(f"same {quote(name)} {quote(own)}" for name, own in kept)
    return remedy("join-points", Edit("add", statements), count=len(pairs))
