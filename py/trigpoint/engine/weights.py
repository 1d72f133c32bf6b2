"""Standard deviations from a job's defaults, and the weight matrix from those and its covariances."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trigpoint.engine.equations import TOUCHING, sight_lengths
from trigpoint.engine.fronts import Sparse
from trigpoint.engine.graphs import grouped
from trigpoint.engine.lines import measured_spans
from trigpoint.formats.jobtext.accuracy import format_accuracy
from trigpoint.model.accuracy import Accuracy
from trigpoint.model.arrays import Flags, Floats, Ints
from trigpoint.model.faults import Edit, Fault, JobError, remedy
from trigpoint.model.job import Job, Observations
from trigpoint.model.kinds import ANGULAR, COORDINATES, FAMILIES, LENGTHS, SPATIAL, Kind
from trigpoint.model.wording import phrase

UNMEASURED_LINE = 1000.0
"""Metres assumed for a levelling line of no stated length."""
FLOOR = 1e-8
"""A free network's heights have a singular covariance. Raising its zero eigenvalue this far makes
the constraint a very heavy observation, and changes results by the same small share."""
TYPING = 1e-4
"""A singular covariance typed to a few digits may have an eigenvalue this far below zero."""


def _stated(job: Job, group: int, family: str) -> Accuracy | None:
    """The job's own default for a family, or what follows from that of a sister family."""
    sister = FAMILIES[family].follows if family in FAMILIES else None
    for name, factor in ((family, 1.0), sister or (family, 1.0)):
        if found := job.groups[group].sigmas.get(name) or job.groups[0].sigmas.get(name):
            return Accuracy(tuple((size * factor, power) for size, power in found.terms))
    return None


def _given(job: Job) -> Floats:
    """The sigma that each observation has outright or from its covariance; NaN for none."""
    sigmas = job.observations.sigma.copy()
    for correlation in job.correlations:
        sigmas[correlation.rows] = np.sqrt(np.maximum(correlation.covariance.diagonal(), 0))
    return sigmas


def _batches(observations: Observations, rows: Ints) -> list[tuple[int, Kind, Ints]]:
    """The rows of each group and kind."""
    batches = [rows[batch] for batch in grouped(observations.group[rows] * len(Kind) + observations.kind[rows])]
    return [(int(observations.group[batch[0]]), Kind(observations.kind[batch[0]]), batch) for batch in batches]


def standard_deviations(job: Job, coordinates: Floats) -> Floats:
    """The a priori sigma of every observation. Lengths that were not measured come from the coordinates."""
    observations = job.observations
    sigmas = _given(job)
    spans = sight_lengths(observations, coordinates)
    if (np.isnan(spans) & np.isnan(sigmas) & observations.of(*SPATIAL)).any():
        spans = np.where(np.isnan(spans), measured_spans(observations), spans)
    for group, kind, rows in _batches(observations, np.flatnonzero(np.isnan(sigmas))):
        accuracy, centring = _stated(job, group, kind.family) or kind.about.sigma, _centring(job, group)
        if not any(centring) and not any(power for _, power in accuracy.terms):
            sigmas[rows] = accuracy.at(0.0)
            continue
        batch = observations.take(rows)
        sigmas[rows] = accuracy.at(_lengths(kind, batch, coordinates, spans[rows]))
        if any(centring):
            sigmas[rows] = np.hypot(sigmas[rows], _centring_effect(kind, batch, centring, coordinates, spans[rows]))
    if any(group.factors for group in job.groups):
        for group, kind, rows in _batches(observations, np.arange(len(observations))):
            sigmas[rows] *= job.groups[group].factors.get(kind.family, 1.0)
    return sigmas


def _lengths(kind: Kind, batch: Observations, coordinates: Floats, spans: Floats) -> Floats:
    """The length on which a sigma's terms depend. An angle's is that of its sight in plan."""
    if kind == Kind.LEVEL:
        return np.nan_to_num(batch.length, nan=UNMEASURED_LINE)
    lengths = np.nan_to_num(spans)
    if kind not in ANGULAR and (kind.about.height or not kind.about.sight):
        lengths = np.hypot(lengths, np.nan_to_num(coordinates[batch.target, 2] - coordinates[batch.station, 2]))
    return np.asarray(np.where(np.isnan(batch.value), lengths, np.abs(batch.value)) if kind in LENGTHS else lengths)


class Centring(NamedTuple):
    """Standard deviations in metres: of each end over its mark, in any one direction, and of each taped height."""

    instrument: float
    target: float
    height: float
    by_end: bool
    """An end has a figure of its own. The single figure for both is taken as if every sight were level."""


def _centring(job: Job, group: int) -> Centring:
    layers = job.groups[group].sigmas, job.groups[0].sigmas

    def first_of(*keys: str) -> float:
        return next((float(sigmas[key].at(0.0)) for sigmas in layers for key in keys if key in sigmas), 0.0)

    ends = "centring instrument", "centring target"
    instrument, target = (first_of(end, "centring") for end in ends)
    return Centring(instrument, target, first_of("centring height"), any(map(first_of, ends)))


def _centring_effect(
    kind: Kind, batch: Observations, centring: Centring, coordinates: Floats, spans: Floats
) -> Floats | float:
    """The error that centring gives an observation: the part of each end's offset to which it is sensitive."""
    about, ahead = kind.about, spans + TOUCHING
    in_plan, in_height = np.hypot(centring.instrument, centring.target), np.sqrt(2) * centring.height
    if kind in COORDINATES or not (about.plan or about.raised):
        return 0.0
    if "back" in about.points:
        # An offset of the instrument turns both arms, and cancels as their far ends draw together.
        behind = np.linalg.norm((coordinates[batch.back] - coordinates[batch.station])[:, :2], axis=1) + TOUCHING
        across = np.linalg.norm((coordinates[batch.back] - coordinates[batch.target])[:, :2], axis=1)
        arms = np.hypot(centring.target * np.hypot(ahead, behind), centring.instrument * across)
        return np.asarray(arms / (ahead * behind))
    if not (about.plan and about.height):
        return np.asarray((in_plan if about.plan else in_height) / (ahead if kind in ANGULAR else 1))
    rises = coordinates[batch.target, 2] + batch.target_height - coordinates[batch.station, 2] - batch.instrument_height
    if kind in ANGULAR:
        # Its own reading gives the slope where there are no heights.
        rises = np.where(np.isnan(rises), ahead / np.tan(np.maximum(batch.value, TOUCHING)), rises)
    ahead, rises = np.nan_to_num(ahead, nan=1.0 if kind in LENGTHS else np.nan), np.nan_to_num(rises)
    slope = np.hypot(ahead, rises)
    sine, cosine = ahead / slope, rises / slope
    if kind in ANGULAR:
        return np.asarray(np.nan_to_num(np.hypot(in_plan * cosine * centring.by_end, in_height * sine) / slope))
    return np.asarray(np.hypot(in_plan * (sine if centring.by_end else 1), in_height * cosine))


def assumptions(job: Job, used: Flags) -> list[Fault]:
    """A warning for each weight that the job left to us."""
    observations = job.observations
    found: dict[str, Fault] = {}
    for group, kind, rows in _batches(observations, np.flatnonzero(used & np.isnan(_given(job)))):
        stated = _stated(job, group, kind.family)
        if not stated and kind.family not in found:
            found[kind.family] = _sigma_assumed(job, kind, rows[0])
        unmeasured = rows[np.isnan(observations.length[rows])]
        if kind == Kind.LEVEL and len(unmeasured) and any(power for _, power in (stated or kind.about.sigma).terms):
            found.setdefault("length", job.fault(unmeasured[0], "line-length-assumed", points=(), rows=unmeasured))
    return list(found.values())


def _sigma_assumed(job: Job, kind: Kind, row: int) -> Fault:
    units, terms = job.settings.units, []
    for size, power in kind.about.sigma.terms:
        text = f"{size * 1000:g} ppm" if power == 1 else units.small_text(size, angular=kind in ANGULAR)
        terms.append(text if power in (0, 1) else phrase("per-root-km", size=text))
    sigma = " + ".join(terms)
    statement = Edit("set", (f"sigma {kind.family}", format_accuracy(kind.about.sigma, kind.family, units)))
    state = remedy("state-assumed-sigma", statement, sigma=sigma)
    return job.fault(row, "sigma-assumed", points=(), remedies=[state], family=kind.family, sigma=sigma)


@dataclass(frozen=True, eq=False)
class Weights:
    """For the observations in use."""

    sigmas: Floats
    matrix: Sparse
    """P, the inverse of `covariance`. Entries within a correlated group are stored even where zero."""
    covariance: Sparse


def weigh(job: Job, rows: Ints, coordinates: Floats) -> Weights:
    """The weights of these observations. Leaving one out of a correlated group drops its row and column."""
    sigmas = standard_deviations(job, coordinates)[rows]
    if len(weightless := rows[~(sigmas > 0) | np.isinf(sigmas)]):
        raise JobError(job.fault(row, "sigma-works-out-zero") for row in weightless)
    if not job.correlations:
        diagonal = np.arange(len(rows), dtype=np.int32), np.arange(len(rows) + 1, dtype=np.int32)
        matrices = (Sparse((each, *diagonal), shape=(len(rows), len(rows))) for each in (1 / sigmas**2, sigmas**2))
        return Weights(sigmas, *matrices)
    place = np.full(len(job.observations), -1)
    place[rows] = np.arange(len(rows))
    by_size: dict[int, list[tuple[Ints, Floats]]] = {}
    for correlation in job.correlations:
        kept = place[correlation.rows] >= 0
        if (size := int(kept.sum())) > 1:
            by_size.setdefault(size, []).append((place[correlation.rows[kept]], correlation.covariance[kept][:, kept]))
    alone = np.ones(len(rows), dtype=bool)
    parts = []
    for blocks in by_size.values():
        members, covariances = (np.array(column) for column in zip(*blocks, strict=True))
        spread = np.sqrt(np.diagonal(covariances, axis1=1, axis2=2))
        coefficients = covariances / spread[:, :, None] / spread[:, None, :]
        alone[members] = False
        first, second = np.broadcast_arrays(members[:, :, None], members[:, None, :])
        parts.append((first, second, _inverted(job, rows[members], coefficients), coefficients))
    single = np.flatnonzero(alone)
    parts.append((single, single, np.ones(len(single)), np.ones(len(single))))
    first, second, inverse, direct = (np.concatenate([part[at].ravel() for part in parts]) for at in range(4))
    product, shape = sigmas[first] * sigmas[second], (len(rows), len(rows))
    ends = first.astype(np.int32), second.astype(np.int32)
    return Weights(
        sigmas, Sparse((inverse / product, ends), shape=shape), Sparse((direct * product, ends), shape=shape)
    )


def _inverted(job: Job, rows: Ints, coefficients: Floats) -> Floats:
    """The inverses of a stack of correlation matrices."""
    values, vectors = np.linalg.eigh(coefficients)
    may_be_singular = job.observations.of(*COORDINATES)[rows].all(axis=1)
    bad = values[:, 0] < np.where(may_be_singular, -TYPING, FLOOR)
    if bad.any():
        raise JobError(job.fault(row, "covariance-not-definite") for row in rows[bad, 0])
    return np.asarray((vectors / np.maximum(values, FLOOR)[:, None, :]) @ vectors.transpose(0, 2, 1))
