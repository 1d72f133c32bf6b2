"""From a field book to a job: the one reduction that every instrument's file goes through."""

import math
from collections import Counter
from dataclasses import replace
from itertools import count, pairwise

import numpy as np

from trigpoint.formats.assumed import assumed_sigmas
from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.checks import check_reciprocal_rises, check_shots, check_vertical_zero, record_places
from trigpoint.formats.field.foresights import join_stations
from trigpoint.formats.field.identity import assemble, number_runs
from trigpoint.formats.field.levels import reduce_levels
from trigpoint.formats.field.moves import split_at_moves
from trigpoint.formats.field.placing import place_bodies
from trigpoint.formats.field.readings import (
    settle_backsight_zeniths,
    settle_backsights,
    settle_corrections,
)
from trigpoint.formats.field.records import Place, Setup, horizontal, known
from trigpoint.formats.field.renamer import Renamer
from trigpoint.formats.field.rounds import Mean, means_of
from trigpoint.formats.field.sets import sets_of
from trigpoint.model.accuracy import Accuracy, Group
from trigpoint.model.angles import ARC_SECOND, CC, positive
from trigpoint.model.builder import NAN
from trigpoint.model.faults import Edit, JobError, finding, remedy
from trigpoint.model.job import Job, Role
from trigpoint.model.kinds import ANGULAR, FAMILIES, SIGHTS, SPATIAL, Kind
from trigpoint.model.settings import Reductions, Settings

CENTRING = Accuracy(((0.001, 0),))
"""Of a tripod over its mark, with an optical or laser plummet."""
TAPED = Accuracy(((0.0015, 0),))
"""Of each instrument and target height: a tape held to the side of a tripod, or a pole's scale."""
ASSUMED_IN_GON = {
    family: Accuracy(((size * CC, 0),)) for family, size in (("direction", 10), ("zenith", 15), ("azimuth", 15))
}
"""The usual assumptions as round numbers."""
PLUMB = 1e-4
"""Radians from the plumb line: a millimetre in ten metres."""


def reduce_book(book: FieldBook) -> Job:
    """The job, whose notes say what was read and assumed, and whose warnings what was skipped or is suspect."""
    builder = book.builder
    if builder.faults:
        return builder.build()
    occupied = bool(book.setups)
    setups = [setup for setup in book.setups if setup.shots]
    book.observed_directly, grid = len(builder) > 0, None
    if any(not fix.is_base for fix in book.fixes):
        from trigpoint.formats.field.gnss import reduce_fixes  # the table of grids is large

        grid = reduce_fixes(book)
    if setups:
        _reduce_setups(setups, book)
    reduce_levels(book)
    if not len(builder):
        _list_points(book, control=not occupied)
    elif unused := [line for name, (_, line) in book.stored.items() if name not in builder.index]:
        for line in unused:
            book.skip(line, "stored-point-unused")
    book.report_skipped()
    book.report_decisions()
    if not builder.index:
        raise JobError([finding("book-empty", builder.file, format=book.source), *builder.findings])
    builder.findings.sort(key=lambda fault: fault.line)
    job = builder.build()
    kinds = {Kind(kind) for kind in set(job.observations.kind.tolist())}
    unweighted = {Kind(kind) for kind in set(job.observations.kind[np.isnan(job.observations.sigma)].tolist())}
    group = _assume_sigmas(kinds if book.runs else unweighted, book) if setups or book.runs else Group()
    read = finding("book-read", builder.file, format=book.source, count=len(job.points), observations=len(builder))
    reductions = grid or Reductions(book.grid_scale, curvature=Kind.ZENITH in kinds)
    notes = sorted(book.notes.values(), key=lambda note: note.code == "set-statistics")
    settings = Settings(book.title, (), book.units, reductions)
    return replace(job, settings=settings, groups=(group,), findings=(read, *job.findings, *notes))


def _reduce_setups(setups: list[Setup], book: FieldBook) -> None:
    settle_corrections(setups, book)
    book.setups = setups = [part for setup in setups for part in split_at_moves(setup)]
    _name_stations(setups, book)
    for setup in setups:
        number_runs(setup)
    settle_backsights(setups, book)
    join_stations(setups, book)
    shots = sum(len(setup.shots) for setup in setups)
    book.note("setups-read", shots=shots, setups=len(setups), stations=len({setup.station for setup in setups}))
    renamer = Renamer(
        [*(name for setup in setups for name in setup.names), *book.stored, *book.elsewhere, *book.control]
    )
    sets = [each for setup in setups for each in sets_of(setup, book, renamer)]
    bodies = assemble(sets, renamer, book)
    renamer.report(book)
    missed = check_shots(sets, book)
    in_plan = _in_plan(setups, book)
    if not in_plan:
        settle_backsight_zeniths(bodies, book)
        check_reciprocal_rises(sets, book)
    record_places(place_bodies(bodies, sets, book, flat=in_plan), missed, book)
    sighted = Counter(sight for setup in sets for sight in {(setup.station, shot.target) for shot in setup.shots})
    for setup in sets:
        for shot in setup.shots:
            book.describe(shot.target, "" if shot.off else shot.description)
        _take_plumb_sights(setup, book, in_plan)
        means = means_of(setup, book)
        if book.choices.orientation == "recorded":
            means += _recorded_azimuth(setup, means, book)
        targets = {shot.target for shot in setup.shots}
        if len(targets) == 1 and sighted[sight := (setup.station, min(targets))] > 1:
            # A backsight that was only checked, and taken again in another set: its circle reading says nothing.
            sighted[sight] -= 1
            means = [mean for mean in means if mean.kind != Kind.DIRECTION]
        _observe(setup.station, _flattened(means) if in_plan else means, book)
    _report_moves(setups, book)


def _recorded_azimuth(setup: Setup, means: list[Mean], book: FieldBook) -> list[Mean]:
    """The instrument's orientation, as the azimuth of the set's longest sight."""
    book.note("orientation-observed")
    directions = [mean for mean in means if mean.kind == Kind.DIRECTION and not mean.excluded and mean.shot.reach > 0]
    if not (directions and known(setup.orientation)):
        return []
    longest = max(directions, key=lambda mean: mean.shot.reach)
    return [Mean(Kind.AZIMUTH, longest.shot, positive(longest.value + setup.orientation))]


def _report_moves(setups: list[Setup], book: FieldBook) -> None:
    """To undo a move, the stations become one, and an angle that is switched off until then joins their circles."""
    for before, setup in pairwise(setups):
        if not setup.evidence:
            continue
        edits = [Edit("same", points=(before.station, setup.station))]
        backs, fores = ([shot for shot in each.shots if known(shot.direction + shot.reach)] for each in (before, setup))
        if backs and fores and not {shot.target for shot in backs} & {shot.target for shot in fores}:
            back, fore = backs[-1], fores[0]
            angle = positive(fore.first_face_direction - back.first_face_direction)
            row = book.builder.observe(
                Kind.ANGLE, before.station, fore.target, angle, back=back.target, excluded=True, line=setup.line
            )
            edits.append(Edit("on", rows=(row,)))
        stay = remedy("undo-move", *edits, station=before.station)
        book.warn(setup.line, setup.evidence, points=[setup.station], remedies=[stay])


def _take_plumb_sights(setup: Setup, book: FieldBook, in_plan: bool) -> None:
    """A sight straight up or down has no direction, and gives only a height difference."""
    plumb = [shot for shot in setup.shots if abs(math.sin(shot.zenith)) < PLUMB]
    setup.shots = [shot for shot in setup.shots if not abs(math.sin(shot.zenith)) < PLUMB]
    for shot in plumb:
        if in_plan or not known(shot.rise):
            book.skip(shot.line, "plumb-sight-unused")
        else:
            book.note("plumb-sights")
            sigma = round(float(Kind.DISTANCE.about.sigma.at(shot.slope)), 4)
            book.builder.observe(Kind.LEVEL, setup.station, shot.target, round(shot.rise, 5), sigma, line=shot.line)


def _name_stations(setups: list[Setup], book: FieldBook) -> None:
    names = {name for setup in setups for name in setup.names}
    for at, setup in enumerate(setups):
        if setup.station:
            continue
        if at == 0 and book.choices.first_station:
            setup.station = book.choices.first_station
            continue
        first = setup.shots[0]
        taken = {*book.stored, *book.made_up, *book.elsewhere, *names}
        setup.station = next(name for number in count(1) if (name := f"STN{number}") not in taken)
        blanks = {"points": [setup.station], "count": len(setup.shots)}
        book.made_up.add(setup.station)
        if not setup.evidence:
            book.warn(first.line, "station-unnamed" if at else "first-station-unnamed", **blanks)


def _in_plan(setups: list[Setup], book: FieldBook) -> bool:
    """Whether to reduce to plan. It also reports what makes heights doubtful."""
    sights = [shot for setup in setups for shot in setup.shots if known(shot.zenith)]
    check_vertical_zero(sights, book)
    orienting = {setup.shots[0] for setup in setups if setup.backsight and not known(setup.shots[0].reach)}
    lacking = [
        shot for shot in sights if shot not in orienting and not known(shot.instrument_height + shot.target_height)
    ]
    if book.choices.reduce == "plan":
        book.note("reduced-to-plan")
        return True
    never = not any(known(shot.instrument_height) or known(shot.target_height) for shot in sights)
    if lacking and never and not book.choices.reduce and len({setup.station for setup in setups}) > 1:
        book.note("reduced-for-want-of-heights")
        return True
    if lacking:
        book.warn(lacking[0].line, "heights-unrecorded", count=len(lacking))
    return False


def _flattened(means: list[Mean]) -> list[Mean]:
    """Horizontal distances for slope distances and zenith angles."""
    zeniths = {
        (mean.shot.target, mean.shot.mark, mean.shot.heights): mean.value
        for mean in sorted(means, key=lambda mean: not mean.excluded)
        if mean.kind == Kind.ZENITH
    }
    flat = []
    for mean in means:
        if mean.kind == Kind.SLOPE and (zenith := zeniths.get((mean.shot.target, mean.shot.mark, mean.shot.heights))):
            flat.append(replace(mean, kind=Kind.DISTANCE, value=horizontal(mean.value, zenith)))
        elif mean.kind != Kind.ZENITH:
            flat.append(mean)
    return flat


def _observe(station: str, means: list[Mean], book: FieldBook) -> None:
    # Means are cut to well below what any instrument resolves, so that the job text stays readable.
    units = book.units
    angle_step = 0.01 * ARC_SECOND if units.angles in ("dms", "ddd.mmss") else 1e-6 * units.radians
    setup = book.builder.new_setup()
    for mean in means:
        step = angle_step if mean.kind in ANGULAR else 1e-5 * units.metres
        value = round(mean.value / step) * step
        instrument, target = mean.shot.heights if mean.kind in SPATIAL else (0.0, 0.0)
        row = book.builder.observe(
            mean.kind,
            station,
            mean.shot.target,
            positive(value) if mean.kind == Kind.DIRECTION else value,
            setup=setup,
            instrument_height=instrument,
            target_height=target,
            excluded=mean.excluded or (mean.kind == Kind.ZENITH and mean.shot.zenith_off),
            line=mean.shot.line,
        )
        for shot in mean.others:
            book.rows.setdefault(shot, []).append((mean.kind, row))


def _list_points(book: FieldBook, *, control: bool) -> None:
    """Without observations, the file is a list of points: control, unless they were surveyed from a station."""
    fixed = book.choices.points == "fixed" or (control and not book.choices.points)
    places: dict[str, tuple[Place, int]] = dict(book.stored)
    flat = len(places) > 1 and not any(place[2] for place, _ in places.values())
    for name, ((north, east, up), line) in places.items():
        given = (north, east, NAN if flat else up)
        north_role, east_role, up_role = (Role.FIXED if fixed and known(value) else Role.FREE for value in given)
        book.builder.declare(name, given, (north_role, east_role, up_role), line)
    book.report_restored()
    if places:
        book.note("list-fixed" if fixed else "list-approximate")
    if flat:
        book.note("list-heights-zero")


def _assume_sigmas(kinds: set[Kind], book: FieldBook) -> Group:
    families = {"distance" if kind == Kind.SLOPE else kind.family for kind in kinds}
    assumed = {family: about.sigma for family, about in FAMILIES.items()} | (
        ASSUMED_IN_GON if book.units.angles == "gon" else {}
    )
    if "direction" in families:
        families.discard("angle")  # which follows from it
    sigmas = {family: accuracy for family, accuracy in assumed.items() if family in families}
    if not kinds.isdisjoint(SIGHTS):
        sigmas["centring"] = CENTRING
    if Kind.ZENITH in kinds and any(any(shot.heights) for setup in book.setups for shot in setup.shots):
        sigmas["centring height"] = TAPED
    if made_up := {family: accuracy for family, accuracy in sigmas.items() if family not in book.sigmas}:
        book.notes["sigmas"] = assumed_sigmas(made_up, book.units, book.builder.file)
    return Group(sigmas=sigmas | (book.sigmas if not kinds.isdisjoint(SIGHTS) else {}))
