"""Turns the equations of a point into its lines of position."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trigpoint.engine.solution import Solution
from trigpoint.methods.figure.fit import Fit
from trigpoint.methods.figure.marks import Line, Source, State, cut
from trigpoint.model.arrays import Floats
from trigpoint.model.job import NONE
from trigpoint.model.kinds import COORDINATES, VECTORS, Kind

INNER, OUTER, TWO_WAY = "inner", "outer", "two-way"


def source_of(solution: Solution, row: int, point: int, number: int) -> Source:
    """Name an observation as it is seen from the point."""
    job = solution.job
    observations, names = job.observations, job.points.names
    kind = Kind(observations.kind[row])
    station, target, back = (int(end[row]) for end in (observations.station, observations.target, observations.back))
    if kind in COORDINATES:
        return Source((number,), "observed", job.kind_name(row), (point,))
    if back != NONE and station == point:
        arms = [arm for arm in (back, target) if np.isfinite(solution.coordinates[arm, 0])]  # not a reference mark
        return Source((number,), f"{names[back]}–{names[target]}", "angle", (*arms[:1], point, *arms[1:]))
    other = target if station == point else station
    word = job.kind_name(row)
    if kind == Kind.DIRECTION or (kind == Kind.AZIMUTH and station != point):
        word = INNER if station == point else OUTER
    elif kind in VECTORS:
        word = f"vector {word}"
    return Source((number,), names[other], word, (other, point))


def lines_of(fit: Fit, origin: Floats) -> list[Line]:
    """The rigorous line of each numbered observation that depends on the point's place in plan."""
    table, sigmas = _folded(fit)
    at_point = table @ fit.unknowns
    slides = table[:, 3:][:, fit.inner]
    lines = []
    for index in range(fit.first, len(table)):
        gradient = float(np.hypot(*table[index, 1:3]))
        if not gradient:
            continue
        normal = table[index, 1:3] / gradient
        offset = float(normal @ (fit.position - origin) - at_point[index] / gradient)
        state = State.ON if np.isfinite(sigmas[index]) else State.IDLE
        if not fit.used[index]:
            state = State.EXCLUDED if fit.equations.observations.excluded[index] else State.OFF
        sigma = sigmas[index] if state == State.ON else fit.independent[1][index]
        source = source_of(fit.equations.solution, int(fit.equations.rows[index]), fit.point, index - fit.first + 1)
        lines.append(Line(source, state, normal, offset, float(sigma / gradient), -slides[index] / gradient))
    return lines


def _folded(fit: Fit) -> tuple[Floats, Floats]:
    """Take each unknown that only one line depends on into that line.

    This is the classical oriented direction: its set's other sights orient it, and their error
    widens its sigma. With no other sight the sigma is infinite.
    """
    table, sigmas = (array.copy() for array in fit.independent)
    pulling = fit.used & table[:, 1:3].any(axis=1)
    for column in range(3, table.shape[1]):
        depends = fit.used & (table[:, column] != 0)
        lines, helpers = np.flatnonzero(depends & pulling), depends & ~pulling
        if len(lines) != 1 or np.count_nonzero(table[helpers, 3:]) > helpers.sum():
            continue
        line = lines[0]
        if not helpers.any():
            sigmas[line] = np.inf
            continue
        misclosures, partials = (table[helpers][:, [0, column]] / sigmas[helpers, None]).T
        table[line, 0] -= table[line, column] * (partials @ misclosures) / (partials @ partials)
        sigmas[line] = np.hypot(sigmas[line], table[line, column] / np.linalg.norm(partials))
        table[line, column] = 0
    return table, sigmas


def shifted(line: Line, turns: Floats) -> Line:
    """The line when each set of inner directions is turned by so much."""
    return replace(line, offset=line.offset + float(line.slide @ turns))


def two_way_groups(lines: Sequence[Line]) -> list[list[Line]]:
    """The active directions of each sight that was observed from both ends."""
    sights: dict[tuple[int, ...], list[Line]] = defaultdict(list)
    for line in lines:
        if line.state == State.ON and line.source.kind in (INNER, OUTER):
            sights[line.source.route].append(line)
    return [
        group
        for group in sights.values()
        # Correlation turns the lines of one sight apart, and then they have no mean.
        if len({line.source.kind for line in group}) == 2 and all(cut(group[0], line) < 1e-9 for line in group)
    ]


def merged(group: Sequence[Line]) -> Line:
    """One line that pulls as these parallel ones do together."""
    first = group[0]
    weights = np.array([line.sigma**-2 for line in group])
    shares = weights / weights.sum() * [np.sign(line.normal @ first.normal) for line in group]
    numbers = tuple(number for line in group for number in line.source.numbers)
    return Line(
        replace(first.source, numbers=numbers, kind=TWO_WAY),
        State.ON,
        first.normal,
        float(shares @ [line.offset for line in group]),
        float(weights.sum() ** -0.5),
        shares @ np.array([line.slide for line in group]),
    )


def with_two_way(lines: Sequence[Line]) -> list[Line]:
    """The lines, with those of each two-way sight merged in the place of the first."""
    groups = two_way_groups(lines)
    means = {group[0]: merged(group) for group in groups}
    absorbed = {line for group in groups for line in group[1:]}
    return [means.get(line, line) for line in lines if line not in absorbed]
