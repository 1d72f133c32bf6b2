"""Where a record can be read in two ways, chooses the one that the rest of the file bears out."""

import math
from collections import Counter
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

from trigpoint.formats.field.bodies import Body
from trigpoint.formats.field.book import Change, FieldBook
from trigpoint.formats.field.records import NOWHERE, Place, Setup, Shot, horizontal, known
from trigpoint.model.angles import DEGREE, positive, signed
from trigpoint.model.kinds import Kind

ON_LINE = DEGREE / 20
"""More than any pointing and collimation error of a working instrument."""
SAME_LENGTH = 0.05
"""Metres, beside `PER_METRE` for a grid's scale, within which a check shot reaches its mark."""
PER_METRE = 5e-4
SAME_PRISM = 0.01
"""Metres within which the prism has not moved between two shots."""
SLIGHT = 0.003
"""Metres. A smaller correction is within the error of a distance."""
TELLING = 0.0005
"""Metres. A smaller correction is lost in the rounding of coordinates."""


def weather_ppm(millibars: float, celsius: float) -> float:
    """The correction for dry air, by the constants of Trimble's instruments; 0 for weather that cannot be.

    >>> round(weather_ppm(1030, -12), 1)
    -38.7
    """
    return 274.41 - 79.39 * millibars / (273.15 + celsius) if 400 < millibars < 1150 and abs(celsius) < 70 else 0.0


def settle_corrections(setups: list[Setup], book: FieldBook) -> None:
    """Add the atmospheric correction where the distances lack it. The instrument's own coordinates tell."""
    shots = [shot for setup in setups for shot in setup.shots if shot.ppm and known(shot.slope)]
    if not shots:
        return
    shares = []
    for setup in setups:
        for shot in setup.shots:
            change = shot.reach * shot.ppm * 1e-6
            theirs = math.dist(setup.place[:2], _computed_place(setup, shot, book)[:2]) / book.grid_scale
            if abs(change) > TELLING and known(theirs):
                shares.append((theirs - shot.reach) / change)
    # The share is 1 if the instrument applied it afterwards, and 0 if not. Anything else has another cause.
    share = median(shares) if shares else math.nan
    proven = min(abs(share), abs(share - 1)) < 0.3
    lacking = share > 0.5 if proven else bool(book.lacks_ppm)
    changes = []
    for ppm, alike in groupby(shots, lambda shot: shot.ppm):
        factor = (1 + ppm * 1e-6) ** (-1 if lacking else 1)
        changes.append(Change("revalue", (f"{factor:.9f}", "0"), shots=list(alike), kinds=(Kind.SLOPE, Kind.DISTANCE)))
    for shot in shots if lacking else ():
        shot.slope *= 1 + shot.ppm * 1e-6
    blanks = {"ppm": round(max(shots, key=lambda shot: abs(shot.ppm)).ppm, 1)}
    if proven:
        book.note("weather-applied" if lacking else "weather-included", **blanks)
    elif max(abs(shot.slope * shot.ppm * 1e-6) for shot in shots) < SLIGHT:
        book.note("weather-slight-added" if lacking else "weather-slight", **blanks)
    else:
        code, label = ("weather-guessed", "remove-weather") if lacking else ("weather-not-added", "add-weather")
        code = "weather-unknown" if book.lacks_ppm is None else code
        book.decide(shots[0].line, code, label, changes, **blanks)


def settle_scale(book: FieldBook) -> None:
    """Take the scale of the instrument's grid from its coordinates, where the file gives only the projection."""
    # On a sight under 10 m, the rounding of coordinates hides any scale.
    shots = [(setup, shot) for setup in book.setups for shot in setup.shots if shot.reach > 10 and not shot.ppm]
    ratios = [
        math.dist(setup.place[:2], shot.place[:2]) / horizontal(shot.slope, shot.first_face_zenith)
        for setup, shot in shots
    ]
    if len(ratios := [ratio for ratio in ratios if known(ratio)]) < 3:
        return
    scale = median(ratios)
    spread = median(abs(ratio - scale) for ratio in ratios)
    # It must stand out from the scatter and from rounding, and be no more than a grid and a height can give.
    if max(5 * spread, 5e-6) < abs(scale - book.grid_scale) < 4 * PER_METRE:
        book.grid_scale = round(scale, 6)
        book.note("scale-from-coordinates", scale=book.grid_scale)


def settle_axes(book: FieldBook) -> None:
    """Exchange the coordinates, if the recorded bearings fit them only so."""
    straight = crossed = 0
    for setup in book.setups:
        for shot in setup.sights:
            there = shot.place if known(shot.place[0]) else book.stored.get(shot.target, (NOWHERE, 0))[0]
            if math.dist(setup.place[:2], there[:2]) > 1:
                straight += _near(shot.orientation(setup.place, there), setup.orientation)
                crossed += _near(shot.orientation(_exchanged(setup.place), _exchanged(there)), setup.orientation)
    if crossed > straight:
        book.note("axes-from-bearings")
        book.units = replace(book.units, axes=(book.units.axes[1], book.units.axes[0]))
        book.stored = {name: (_exchanged(place), line) for name, (place, line) in book.stored.items()}
        for setup in book.setups:
            setup.place = _exchanged(setup.place)
            for shot in setup.shots:
                shot.place = _exchanged(shot.place)


def _exchanged(place: Place) -> Place:
    return place[1], place[0], place[2]


def _computed_place(setup: Setup, shot: Shot, book: FieldBook) -> Place:
    """What the instrument made of a shot: kept with it, or stored before the next set-up."""
    if known(shot.place[0]):
        return shot.place
    place, line = book.stored.get(shot.target, (NOWHERE, 0))
    return place if shot.line < line and not any(shot.line < each.line <= line for each in book.setups) else NOWHERE


def settle_rods(setup: Setup, book: FieldBook) -> None:
    """A point stored again, with the prism where it was but another target height, corrects that height.

    That is done at once, or for a few points when the slip is noticed. Rounds come back to a point too, so a later
    shot counts only where the point has just the two, on one face.
    """
    runs = [list(run) for _, run in groupby(setup.shots, lambda shot: shot.target)]
    visits: dict[str, list[list[Shot]]] = {}
    for run in runs:
        visits.setdefault(run[0].target, []).append(run)
    for first, second in (each for each in visits.values() if len(each) == 2):
        if len(first) == len(second) == 1 and first[0].second_face == second[0].second_face:
            runs += [first + second] * (abs(signed(second[0].direction - first[0].direction)) < ON_LINE)
    for run in runs:
        tries = [list(shots) for _, shots in groupby(run, lambda shot: shot.heights)]
        for stale, fresh in pairwise(tries):
            old, new = stale[-1], fresh[0]
            change = (new.heights[0] - new.heights[1]) - (old.heights[0] - old.heights[1])
            prism_moved = abs(new.rise - old.rise - change)
            if abs(change) > 2 * SAME_PRISM and prism_moved < SAME_PRISM and abs(new.reach - old.reach) < SAME_LENGTH:
                for shot in stale:
                    shot.off = True
                changes = [Change("on", shots=stale), Change("off", shots=tries[-1], kinds=(Kind.SLOPE, Kind.ZENITH))]
                heights = [book.units.length_text(shot.heights[1], 3) for shot in (old, new)]
                blanks = {"points": [old.target], "old": heights[0], "new": heights[1]}
                book.decide(old.line, "height-corrected", "use-first-shot", changes, **blanks)


def settle_backsights(setups: list[Setup], book: FieldBook) -> None:
    """Go through the survey as the collector did, with the coordinates that it had at each set-up."""
    places = {name: place for name, (place, _) in book.stored.items()}
    backs = {setup.backsight.target for setup in setups if setup.backsight}
    for before, setup in zip([None, *setups], setups, strict=False):
        if known(setup.place[0]):
            places[setup.station] = setup.place
        _settle_backsight(setup, before, places, book)
        for shot in setup.shots:
            if (shot.target in backs or not shot.run) and known((end := setup.recorded_end(shot, book.grid_scale))[0]):
                places.setdefault(shot.target, end)


def _settle_backsight(setup: Setup, before: Setup | None, places: dict[str, Place], book: FieldBook) -> None:
    """Find what the circle really read on the backsight, and make the set-up's orientation follow."""
    back = setup.backsight
    if not (back and known(back.direction)):
        return
    azimuth = setup.orientation + back.direction
    sighted = shots_to_backsight(setup.shots, back)
    if sighted:
        first = sighted[0]
        if first.face == 2 and not known(first.zenith) and _near(first.direction, back.direction):
            first.face = 1
        if not any(_near(shot.first_face_direction, back.direction) for shot in sighted):
            setup.orientation = azimuth - first.first_face_direction
        return
    shown = _circle_shown(setup, back, azimuth, places)
    if known(shown):
        code = "back-circle-corrected"
    else:
        # A collector that reads azimuths writes the last set-up's circle again when the backsight is not taken.
        last = before.backsight if before else None
        stale = before and last and last.direction == back.direction and _near(before.orientation, 0)
        # A round figure was keyed in, and may well be the same every time.
        stale = stale and all(abs(math.remainder(back.direction, unit)) > 1e-9 for unit in (DEGREE, 0.9 * DEGREE))
        code, shown = "back-circle-stale", azimuth if stale else math.nan
    if known(shown) and not _near(shown, back.direction):
        shift = signed(back.direction - shown)
        back.direction, setup.orientation = positive(shown), azimuth - shown
        change = Change("revalue", ("1", repr(shift)), shots=[back])
        blanks = {"station": setup.station, "back": back.target, "turn": f"{abs(math.degrees(shift)):.2f}"}
        book.decide(back.line, code, "use-recorded-circle", [change], points=[setup.station], **blanks)


def shots_to_backsight(shots: list[Shot], back: Shot) -> list[Shot]:
    """Amid detail, the count may reach the backsight's number with a shot that points elsewhere."""
    counts = Counter(shot.run for shot in shots)
    return [
        shot
        for shot in shots
        if shot.target == back.target and known(shot.direction)
        if shot is shots[0] or not shot.run or counts[shot.run] < 3 or _near(shot.first_face_direction, back.direction)
    ]


def _circle_shown(setup: Setup, back: Shot, azimuth: float, places: dict[str, Place]) -> float:
    """The circle on the backsight, by a check shot to it, the shots' coordinates, or shots to stored points."""
    if check := next((shot for shot in setup.shots if shot.aimed_at == back.target), None):
        return check.first_face_direction
    here = places.get(setup.station, NOWHERE)
    for shot in setup.shots:
        there = shot.place if known(shot.place[0]) else places.get(shot.target, NOWHERE)
        # A shot within a metre gives no bearing.
        if shot.reach > 20 * SAME_LENGTH and _reaches(shot, here, there):
            circle = azimuth - shot.orientation(here, there)
            if _near(circle, back.direction) or _near(circle, azimuth):
                return back.direction if _near(circle, back.direction) else azimuth
    there = places.get(back.target, NOWHERE)
    checks = [shot.first_face_direction for shot in setup.shots if _reaches(shot, here, there)]
    return next((each for each in (back.direction, azimuth) if any(_near(each, check) for check in checks)), math.nan)


def _reaches(shot: Shot, here: Place, there: Place) -> bool:
    return abs(math.dist(here[:2], there[:2]) - shot.reach) < SAME_LENGTH + PER_METRE * shot.reach


def _near(one: float, other: float) -> bool:
    return abs(signed(one - other)) < ON_LINE


def settle_backsight_zeniths(bodies: list[Body], book: FieldBook) -> None:
    """A backsight taken once and without a distance only orients: the telescope was at no particular height."""
    for body in bodies:
        for setup in body.zeros:
            back = setup.backsight.target if setup.backsight else ""
            shots = [shot for shot in setup.shots if shot.target == back]
            if len(shots) != 1 or known(shots[0].reach) or not any(known(shot.reach) for shot in setup.shots):
                continue
            if known(shots[0].zenith) and back in body.heights and setup.station in body.heights:
                shots[0].zenith_off = True
                change = Change("on", shots=shots, kinds=(Kind.ZENITH,))
                book.decide(shots[0].line, "backsight-zenith-off", "use-shot", [change], points=[setup.station, back])
