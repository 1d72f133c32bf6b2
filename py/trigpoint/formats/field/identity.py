"""Decides, by what the file shows, which numbers at different set-ups mean one point.

A name that a person gave always joins, so that a real misclosure shows. A number that the instrument counted out
joins only where the sights or the recorded coordinates agree.
"""

import cmath
import math
import re
from collections import Counter
from itertools import combinations, groupby

from trigpoint.formats.field.bodies import AGREES, Body, add_body, consensus, ground, in_plan, moved
from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.records import Setup, Shot
from trigpoint.formats.field.renamer import Renamer
from trigpoint.model.angles import DEGREE, signed
from trigpoint.model.names import written_name

NUMBERED = re.compile(r"(.*?)([0-9]{1,15})")
ELSEWHERE = 1.0
"""Metres. Errors along a traverse do not add up to this."""
FAR = 10.0
"""Metres. A traverse that misses by this has a wrong name, not a misclosure."""
LEAST_RESTART = 3
"""Where a person may have chosen the numbers, fewer that land elsewhere are more likely blunders."""
ALONG = DEGREE / 30
"""Within which two sights run along one line."""
MOST_RAYS = 12
"""Sights that are tried in pairs. More add little, and the time grows with their square."""


def number_runs(setup: Setup) -> None:
    """Mark the shots whose names count on from one to the next, as an instrument hands them out."""
    visits = [list(shots) for _, shots in groupby(setup.shots, lambda shot: shot.target)]
    numbers = [NUMBERED.fullmatch(shots[0].target) for shots in visits]
    for at in range(1, len(visits)):
        before, now = numbers[at - 1], numbers[at]
        if before and now and before[1] == now[1] and int(now[2]) == int(before[2]) + 1:
            run = visits[at - 1][0].run or visits[at - 1][0].line
            for shot in visits[at - 1] + visits[at]:
                shot.run = run


def assemble(sets: list[Setup], renamer: Renamer, book: FieldBook) -> list[Body]:
    """Fit the sets together in the order of the survey, and rename the numbers that turn out to be used again."""
    bodies = ground(book.control, dict.fromkeys(name for setup in sets for name in setup.names))
    numbers = _Numbers(sets, renamer, book)
    for setup in sets:
        numbers.settle(setup, bodies)
        add_body(bodies, Body.of(setup, book.grid_scale))
    _separate_zero_marks(bodies, renamer, book)
    return sorted(bodies, key=lambda body: min((setup.line for setup in body.zeros), default=0))


def _separate_zero_marks(bodies: list[Body], renamer: Renamer, book: FieldBook) -> None:
    """Instruments give one name to whatever the circle is set on. Its sights then have no distance, and do not meet."""
    placed = {name for body in bodies for name in body.places} | book.control.keys()
    for body in bodies:
        rays: dict[str, list[tuple[complex, float]]] = {}
        for (station, target), bearing in body.rays.items():
            rays.setdefault(target, []).append((body.places[station], bearing))
        first = Counter(setup.shots[0].target for setup in body.zeros)
        for name, sights in rays.items():
            if name in placed or len(sights) < 2 or 2 * first[name] <= len(sights) or _meet(sights):
                continue
            others: dict[str, str] = {}
            for setup in sorted(body.zeros, key=lambda setup: setup.line):
                for shot in (shot for shot in setup.sights if shot.target == name):
                    if setup.station not in others:
                        others[setup.station] = renamer.another(name, shot.line) if others else name
                    shot.target = others[setup.station]
            body.rays = {(at, others[at] if to == name else to): ray for (at, to), ray in body.rays.items()}


def _meet(rays: list[tuple[complex, float]]) -> bool:
    """Whether most of these rays run to one point, however far. Two that are parallel may well."""
    for (start, one), (other_start, other) in combinations(rays[:MOST_RAYS], 2):
        if abs(signed(one - other)) < ALONG:
            end = start + cmath.rect(1e9, one)
        else:
            end = start + cmath.rect(((other_start - start) * cmath.rect(1, -other)).imag / math.sin(one - other), one)
        hits = sum(abs(signed(cmath.phase(end - place) - bearing)) < DEGREE for place, bearing in rays)
        if hits > len(rays) / 2 and hits >= min(len(rays), 2):
            return True
    return False


class _Numbers:
    def __init__(self, sets: list[Setup], renamer: Renamer, book: FieldBook) -> None:
        self.book, self.renamer = book, renamer
        self.chosen = {setup.station for setup in sets} | {setup.backsight.target for setup in sets if setup.backsight}
        self.unsure = any(setup.evidence == "move-by-marks" for setup in sets)
        """Some shots may be filed under the wrong station, so that no name can be joined on trust."""
        self.firsts = {shot.target for setup in sets for shot in setup.shots if shot.run == shot.line} & {"1"}
        """Where the count begins at 1, a set-up with a single detail has that number, though no run shows it."""
        self.firsts -= self.chosen
        self.occupied: set[str] = set()
        self.ends: dict[str, complex] = {}
        """The points so far, each with its recorded place or NaN."""
        self.details: dict[str, Shot] = {}
        """The points that have only one shot so far, amid a run of numbers."""
        self.latest: dict[str, str] = {}
        """What each reused number last became."""

    def settle(self, setup: Setup, bodies: list[Body]) -> None:
        self._follow_station(setup)
        if not self._begins_site(setup, bodies):
            self._part_station(setup, bodies)
        back = setup.backsight.target if setup.backsight else ""
        firm = {back, *self.book.control}
        used = [shot for shot in setup.shots if shot.target in self.ends and shot.target not in firm]
        self._follow_targets(setup, used, bodies)
        self._free_stations_numbers(setup, bodies)
        if counted := [shot for shot in used if shot.run or self.unsure or shot.target in self.firsts]:
            gaps = self._gaps(setup, {shot.target for shot in counted}, bodies)
            renamed: dict[str, str] = {}
            for _, run in groupby(counted, lambda shot: shot.run):
                for shot in self._strays(list(run), gaps, setup):
                    if shot.target not in renamed:
                        renamed[shot.target] = self.renamer.another(shot.target, shot.line)
            self.latest |= renamed
            for shot in setup.shots:
                shot.target = renamed.get(shot.target, shot.target)
        self.occupied.add(setup.station)
        self.details.pop(setup.station, None)
        self.ends.setdefault(setup.station, in_plan(setup.place))
        sizes = Counter(shot.run for shot in setup.shots)
        for shot in setup.shots:
            if (
                self.details.pop(shot.target, None) is None
                and shot.target not in self.ends
                and shot.run
                and sizes[shot.run] > 2
            ):
                self.details[shot.target] = shot
            self.ends.setdefault(shot.target, in_plan(setup.recorded_end(shot, self.book.grid_scale)))

    def _begins_site(self, setup: Setup, bodies: list[Body]) -> bool:
        """Where even the backsight is somewhere else, and nothing agrees, all the old numbers are new points."""
        own = Body.of(setup, self.book.grid_scale)
        shared = [name for name in dict.fromkeys(setup.names) if name in self.ends or name in self.book.control]
        renumbered = all(
            written_name(name).isdigit() and name in own.places and name not in self.book.control for name in shared
        )
        foresighted = setup.station in self.ends and setup.station not in self.occupied
        if len(shared) < LEAST_RESTART or foresighted or not renumbered:
            return False
        anchors = [name for name in (setup.station, setup.sights[0].target) if name in shared]
        for body in bodies:
            names = [name for name in shared if name in body.places]
            if len(consensus(own.places, body.places)[1]) > 2:
                return False
            for one, other in combinations(names[:MOST_RAYS], 2):
                miss = abs(abs(own.places[one] - own.places[other]) - abs(body.places[one] - body.places[other]))
                if miss < (ELSEWHERE if [one, other] == anchors else AGREES * (one in anchors)):
                    return False
        back, scale = setup.sights[0].target, self.book.grid_scale
        ends = (
            (shot.target, in_plan(setup.recorded_end(shot, scale))) for shot in setup.shots if shot.target in shared
        )
        looks_back = back in self.occupied and setup.station not in self.occupied
        if back not in anchors or looks_back or any(abs(end - self.ends[name]) < ELSEWHERE for name, end in ends):
            return False
        self._rename(setup, shared)
        return True

    def _part_station(self, setup: Setup, bodies: list[Body]) -> None:
        """A free station often keeps its name when the tripod moves. Its targets then agree, and it does not."""
        name = setup.station
        if name not in self.occupied or name in self.book.control:
            return
        if not (abs(in_plan(setup.place) - self.ends[name]) > ELSEWHERE or name.isdigit()):
            return
        own = Body.of(setup, self.book.grid_scale).places
        marks = {target: place for target, place in own.items() if target != name}
        for body in (body for body in bodies if name in body.places):
            fit, agree = consensus(marks, body.places)
            common = sum(target in body.places for target in marks)
            if len(agree) >= max(2, common) - (common > 3) and abs(moved(fit, 0j) - body.places[name]) > ELSEWHERE:
                self._rename(setup, [name])
                return

    def _rename(self, setup: Setup, names: list[str]) -> None:
        lines = {shot.target: shot.line for shot in reversed(setup.shots)}
        renamed = {name: self.renamer.another(written_name(name), lines.get(name, setup.line)) for name in names}
        self.latest |= {written_name(name): other for name, other in renamed.items()}
        setup.station = renamed.get(setup.station, setup.station)
        for shot in setup.sights:
            shot.target = renamed.get(shot.target, shot.target)

    def _free_stations_numbers(self, setup: Setup, bodies: list[Body]) -> None:
        """A foresight may be given a number that a detail point far away has had. The detail point gives way."""
        wanted = {shot.target for shot in setup.shots if not shot.run} & self.chosen & self.details.keys()
        wanted -= self.book.control.keys()
        for name, gap in self._gaps(setup, wanted, bodies).items() if wanted else ():
            if FAR < gap < math.inf:
                shot = self.details.pop(name)
                shot.target = self.renamer.another(name, shot.line)
                self.ends[shot.target] = self.ends.pop(name)
                for body in bodies:
                    body.rename(name, shot.target)

    def _follow_station(self, setup: Setup) -> None:
        """As in the instrument, a station's number means the point last stored under it, unless its place says no."""
        name = setup.station
        if name in self.latest:
            here = in_plan(setup.place)
            first, last = (abs(here - self.ends[each]) < AGREES for each in (name, self.latest[name]))
            if last or not (first or name in self.occupied):
                setup.station = self.latest[name]

    def _follow_targets(self, setup: Setup, used: list[Shot], bodies: list[Body]) -> None:
        """A number that already has two points goes to the later, if the sights fit that, or it is the last station."""
        shots = [shot for shot in setup.sights if shot.target in self.latest and (shot in used or not shot.run)]
        if not shots:
            return
        names = [shot.target for shot in shots]
        for shot in shots:
            shot.target = self.latest[shot.target]
        gaps = self._gaps(setup, {shot.target for shot in shots}, bodies)
        for shot, name in zip(shots, names, strict=True):
            stood_on = not shot.run and shot.target in self.occupied
            if not (stood_on or gaps.get(shot.target, math.inf) < AGREES):
                shot.target = name

    def _gaps(self, setup: Setup, counted: set[str], bodies: list[Body]) -> dict[str, float]:
        """How far each of these lands from its namesake, by whichever evidence is kindest. NaN where there is none."""
        own = Body.of(setup, self.book.grid_scale)
        firm = Body({name: place for name, place in own.places.items() if name not in counted}, rays=own.rays)
        found: dict[str, list[float]] = {name: [] for name in counted if name in own.places}
        for body in bodies:
            shared = [name for name in found if name in body.places]
            rays = [sight for sight in body.rays if sight[1] in found and sight[1] not in body.places]
            if not (shared or rays):
                continue
            fit, agree = consensus(own.places, body.places)
            common = sum(name in body.places for name in own.places)
            # Among many pairs, one has the right length by chance.
            convincing = len(agree) >= max(2, common / 2) or (len(agree) >= 3 and len(agree) > common / 10)
            posed = firm.fit_onto(body)
            convincing &= not posed or any(name in firm.places for name in agree)
            for station, name in rays if posed else ():
                line = moved(posed or fit, own.places[name]) - body.places[station]
                found[name].append(abs(line - cmath.rect(abs(line), body.rays[station, name])))
            for name in shared:
                if posed:
                    found[name].append(abs(moved(posed, own.places[name]) - body.places[name]))
                if convincing:
                    found[name].append(0 if name in agree else abs(moved(fit, own.places[name]) - body.places[name]))
                elif common > 1:
                    found[name].append(math.inf)
        for shot in setup.shots:
            if shot.target in found:
                gap = abs(in_plan(setup.recorded_end(shot, self.book.grid_scale)) - self.ends[shot.target])
                if gap < AGREES:
                    found[shot.target].append(gap)
        intersected = {name for name in found if not (found[name] or any(name in body.places for body in bodies))}
        return {name: min(gaps, default=math.nan) for name, gaps in found.items() if name not in intersected}

    def _strays(self, run: list[Shot], gaps: dict[str, float], setup: Setup) -> list[Shot]:
        """Of the used numbers in one run, those that mean new points. A run whose numbers mostly agree has none."""
        if self.unsure:
            return [shot for shot in run if not gaps.get(shot.target, 0) < AGREES]
        names = dict.fromkeys(shot.target for shot in run if shot.target in gaps)
        near = sum(gaps[name] < ELSEWHERE for name in names)
        if near >= len(names) - near:
            return []
        strays = [shot for shot in run if not gaps.get(shot.target, math.inf) < AGREES]
        if sum(gaps[name] >= ELSEWHERE for name in names) >= LEAST_RESTART:
            return strays
        numbers = {shot.target for shot in setup.shots if shot.run == run[0].run}

        def is_detail(name: str) -> bool:
            """Nobody shoots a detail point in rounds. A station's number must be far out, and amid detail."""
            once = sum(shot.target == name for shot in setup.shots) == 1
            return once and (name not in self.chosen or (gaps[name] > FAR and len(numbers - self.chosen) > 1))

        return [shot for shot in strays if shot.target.isdigit() and shot.target in gaps and is_detail(shot.target)]
