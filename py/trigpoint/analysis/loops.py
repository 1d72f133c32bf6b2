"""Misclosures of levelling, from the observed values alone: repeated runs, loops, and lines between benchmarks."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array, vstack

from trigpoint.analysis.quantiles import normal, risk_of_each
from trigpoint.analysis.routes import Route, short_lines, short_loops
from trigpoint.model.arrays import Flags, Floats, Ints
from trigpoint.model.job import Job, Role
from trigpoint.model.kinds import Kind

ROUNDING = 1e-9
"""Metres. A misclosure that equals its tolerance as written passes."""


@dataclass(frozen=True, eq=False)
class Misclosures:
    """A row each. Together they are independent, and as many as the levelling has degrees of freedom."""

    kinds: list[str]
    """forward and back, repeat (run twice the same way), loop, or line (between known heights)."""
    routes: list[Route]
    """The points passed, in order."""
    terms: csr_array
    """The factor of each observation of the job in each misclosure."""
    values: Floats
    """The sum of the observed height differences along the route, less what it should be."""
    lengths: Floats
    """Along the route, or one way for two runs; NaN where a line has no length."""
    sigmas: Floats
    allowed: Floats
    stated: Flags
    """The job's tolerance applies. Elsewhere the limit is what the standard deviations make likely."""

    def __len__(self) -> int:
        return len(self.kinds)

    @property
    def passed(self) -> Flags:
        return np.abs(self.values) <= self.allowed + ROUNDING

    def rows(self, at: int) -> Ints:
        """The observations in one misclosure."""
        return np.sort(self.terms.indices[self.terms.indptr[at] : self.terms.indptr[at + 1]]).astype(np.intp)


def misclosures(job: Job, sigmas: Floats) -> Misclosures:
    """`sigmas` are those of all the job's observations. A section that was run several times counts by its mean."""
    observations = job.observations
    usable = observations.usable
    rows = np.flatnonzero(observations.of(Kind.LEVEL) & usable & (observations.station != observations.target))
    sections = _Sections(job, rows, sigmas)
    heights, height_terms = _known_heights(job, usable)
    benchmarks = np.intersect1d(np.flatnonzero(np.isfinite(heights)), np.append(sections.start, sections.end))

    kinds, routes, run_terms = sections.repeats()
    run_lengths = abs(run_terms) @ observations.length / 2
    loops = list(short_loops(len(job.points), sections.start, sections.end)) if len(rows) else []
    lines = list(short_lines(len(job.points), sections.start, sections.end, benchmarks))
    route_terms = sections.along(loops + lines)
    lengths = np.concatenate((run_lengths, abs(route_terms) @ observations.length))
    kinds += ["loop"] * len(loops) + ["line"] * len(lines)
    routes += loops + lines

    at = np.arange(len(routes) - len(lines), len(routes))
    first, last = (np.array([line[end] for line in lines], dtype=np.intp) for end in (0, -1))
    shape = len(routes), len(job.points)
    ends = _matrix(np.ones(len(at)), at, first, shape) - _matrix(np.ones(len(at)), at, last, shape)
    levelled = csr_array(vstack((run_terms, route_terms)))
    terms = csr_array(levelled + ends @ height_terms)
    values = levelled @ observations.value + ends @ heights
    deviations = np.sqrt(_variances(job, terms, sigmas))
    return Misclosures(kinds, routes, terms, values, lengths, deviations, *_allowed(job, lengths, deviations))


def _matrix(values: Floats, rows: Ints, columns: Ints, shape: tuple[int, int]) -> csr_array:
    return csr_array((values, (rows, columns)), shape=shape)


class _Sections:
    """The pairs of points between which levels were run, each from its lower row to its higher."""

    def __init__(self, job: Job, rows: Ints, sigmas: Floats) -> None:
        station, target = job.observations.station[rows], job.observations.target[rows]
        self.rows, self.count = rows, len(job.points)
        self.keys, self.section = np.unique(self._keys(station, target), return_inverse=True)
        self.start, self.end = (part.astype(np.intp) for part in np.divmod(self.keys, max(self.count, 1)))
        self.signs = np.sign(target - station).astype(float)
        weights = sigmas[rows] ** -2.0
        weights /= np.bincount(self.section, weights)[self.section]
        self.means = _matrix(self.signs * weights, self.section, rows, (len(self.keys), len(job.observations)))

    def _keys(self, one: Ints, other: Ints) -> Ints:
        return np.asarray(np.minimum(one, other).astype(np.int64) * self.count + np.maximum(one, other))

    def along(self, routes: list[Route]) -> csr_array:
        """The factors that sum the height differences along each route."""
        steps = [(at, *step) for at, route in enumerate(routes) for step in pairwise(route)]
        at, one, other = np.array(steps, dtype=np.intp).reshape(-1, 3).T
        sections = np.searchsorted(self.keys, self._keys(one, other))
        signs = np.sign(other - one).astype(float)
        return csr_array(_matrix(signs, at, sections, (len(routes), len(self.keys))) @ self.means)

    def repeats(self) -> tuple[list[str], list[Route], csr_array]:
        """Each further run of a section, against the latest run the other way, or else the same way."""
        latest: dict[tuple[int, float], int] = {}
        pairs = []
        for run in np.flatnonzero(np.bincount(self.section)[self.section] > 1).tolist():
            section, sign = int(self.section[run]), float(self.signs[run])
            earlier = latest.get((section, -sign), latest.get((section, sign)))
            latest[section, sign] = run
            if earlier is not None:
                pairs.append((earlier, run))
        first, second = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
        back = self.signs[first] != self.signs[second]
        ends = np.column_stack((self.start, self.end))[self.section[first]]
        routes = np.where(self.signs[first, None] > 0, ends, ends[:, ::-1]).tolist()
        at, shape = np.arange(len(pairs)), (len(pairs), self.means.shape[1])
        terms = _matrix(np.ones(len(at)), at, self.rows[first], shape)
        terms = terms + _matrix(np.where(back, 1.0, -1.0), at, self.rows[second], shape)
        return ["forward and back" if each else "repeat" for each in back], routes, terms


def _known_heights(job: Job, usable: Flags) -> tuple[Floats, csr_array]:
    """The height of each benchmark, or NaN; and the observation that gives it, for those that have errors."""
    observations, points = job.observations, job.points
    fixed = points.roles[:, 2] == Role.FIXED
    heights = np.where(fixed, points.given[:, 2], np.nan)
    rows = np.flatnonzero(observations.of(Kind.HEIGHT) & usable & ~fixed[observations.target])
    observed, firsts = np.unique(observations.target[rows], return_index=True)
    heights[observed] = observations.value[rows[firsts]]
    return heights, _matrix(np.ones(len(observed)), observed, rows[firsts], (len(points), len(observations)))


def _variances(job: Job, terms: csr_array, sigmas: Floats) -> Floats:
    variances = sigmas**2
    correlated = np.zeros(terms.shape[0])
    involved = np.bincount(terms.indices, minlength=len(sigmas)) > 0
    columns = terms.tocsc()
    for block in job.correlations:
        if involved[block.rows].any():
            own = np.sqrt(np.diag(block.covariance))
            factors = np.divide(sigmas[block.rows], own, out=np.zeros_like(own), where=own > 0)
            part = columns[:, block.rows].tocsr()
            touched = np.flatnonzero(np.diff(part.indptr))
            scaled = part[touched].toarray() * np.nan_to_num(factors)
            correlated[touched] += ((scaled @ block.covariance) * scaled).sum(axis=1)
            variances[block.rows] = 0
    return np.maximum(terms.power(2) @ variances + correlated, 0)


def _allowed(job: Job, lengths: Floats, sigmas: Floats) -> tuple[Floats, Flags]:
    tolerance = job.settings.level_tolerance
    stated = tolerance.at(lengths) if tolerance else np.full(len(lengths), np.nan)
    # The risk is shared out, so that a sound job passes as a whole with the job's confidence.
    risk = risk_of_each(1 - job.settings.confidence, len(lengths))
    return np.where(np.isfinite(stated), stated, normal(risk) * sigmas), np.isfinite(stated)
