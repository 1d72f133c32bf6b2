"""Sorts a set-up's shots into sets of directions, and tells apart the points that share a name."""

import math
from dataclasses import replace
from statistics import fmean

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.identity import ELSEWHERE
from trigpoint.formats.field.readings import ON_LINE, settle_rods, shots_to_backsight
from trigpoint.formats.field.records import Setup, Shot, known
from trigpoint.formats.field.renamer import Renamer
from trigpoint.model.angles import signed

GROSS_LENGTH = 0.1
"""Metres. Shots that end farther apart than this were not aimed at one mark."""
LOOK_AHEAD = 40
"""Shots that each one is compared with, which keeps the time linear in a set-up of thousands."""


def sets_of(setup: Setup, book: FieldBook, renamer: Renamer) -> list[Setup]:
    """The set-up as sets, each with one orientation, in which one name means one point."""
    if len(setup.shots) > 1 and setup.shots[0].target == setup.station and not known(setup.shots[0].reach):
        book.skip(setup.shots.pop(0).line, "backsight-unnamed")
    _find_faces(setup, book)
    sets: list[Setup] = []
    for shots in _between_circle_moves(setup.shots):
        if not sets:
            sets.append(replace(setup, shots=shots))
        elif _turn_onto(sets[-1].shots, shots):
            book.note("circle-advanced", points=[setup.station])
        else:
            book.note("circle-set-anew", points=[setup.station], target=shots[0].target)
            sets.append(Setup(setup.station, shots[0].line, setup.place, shots=shots))
    back, first = setup.backsight, sets[0].shots
    named = back and known(back.direction) and back.target not in ("", setup.station)
    if back and named and any(known(shot.direction) for shot in first) and not shots_to_backsight(first, back):
        first.insert(0, back)
    for each in sets:
        settle_rods(each, book)
        _separate_namesakes(each, renamer, book)
    return sets


def _find_faces(setup: Setup, book: FieldBook) -> None:
    """Without a zenith angle, face II shows only by lying half a circle from an earlier shot."""
    first: dict[str, Shot] = {}
    changed, late = False, []
    for shot in setup.shots:
        if not known(shot.direction):
            continue
        earlier = first.setdefault(shot.target, shot)
        if shot.face or known(shot.zenith):
            continue
        if abs(_turn(earlier, shot)) > math.pi - ON_LINE and _same_range(earlier, shot):
            shot.face, changed = 2, True
        elif changed and earlier is shot:
            late.append(shot)
    if late:
        book.warn(late[0].line, "face-unknown", station=setup.station, points=[shot.target for shot in late])


def _angle_limit(shot: Shot) -> float:
    return ON_LINE + (GROSS_LENGTH / shot.reach if shot.reach > 0 else 0.0)


def _turn(earlier: Shot, later: Shot) -> float:
    return signed(later.first_face_direction - earlier.first_face_direction)


def _same_range(earlier: Shot, later: Shot) -> bool:
    """Whether nothing but their directions speaks against two shots being to one mark."""
    if abs(earlier.reach - later.reach) > GROSS_LENGTH:
        return False
    tilt = abs(earlier.first_face_zenith - later.first_face_zenith)
    return not (earlier.heights == later.heights and tilt > min(_angle_limit(earlier), _angle_limit(later)))


def _same_mark(earlier: Shot, later: Shot) -> bool:
    turned = abs(_turn(earlier, later)) > max(_angle_limit(earlier), _angle_limit(later))
    return not turned and _same_range(earlier, later)


def _between_circle_moves(shots: list[Shot]) -> list[list[Shot]]:
    """Observers advance the circle between rounds, and files do not record it."""
    parts: list[list[Shot]] = [[]]
    first: dict[str, Shot] = {}
    for at, shot in enumerate(shots):
        earlier = first.get(shot.target)
        if (
            earlier
            and abs(_turn(earlier, shot)) > ON_LINE
            and _same_range(earlier, shot)
            and _circle_moved(shot, shots[at + 1 : at + LOOK_AHEAD], first)
        ):
            parts.append([])
            first = {}
        if known(shot.direction):
            first.setdefault(shot.target, shot)
        parts[-1].append(shot)
    return parts


def _circle_moved(shot: Shot, following: list[Shot], first: dict[str, Shot]) -> bool:
    """Whether a changed direction is the circle's doing: the next known target tells."""
    turn = _turn(first[shot.target], shot)
    for later in following:
        if later.target in first and known(later.direction) and _same_range(first[later.target], later):
            other = _turn(first[later.target], later)
            if abs(signed(other - turn)) > min(ON_LINE, abs(other)):
                return False
            if later.target != shot.target:
                return True
    # With no witness, only the backsight is likely to have been used to set the circle again.
    return shot.target == next(iter(first)) and not _same_mark(first[shot.target], shot)


def _turn_onto(earlier: list[Shot], later: list[Shot]) -> bool:
    """Join later rounds to earlier ones, if two targets or more show how far the circle was moved."""
    before, after = _first_of_each(earlier), _first_of_each(later)
    common = [key for key in after if key in before and _same_range(before[key], after[key])]
    if len({target for target, _ in common}) < 2:
        return False
    turns = [_turn(before[key], after[key]) for key in common]
    middle = sorted(turns, key=lambda turn: signed(turn - turns[0]))[len(turns) // 2]
    offsets = [offset for turn in turns if abs(offset := signed(turn - middle)) < ON_LINE]
    for shot in later:
        shot.direction -= middle + fmean(offsets)
        shot.place = (math.nan, math.nan, shot.place[2])  # computed with the circle where it no longer is
    earlier.extend(later)
    return True


def _first_of_each(shots: list[Shot]) -> dict[tuple[str, bool], Shot]:
    return {(shot.target, shot.second_face): shot for shot in reversed(shots) if known(shot.direction)}


def _separate_namesakes(setup: Setup, renamer: Renamer, book: FieldBook) -> None:
    """Of several marks under one name, the one shot most often keeps it, or else the first with a distance.

    A second shot that a person gave the name of control, or of a mark close by, is a misclosure, and keeps it too.
    """
    stations = {each.station for each in book.setups}
    marks: dict[str, list[list[Shot]]] = {}
    for shot in setup.shots:
        namesakes = marks.setdefault(shot.target, [])
        recent = namesakes[:LOOK_AHEAD] + namesakes[LOOK_AHEAD:][-1:]
        if mark := next((mark for mark in recent if _same_mark(mark[0], shot)), None):
            mark.append(shot)
        else:
            namesakes.append([shot])
    for name, namesakes in marks.items():
        chosen = name in book.control or name in stations or bool(setup.backsight and name == setup.backsight.target)
        keeper = max(
            namesakes, key=lambda mark: (not mark[0].off, len(mark), chosen and not mark[0].run, known(mark[0].reach))
        )
        for number, mark in enumerate(namesakes, 1):
            if mark is keeper and name != setup.station:
                continue
            if known(keeper[0].reach) and not known(mark[0].reach) and abs(_turn(keeper[0], mark[0])) < ON_LINE:
                for shot in mark:  # a first pointing, before the prism was found
                    shot.zenith_off, shot.mark = True, number
                    book.skip(shot.line, "pointing-repeated", name)
                continue
            gap = math.dist(*(each[0].end((0.0, 0.0, 0.0), 0.0)[:2] for each in (mark, keeper)))
            meant = not mark[0].run and name != setup.station and (name in book.control or gap < ELSEWHERE)
            other = name if meant else renamer.another(name, mark[0].line)
            for shot in mark:
                shot.target, shot.mark = other, number if meant else 0
