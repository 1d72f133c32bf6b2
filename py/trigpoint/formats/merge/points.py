"""Joins points by name. Control outranks starting values, and must not contradict other control."""

from collections.abc import Mapping, Sequence

import numpy as np

from trigpoint.model.arrays import Flags, Floats, Ints
from trigpoint.model.builder import SAME_PLACE
from trigpoint.model.faults import Fault, finding
from trigpoint.model.job import Job, Points, Role
from trigpoint.model.kinds import COORDINATES
from trigpoint.model.wording import phrase

NOTHING, START, DATUM, WEIGHTED, PUBLISHED = range(5)
"""How much a coordinate is worth."""
ROUNDED = 0.001
"""Metres by which the same control may differ between a list in feet and one in metres."""
ROUGH = 1.0
"""Metres by which a starting value may be out."""


def merge_points(
    jobs: Sequence[Job], renamed: Mapping[str, str], faults: list[Fault], findings: list[Fault]
) -> tuple[Points, list[Ints]]:
    """The points, and each job's rows among them."""
    index: dict[str, int] = {}
    rows = [
        np.array([index.setdefault(renamed.get(name, name), len(index)) for name in job.points.names], dtype=np.intp)
        for job in jobs
    ]
    merged = _Merged(jobs, len(index), faults)
    ranks = [_ranks(job) for job in jobs]
    # Files with control go first, so that the others can be compared with it.
    for number in sorted(range(len(jobs)), key=lambda number: not (ranks[number] >= WEIGHTED).any()):
        job, rank = jobs[number], ranks[number]
        if _is_mirrored(job.points.given[:, :2], merged.given[rows[number]][:, :2]):
            findings.append(finding("control-mirrored", job.files[0]))
        for axes, code in (([0, 1], "starts-in-another-system"), ([2], "starting-heights-in-another-system")):
            if _in_another_frame(job, rank[:, axes], job.points.given[:, axes], merged.given[rows[number]][:, axes]):
                rank[:, axes] = NOTHING
                findings.append(finding(code, job.files[0]))
        aliases = np.array([name in renamed for name in job.points.names], dtype=bool)
        merged.add(number, np.flatnonzero(~aliases), rows[number], rank)
        for alias in np.flatnonzero(aliases):
            merged.add(number, np.array([alias]), rows[number], rank)
    files = np.cumsum([0, *(len(job.files) for job in jobs)])[merged.job] + merged.file
    points = Points(tuple(index), merged.given, merged.roles, files.astype(np.intp), merged.line, tuple(merged.classes))
    return points, rows


def _ranks(job: Job) -> Ints:
    roles, observations = job.points.roles, job.observations
    ranks = np.where(roles == Role.DATUM, DATUM, START)
    for axis, kind in enumerate(COORDINATES):
        ranks[observations.station[observations.of(kind) & ~observations.excluded], axis] = WEIGHTED
    ranks[(roles == Role.FIXED) | (roles == Role.HELD)] = PUBLISHED
    return np.where(np.isnan(job.points.given), NOTHING, ranks).astype(np.intp)


def _in_another_frame(job: Job, rank: Ints, own: Floats, others: Floats) -> bool:
    """Whether a file with no control puts the points that it shares farther off than rough values would be."""
    apart = np.linalg.norm(own - others, axis=1)
    if (rank >= WEIGHTED).any() or np.isnan(apart).all() or np.isnan(job.observations.value).any():
        return False
    extent = np.max(np.nanmax(own, axis=0) - np.nanmin(own, axis=0))
    # Rough values scaled off a plan are good to about a fiftieth of its size.
    return bool(np.nanmedian(apart) > max(ROUGH, extent / 50))


def _is_mirrored(own: Floats, others: Floats) -> bool:
    """With two control points, a mirrored network fits as well as the right one. Only other coordinates can tell."""
    straight, crossed = (np.linalg.norm(own - each, axis=1) for each in (others, others[:, ::-1]))
    return bool(((crossed < ROUGH) & (straight > 10 * ROUGH)).sum() > (straight < ROUGH).sum() / 2)


class _Merged:
    def __init__(self, jobs: Sequence[Job], count: int, faults: list[Fault]) -> None:
        self.jobs = jobs
        self.faults = faults
        self.given = np.full((count, 3), np.nan)
        self.roles, self.rank = np.zeros((2, count, 3), dtype=np.intp)
        self.job, self.file, self.line = np.zeros((3, count), dtype=np.intp)
        self.classes = np.full(count, "", dtype=object)

    def add(self, number: int, own: Ints, rows: Ints, ranks: Ints) -> None:
        """Take in some points of one job, no two of which become the same point."""
        points, to, rank = self.jobs[number].points, rows[own], ranks[own]
        given, roles = points.given[own], points.roles[own]
        lengths = np.array([job.settings.units.lengths for job in self.jobs])
        allowed = np.where(lengths[self.job[to]] == lengths[number], SAME_PLACE, ROUNDED)[:, None]
        apart = np.where((rank == PUBLISHED) & (self.rank[to] == PUBLISHED), np.abs(given - self.given[to]), 0)
        for at in np.flatnonzero((apart > allowed).any(axis=1)):
            self._conflict(self.jobs[number], int(own[at]), int(to[at]), float(np.linalg.norm(apart[at])))
        better = rank > self.rank[to]
        stronger: Flags = (roles != Role.FREE) & (self.roles[to] == Role.FREE) & (self.rank[to] < WEIGHTED)
        placed = (rank.max(axis=1) > self.rank[to].max(axis=1)) | (self.line[to] == 0)
        self.given[to] = np.where(better, given, self.given[to])
        self.roles[to] = np.where((better & (rank >= DATUM)) | stronger, roles, self.roles[to])
        self.rank[to] = np.maximum(rank, self.rank[to])
        self.job[to[placed]] = number
        self.file[to[placed]], self.line[to[placed]] = points.file[own[placed]], points.line[own[placed]]
        classes = np.array(points.classes, dtype=object)[own] if len(own) > 1 else [points.classes[at] for at in own]
        self.classes[to] = np.where(self.classes[to] == "", classes, self.classes[to])

    def _conflict(self, job: Job, point: int, row: int, apart: float) -> None:
        other = self.jobs[self.job[row]].files[self.file[row]]
        place = ", ".join(filter(None, (other, phrase("place-line", line=self.line[row]))))
        units, name = job.settings.units, job.points.names[point]
        away = f"{units.length_text(apart)} {units.lengths}"
        file, line = job.files[job.points.file[point]], int(job.points.line[point])
        self.faults.append(finding("control-contradicts", file, line, name, points=[name], place=place, apart=away))
