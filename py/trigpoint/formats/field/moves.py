"""Finds where the instrument was moved although the file has no station record."""

import cmath
from itertools import combinations

from trigpoint.formats.field.records import NOWHERE, Setup, Shot, known

ANOTHER_RANGE = 0.1
"""Metres by which a mark's distance must change to show a move."""
SAME_SIDE = 0.02
"""Metres within which the distance between two marks is the same from both stations."""
LOOK_AHEAD, LOOK_BACK = 60, 5
"""Shots, and set-ups."""
WITNESSES = 8
"""Marks whose triangles are tried."""
Figure = dict[str, complex]
"""The marks as seen from one station, as north + i·east on its circle."""


def split_at_moves(setup: Setup) -> list[Setup]:
    """The set-up, and a further one without a name from each shot that was made from somewhere else."""
    parts = [setup]
    shots, setup.shots = setup.shots, []
    seen: Figure = {}
    figures: list[Figure] = []
    # Where the file does mark its set-ups, a new height is only a correction.
    unmarked = not setup.station and not known(setup.place[0])
    for at, shot in enumerate(shots):
        changed = _changed(shot, seen) or (len(seen) > 1 and _contradicts(shot, seen, figures))
        raised = unmarked and at and abs(shot.instrument_height - shots[at - 1].instrument_height) > 0
        if changed and _same_figure(shot, _next_round(shots, at), [*figures, seen]):
            evidence = "move-by-marks"
        else:
            evidence = "move-by-height" if raised and not _stayed(shots, at, seen) else ""
        if evidence:
            parts.append(Setup("", shot.line, evidence=evidence))
            figures, seen = [*figures[-LOOK_BACK:], seen], {}
        parts[-1].shots.append(shot)
        if len(parts) > 1:
            shot.place = NOWHERE  # computed from the station that was left
        if known(shot.reach + shot.direction):
            seen.setdefault(shot.target, _end(shot))
    return parts


def _end(shot: Shot) -> complex:
    return cmath.rect(shot.reach, shot.first_face_direction)


def _changed(shot: Shot, seen: Figure) -> bool:
    return shot.target in seen and abs(shot.reach - abs(seen[shot.target])) > ANOTHER_RANGE


def _next_round(shots: list[Shot], start: int) -> Figure:
    """The ends of the shots from here on, until a mark is again at another distance."""
    ends: Figure = {}
    for shot in shots[start : start + LOOK_AHEAD]:
        if _changed(shot, ends):
            break
        if known(shot.reach + shot.direction):
            ends.setdefault(shot.target, _end(shot))
    return ends


def _contradicts(shot: Shot, seen: Figure, figures: list[Figure]) -> bool:
    """Whether a mark known from an earlier station is at the wrong distance from the last one seen from this."""
    for figure in figures:
        if shot.target in figure and (last := next((name for name in reversed(seen) if name in figure), "")):
            return abs(abs(_end(shot) - seen[last]) - abs(figure[shot.target] - figure[last])) > ANOTHER_RANGE
    return False


def _same_figure(shot: Shot, ahead: Figure, figures: list[Figure]) -> bool:
    """Whether this mark and two others form the same triangle as before, which numbers used again would not."""

    def same(one: str, other: str) -> bool:
        # Short sides are alike by chance.
        sides = (abs(each[one] - each[other]) for each in figures if one in each and other in each)
        return any(
            side > 10 * ANOTHER_RANGE and abs(abs(ahead[one] - ahead[other]) - side) < SAME_SIDE for side in sides
        )

    others = [name for name in ahead if shot.target in ahead and same(name, shot.target)]
    return any(same(*pair) for pair in combinations(others[:WITNESSES], 2))


def _stayed(shots: list[Shot], start: int, seen: Figure) -> bool:
    """Whether a mark is found where it was."""
    ahead = _next_round(shots, start)
    return any(abs(end - seen[name]) < ANOTHER_RANGE for name, end in ahead.items() if name in seen)
