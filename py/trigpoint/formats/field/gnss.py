"""A field book's GNSS points as observations: vectors and positions on a known grid, or else grid coordinates.

The collector's coordinates already hold its projection, site calibration and geoid, which no file states in full.
"""

import math

import numpy as np

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.fixes import Fix
from trigpoint.formats.field.identity import FAR
from trigpoint.formats.field.records import known
from trigpoint.formats.field.renamer import Renamer
from trigpoint.model.builder import FREE, NAN
from trigpoint.model.faults import Edit, remedy
from trigpoint.model.geodesy import epsg
from trigpoint.model.geodesy.crs import Crs
from trigpoint.model.geodesy.projections import METHODS
from trigpoint.model.job import Role
from trigpoint.model.kinds import COORDINATES
from trigpoint.model.settings import Reductions

USUAL = (0.02, 0.03)
"""Metres in plan and in height, for an RTK point that states no precision."""
POLE = 0.005
"""Metres. The receiver's own figures leave out the plumbing of the pole."""
SAME_MARK = 0.3
"""Metres. Two fixed solutions of one mark never differ by this."""
ON_GRID = 0.003
"""Metres within which a grid must reproduce the collector's coordinates."""
FLAT_GEOID = 0.01
"""Metres by which the geoid may vary over the job, for one height of it to serve."""
EARTH_RADIUS = Reductions().radius


def reduce_fixes(book: FieldBook) -> Reductions | None:
    """Observe the fixes, and make them control for the set-ups. Returns the grid, where the file itself shows one."""
    _separate_namesakes(book)
    bases = dict.fromkeys(fix.base for fix in book.fixes if fix.base and known(fix.deltas[0]))
    rovers = [fix for fix in book.fixes if not fix.is_base]
    given = [job.settings.reductions for job in book.earlier]
    crs = next((each.crs for each in given if each.crs), None)
    has_geoid = any(each.geoid is not None for each in given)
    plain = any(each.projection or each.grid_scale != 1 for each in given)
    found = None if crs or plain else _grid_of(rovers)
    separations = [each for fix in rovers if known(each := fix.mark[2] - fix.place[2])] or [NAN]
    geoid = round(float(np.median(separations)), 3)
    flat = np.ptp(separations) < FLAT_GEOID
    geodetic = bool(crs or (found and (has_geoid or (bases and flat)))) or not all(
        known(fix.place[0]) for fix in rovers
    )
    geodetic = book.choices.gnss == "geodetic" if book.choices.gnss else geodetic
    rows = {fix: _geodetic(fix, book) if geodetic else _on_grid(fix, book) for fix in rovers}
    if geodetic:
        _hold_bases(list(bases), rovers, book)
        _tie_setups(rovers, crs or found, book)
        book.note("gnss-geodetic")
    elif bases:
        book.warn(next(iter(bases)).line, "gnss-vectors-unused")
    if floating := [fix for fix in rovers if not fix.fixed]:
        use = remedy("use-float", Edit("on", rows=tuple(row for fix in floating for row in rows[fix])))
        book.warn(floating[0].line, "gnss-float", points=dict.fromkeys(fix.name for fix in floating), remedies=[use])
    for fix in rovers:
        book.describe(fix.name, fix.description)
    if not found:
        return None
    book.note("grid-from-coordinates", grid=found.label)
    # A site's own heights may lie anywhere, but no geoid is farther than this from the ellipsoid.
    if has_geoid or not abs(geoid) < 110:
        return Reductions(crs=found)
    if geodetic and not flat:
        book.warn(rovers[0].line, "geoid-varies", size=book.units.small_text(float(np.ptp(separations))))
    return Reductions(crs=found, geoid=geoid)


def _apart(one: Fix, other: Fix) -> float:
    """In plan."""
    (latitude, longitude, _), (other_latitude, other_longitude, _) = one.position, other.position
    if not known(latitude + other_latitude):
        return math.dist(one.place[:2], other.place[:2])
    return EARTH_RADIUS * math.hypot(latitude - other_latitude, (longitude - other_longitude) * math.cos(latitude))


def _separate_namesakes(book: FieldBook) -> None:
    """A point measured again keeps its name. Of two places under one name the later does, as in the collector."""
    names = [*(fix.name for fix in book.fixes), *(name for setup in book.setups for name in setup.names)]
    renamer, marks = Renamer(names), dict[str, list[Fix]]()
    for fix in sorted(book.fixes, key=lambda fix: (not fix.fixed, -fix.line)):
        namesakes = marks.setdefault(fix.name, [])
        limit = ON_GRID if fix.is_base else SAME_MARK if fix.fixed else math.inf
        if same := next((other for other in namesakes if not _apart(fix, other) > limit), None):
            fix.name = same.name
            continue
        fix.name = renamer.another(fix.name, fix.line) if namesakes else fix.name
        namesakes.append(fix)
    for setup in book.setups:
        for shot in setup.shots:
            twin = marks[shot.target][0] if shot.target in marks else None
            far = twin and math.dist(setup.recorded_end(shot, book.grid_scale)[:2], twin.place[:2]) > FAR
            if far and shot.target.isdigit() and not (setup.backsight and setup.backsight.target == shot.target):
                shot.target = renamer.another(shot.target, shot.line)  # the two instruments counted over each other
    renamer.report(book)


def _grid_of(fixes: list[Fix]) -> Crs | None:
    """The grid that turns the recorded latitudes and longitudes into the recorded coordinates."""
    both = np.array([(*fix.position[:2], *fix.place[:2]) for fix in fixes if known(fix.position[0] + fix.place[0])])
    if not len(both):
        return None
    codes = (code for code in epsg.codes() if epsg.fields(code)[1] in METHODS)
    grids = (epsg.grid(code) for code in codes if epsg.may_hold(code, *both[0, 2:].tolist()))
    with np.errstate(all="ignore"):
        fitting = [
            crs
            for crs in grids
            if crs and np.abs(np.transpose(crs.project(both[:, 0], both[:, 1])) - both[:, 2:]).max() < ON_GRID
        ]
    # They differ only in the datum's name, which changes no result.
    return min(fitting, key=lambda crs: (not crs.near_wgs84, crs.metres != 1, crs.code), default=None)


def _sigmas(fix: Fix) -> tuple[float, float, float]:
    plan, height = (stated if stated > 0 else usual for stated, usual in zip(fix.precision, USUAL, strict=True))
    each = round(math.hypot(plan / math.sqrt(2), POLE), 4)
    return each, each, round(math.hypot(height, POLE), 4)


def _on_grid(fix: Fix, book: FieldBook) -> list[int]:
    if not known(fix.place[0] + fix.place[1]):
        book.skip(fix.line, "gnss-point-unplaced", fix.name)
        return []
    book.note("gnss-on-grid")
    if fix.fixed:
        book.control.setdefault(fix.name, fix.place)
        book.positioned = True
    return [
        book.builder.observe(kind, fix.name, fix.name, value, sigma, excluded=not fix.fixed, line=fix.line)
        for kind, value, sigma in zip(COORDINATES, fix.place, _sigmas(fix), strict=True)
        if known(value)
    ]


def _geodetic(fix: Fix, book: FieldBook) -> list[int]:
    """Positions from one base share its error, so a vector is preferred."""
    builder, base = book.builder, fix.base
    if base and known(sum(fix.deltas)) and base.name != fix.name:
        return builder.baseline(
            base.name,
            fix.name,
            fix.deltas,
            covariance=fix.covariance,
            sigmas=_sigmas(fix)[1:] if fix.covariance is None else (NAN, NAN, NAN),
            instrument_height=base.antenna,
            target_height=fix.antenna,
            excluded=not fix.fixed,
            line=fix.line,
        )
    if not known(sum(fix.mark)):
        return _on_grid(fix, book)
    sigmas = dict(enumerate(_sigmas(fix)))
    return builder.geographic(fix.name, fix.mark, sigmas=sigmas, excluded=not fix.fixed, line=fix.line)


def _hold_bases(bases: list[Fix], rovers: list[Fix], book: FieldBook) -> None:
    """A base may have been given any rough position, so it is held only where no control is tied to it."""
    for name, base in {base.name: base for base in bases if known(sum(base.mark))}.items():
        tied = [name, *(fix.name for fix in rovers if fix.fixed and fix.base and fix.base.name == name)]
        control = [book.control[each] for each in tied if each in book.control]
        held = [not any(known(place[axis]) for place in control) for axis in range(3)]
        north, east, up = (Role.FIXED if flag else Role.FREE for flag in held)
        book.builder.geographic(name, base.mark, (north, east, up) if any(held) else FREE, line=base.line)
        if any(held):
            book.note("gnss-base-held", points=[name])


def _tie_setups(rovers: list[Fix], crs: Crs | None, book: FieldBook) -> None:
    """Tell the total station's set-ups where the points are, and keep the collector's coordinates as a check."""
    for fix in rovers:
        if not fix.fixed:
            continue
        book.positioned = True
        book.elsewhere.add(fix.name)
        if crs and known(fix.position[0]):
            north, east = map(float, crs.project(*fix.position[:2]))
            book.control.setdefault(fix.name, (north, east, fix.place[2]))
        if known(fix.place[0]):
            book.builder.record(fix.name, (fix.place[0], fix.place[1], NAN), fix.line, "GNSS")
