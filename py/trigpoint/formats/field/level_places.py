"""Decides which stops of level lines are one point.

Names that a person gave always join, so that a bad run shows as a misclosure. A number joins where the heights agree,
or where a line begins or ends on it and nothing speaks against that.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import compress, pairwise

from trigpoint.formats.field.level_lines import Line, Part, Stop
from trigpoint.formats.field.records import known
from trigpoint.model.builder import NAN

NEAR = 0.05
"""Metres within which two heights under one number are more likely a bad reading, or settlement, than two points."""
ELSEWHERE = 1.0
"""Metres. A staff is seldom misread by more."""
RELIEF = 10
"""Times the noise by which heights must vary for their agreement to tell anything: all floors are alike."""
CHANCE = 0.005
"""The risk taken of joining counted numbers whose heights agree by luck. It is small because a mark that is wrongly
kept apart loses only a check, while a wrong join loses a point."""
RECENT = 20
"""Earlier uses of one number that are tried, which keeps the time linear in a file of many lines."""


Pair = tuple[Stop, Stop]
"""An earlier stop, and a later one with its name."""


class Reason(Enum):
    """Why a number was taken to be an earlier point."""

    HEIGHTS = auto()
    TERMINAL = auto()
    NEARLY = auto()
    GUESS = auto()


@dataclass(eq=False)
class Frame:
    """Lines that are tied together, with what each adds to its heights to bring them into one system."""

    shifts: dict[Line, float]
    datum: float = NAN
    """What brings that system onto true heights."""
    controlled: bool = False
    """The datum comes from control, and not from a height entered in the field."""


class Places:
    """`control` has the height of each control point, or NaN. `chosen` are numbers that the user vouches for."""

    def __init__(self, lines: list[Line], control: dict[str, float], chosen: set[str]) -> None:
        self.lines, self.control = lines, control
        self.reasons: dict[Stop, tuple[Reason, float]] = {}
        """For each stop that was joined by its number: why, and the misclosure that came of it."""
        self.on_control: dict[Stop, float] = {}
        """Counted stops that were taken to be control, with how far they miss its height."""
        self.unlike: set[tuple[Line, Line, bool]] = set()
        """Lines whose shared numbers are other points, and whether that is known only of counted ones."""
        self.untold: set[Stop] = set()
        """Counted stops on ground so level that their agreement with others of their number tells nothing."""
        self.unchecked: list[Pair] = []
        """Joins at the end of a line, made with no heights to compare."""
        self.frames = {line: Frame({line: 0.0}) for line in lines}
        self.uses: defaultdict[str, list[Stop]] = defaultdict(list)
        self._parents: dict[Stop, Stop] = {}
        for stop in (stop for line in lines for stop in line.stops if stop.name):
            stop.number &= stop.name not in chosen
            stop.counted &= stop.number
            self.uses[stop.name].append(stop)
        self._join_certain()
        self._join_continued()
        for line in lines:
            frame = self.frames[line]
            if line.real and not known(frame.datum):
                frame.datum = -frame.shifts[line]
        # The ends of lines tie them together, which gives heights to compare that there were not before.
        self._join_agreeing()
        self._join_terminals(passing=False)
        self._join_terminals(passing=True)
        self._join_agreeing()
        self._find_counted_control()

    def place(self, stop: Stop) -> Stop:
        """The stop that stands for all at its point."""
        root = stop
        while root in self._parents:
            root = self._parents[root]
        if root is not stop:
            self._parents[stop] = root
        return root

    def height(self, stop: Stop) -> float:
        """In its frame."""
        return stop.height + self.frames[stop.owner].shifts[stop.owner]

    def gap(self, one: Stop, other: Stop) -> float:
        """How much higher the second is; NaN where neither levelling nor known heights relate them."""
        first, second = self.frames[one.owner], self.frames[other.owner]
        return self.height(other) - self.height(one) + (0.0 if first is second else second.datum - first.datum)

    def _tied(self, one: Stop, other: Stop) -> bool:
        return self.frames[one.owner] is self.frames[other.owner]

    def _level(self, one: Stop, other: Stop) -> bool:
        """Whether they are at one height, as nearly as the way between them could be levelled."""
        apart = other.setups - one.setups if one.owner is other.owner else one.owner.setups + other.owner.setups
        return abs(self.gap(one, other)) <= _allowed(one, other, abs(apart))

    def _join(self, one: Stop, other: Stop, reason: Reason | None = None) -> None:
        first, second = self.place(one), self.place(other)
        if first is second or (first.point and second.point and first.point != second.point):
            return
        if reason:
            self.reasons[other] = reason, self.gap(one, other)
        self._parents[second], first.point = first, first.point or second.point
        kept, gone = self.frames[one.owner], self.frames[other.owner]
        if kept is gone:
            return
        shift = self.height(one) - self.height(other)
        if len(gone.shifts) > len(kept.shifts):
            kept, gone, shift = gone, kept, -shift
        for line, own in gone.shifts.items():
            kept.shifts[line], self.frames[line] = own + shift, kept
        if (gone.controlled, known(gone.datum)) > (kept.controlled, known(kept.datum)):
            kept.datum, kept.controlled = gone.datum - shift, gone.controlled

    def _join_certain(self) -> None:
        points: dict[str, Stop] = {}
        for name, stops in self.uses.items():
            for stop in stops:
                meant = name in self.control and (stop.terminal or not stop.counted) and not stop.unchanged
                if stop.point or meant or not stop.number:
                    self._name(stop, stop.point or name, points)
        for line in self.lines:
            start, end = line.stops[0], line.stops[-1]
            if line.legs and end.part == Part.END and end.name == start.name != "" and not end.unchanged:
                self._join(start, end)

    def _name(self, stop: Stop, point: str, points: dict[str, Stop]) -> None:
        self.place(stop).point = point
        self._join(points.setdefault(point, stop), stop)
        frame = self.frames[stop.owner]
        if known(height := self.control.get(point, NAN)) and not frame.controlled:
            frame.datum, frame.controlled = height - self.height(stop), True

    def _earlier(self) -> Iterator[tuple[Stop, list[Stop]]]:
        """Each stop of this file, in the order of reading, with the last ones before it that have its name."""
        seen: defaultdict[str, list[Stop]] = defaultdict(list)
        for stop in (stop for line in self.lines for stop in line.stops if stop.name):
            if stop.owner.legs:
                yield stop, seen[stop.name][-RECENT:]
            seen[stop.name].append(stop)

    def _join_continued(self) -> None:
        """A line that is begun with the very height that a point was given continues from that point."""
        for stop, earlier in self._earlier():
            line = stop.owner
            if stop.part == Part.START and line.real:
                twins = [each for each in earlier if abs(each.height - stop.height) <= line.noise]
                if twin := next((each for each in reversed(twins) if known(each.owner.entered)), None):
                    line.real = twin.owner.real
                    self._join(twin, stop, Reason.HEIGHTS)

    def _join_agreeing(self) -> None:
        """Compare each stretch of a line, in which no number recurs, with the stretches before it."""
        stretches: dict[Stop, Stop] = {}
        for line in self.lines:
            first, names = line.stops[0], set[str]()
            for stop in (stop for stop in line.stops if stop.number):
                if stop.name in names:
                    first, names = stop, set()
                names.add(stop.name)
                stretches[stop] = first
        shared: defaultdict[tuple[Stop, Stop, bool, bool], list[Pair]] = defaultdict(list)
        for stop, earlier in self._earlier():
            for other in (other for other in earlier if stop.number and other.number):
                counted = stop.counted and other.counted
                turning = counted and not (stop.part == other.part == Part.SIDE)
                shared[stretches[other], stretches[stop], counted, turning].append((other, stop))
        for (*_, counted, turning), pairs in shared.items():
            if any(self.place(one) is not self.place(other) for one, other in pairs):
                (self._judge_turning if turning else self._judge)(pairs, self._agreeing(pairs, counted))

    def _agreeing(self, pairs: list[Pair], counted: bool) -> list[bool]:
        """Which pairs are at one height, or have the same rise to a neighbour, which holds across a blunder too."""
        alike = [False] * len(pairs)
        for at, ((one, other), (next_one, next_other)) in enumerate(pairwise(pairs)):
            setups = abs(next_one.setups - one.setups) + abs(next_other.setups - other.setups)
            if abs(next_one.height - one.height - next_other.height + other.height) <= _allowed(one, other, setups):
                alike[at] = alike[at + 1] = True
        heights = [one.height for (one, _), same in zip(pairs, alike, strict=True) if same]
        far = abs(self.gap(*pairs[0])) > ELSEWHERE
        telling = (
            len(heights) >= 2 + (counted or far) and max(heights) - min(heights) > RELIEF * pairs[0][1].owner.noise
        )
        return [(same and telling) or self._level(*pair) for pair, same in zip(pairs, alike, strict=True)]

    def _by_luck(self, pairs: list[Pair], agreeing: list[Pair]) -> bool:
        """Whether other points with these counted numbers could well agree as closely. If so, they are `untold`."""
        one, other = pairs[0]
        if not (agreeing and one.counted and other.counted):
            return False
        noise = _allowed(one, other, 0)
        relief = max(one.owner.relief, other.owner.relief, noise)
        # In logarithms, as a line may have thousands of sights. Luck has a try with each choice of pairs and of lines.
        uses = min(RECENT, *(len(self.uses[stop.name]) for stop, _ in agreeing))
        luck = math.log(math.comb(len(pairs), len(agreeing)) * math.comb(uses, 2))
        offset = math.inf
        for one, other in agreeing:
            last, offset = offset, other.height - one.height
            miss = min(relief, abs(offset - last), abs(gap) if known(gap := self.gap(one, other)) else math.inf)
            luck += math.log(max(miss, noise) / relief)
        if lucky := luck > math.log(CHANCE):
            self.untold.update(stop for pair in agreeing for stop in pair)
        return lucky

    def _judge_turning(self, pairs: list[Pair], agree: list[bool]) -> None:
        """A count explains why foot plates share numbers, and among many some agree by chance: so all must."""
        inner = [same for pair, same in zip(pairs, agree, strict=True) if Part.END not in (pair[0].part, pair[1].part)]
        retraced = (len(pairs) > 1 and all(agree)) or (len(inner) > 1 and all(inner))
        exact = [
            (one, other)
            for one, other in pairs
            if retraced or (abs(self.gap(one, other)) <= _allowed(one, other, 0) and len(self.uses[one.name]) == 2)
        ]
        for one, other in () if self._by_luck(pairs, exact) else exact:
            self._join(one, other, Reason.HEIGHTS)
        if not retraced and len(pairs) > 1:
            self.unlike.add((pairs[0][0].owner, pairs[0][1].owner, True))

    def _judge(self, pairs: list[Pair], agree: list[bool]) -> None:
        most = 2 * sum(agree) >= len(pairs)
        # Where every line counts its sights from 1, a few agree by chance.
        if crowded := (most or len(pairs) <= 2) and any(self._is_crowded(*pair) for pair in pairs[:3]):
            most = sum(agree) >= 3 and 4 * sum(agree) >= 3 * len(pairs)
        agreeing = list(compress(pairs, agree)) if most else []
        if self._by_luck(pairs, agreeing):
            self.untold.update(stop for pair in pairs for stop in pair)
            return
        for one, other in agreeing:
            self._join(one, other, Reason.HEIGHTS)
        for one, other in pairs if most or (len(pairs) <= 2 and not crowded) else ():
            if not abs(self.gap(one, other)) < NEAR or one.passing or other.passing:
                continue
            if not most and one.counted and other.counted and max(one.owner.relief, other.owner.relief) < NEAR:
                self.untold.update((one, other))
            else:
                self._join(one, other, Reason.TERMINAL if one.terminal and other.terminal else Reason.NEARLY)
        # A misclosure between the ends of two lines is no sign of other points.
        apart = [pair for pair in pairs if self.place(pair[0]) is not self.place(pair[1])]
        apart = [(one, other) for one, other in apart if not (one.terminal and other.terminal)]
        if not most and len(apart) + crowded > 1:
            weak = sum(not (one.counted or other.counted) for one, other in apart) < 2
            self.unlike.add((pairs[0][0].owner, pairs[0][1].owner, weak))

    def _is_crowded(self, one: Stop, other: Stop) -> bool:
        """Whether a count may have given their number to yet another place."""
        rest = (each for each in self.uses[one.name][:RECENT] if each is not one and each is not other)
        elsewhere = (not (self._level(one, each) or self._level(other, each)) for each in rest)
        return one.counted and other.counted and any(elsewhere)

    def _join_terminals(self, *, passing: bool) -> None:
        """`passing` lets a line begin on what seemed a foot plate, which is tried last."""
        for stop, earlier in self._earlier():
            if not stop.number or any(self.place(each) is self.place(stop) for each in earlier):
                continue
            if fitting := [
                each for each in earlier[::-1] if (passing or not each.passing) and self._may_meet(each, stop)
            ]:
                other = max(fitting, key=lambda each: (self._level(each, stop), each.terminal, not each.counted))
                rivals = {self.place(each) for each in fitting if not each.passing} - {self.place(other)}
                reason = Reason.GUESS if rivals or other.passing or stop.passing else Reason.TERMINAL
                if reason == Reason.TERMINAL and not known(self.gap(other, stop)):
                    self.unchecked.append((other, stop))
                self._join(other, stop, Reason.HEIGHTS if self._level(other, stop) else reason)

    def _may_meet(self, one: Stop, other: Stop) -> bool:
        """Whether a line can have begun or ended on a point of another."""
        if not (one.terminal or other.terminal) or (one.owner, other.owner, False) in self.unlike:
            return False
        if one.counted and other.counted and (one.owner, other.owner, True) in self.unlike and one.part != Part.END:
            return False
        if self._level(one, other):
            return not (one.passing and other.counted) and not (other.passing and one.counted)
        keyed = [stop.part == Part.START or not stop.counted for stop in (one, other)]
        if one.unchanged or other.unchanged or not any(keyed):
            return False
        gap = abs(self.gap(one, other))
        if not all(chosen or stop.terminal for chosen, stop in zip(keyed, (one, other), strict=True)):
            return other.part == Part.START and not gap > NEAR
        closing = one.terminal and other.terminal and keyed[1] and self._tied(one, other)
        return closing or not gap > ELSEWHERE

    def _find_counted_control(self) -> None:
        """Control always joins. Where a count passed its number more than once, it is the place that fits best."""
        for name, height in self.control.items():
            stops = self.uses.get(name, [])
            held = [stop for stop in stops if self.place(stop).point == name]
            points = {name: held[0]} if held else {}
            misses = {stop: self.height(stop) + self.frames[stop.owner].datum - height for stop in stops}
            loose = [stop for stop in stops if not self.place(stop).point]
            loose.sort(key=lambda stop: abs(misses[stop]) if known(misses[stop]) else math.inf)
            for stop in loose:
                if not self.place(stop).point and (
                    not points or abs(misses[stop]) <= _allowed(stop, stop, stop.setups)
                ):
                    self.on_control[stop] = misses[stop] if self.frames[stop.owner].controlled else NAN
                    self._name(stop, name, points)


def _allowed(one: Stop, other: Stop, setups: int) -> float:
    """The staff is put down again once, and the error of the set-ups adds up as a random walk."""
    return max(one.owner.noise, other.owner.noise) * (1 + math.sqrt(setups))
