"""Means of faces and rounds, with their spreads, the instrument's errors and any outliers."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from statistics import fmean, median

from trigpoint.formats.field.book import Change, FieldBook
from trigpoint.formats.field.records import Setup, Shot, known
from trigpoint.model.angles import ARC_SECOND, positive, signed
from trigpoint.model.builder import NAN
from trigpoint.model.kinds import ANGULAR, SPATIAL, Kind
from trigpoint.model.wording import phrase

LEAST_OUTLIER_ANGLE = 15 * ARC_SECOND
"""A few rounds can agree very closely by chance, so a reading within this is never an outlier."""
POINTING = 0.001
"""Metres at the target, which is what limits angles on short sights."""
LEAST_OUTLIER_LENGTH = 0.005
"""Metres, likewise."""
OUTLIER_SPREADS = 5
"""Standard deviations. Three would flag sound readings, as the spread comes from so few."""
NOTICEABLE = 0.01
"""Metres by which a bad reading must be able to move its target, through the mean, to be a doubt."""
USUAL_SIGHT = 200.0
"""Metres, for a sight without a distance."""
LARGE_FACE_ERROR = 30 * ARC_SECOND
"""A collimation or index error beyond that of an instrument in adjustment."""
MEDIAN_TO_SIGMA = 1.4826
"""The standard deviation of normal errors over their median size."""


@dataclass(slots=True)
class Mean:
    """One observation for the job."""

    kind: Kind
    shot: Shot
    """The first that it comes from, which gives its target, heights and line."""
    value: float
    excluded: bool = False
    others: Sequence[Shot] = ()
    """All that it comes from."""


@dataclass
class _Series:
    """The readings of one quantity to one target, on face I's scale and counted from the first."""

    kind: Kind
    origin: float
    shots: list[Shot] = field(default_factory=list)
    offsets: list[float] = field(default_factory=list)

    def faces(self) -> tuple[list[float], list[float]]:
        first, second = list[float](), list[float]()
        for shot, offset in zip(self.shots, self.offsets, strict=True):
            (second if shot.second_face else first).append(offset)
        return first, second

    @property
    def leverage(self) -> float:
        """Collimation turns a direction the more, the steeper the sight."""
        steep = self.kind == Kind.DIRECTION and known(self.shots[0].zenith)
        return 1 / max(abs(math.sin(self.shots[0].zenith)), 0.05) if steep else 1.0

    def corrected(self, error: float) -> list[float]:
        """The offsets, freed of a collimation or index error."""
        error *= self.leverage
        return [at + (error if shot.second_face else -error) for shot, at in zip(self.shots, self.offsets, strict=True)]

    @property
    def tolerance(self) -> float:
        """The least departure that counts as an outlier."""
        if self.kind not in ANGULAR:
            return LEAST_OUTLIER_LENGTH + 5e-6 * self.origin
        reach = self.shots[0].reach
        return LEAST_OUTLIER_ANGLE + (POINTING / reach if reach > 0 else 0.0)

    def value(self, offset: float) -> float:
        return positive(self.origin + offset) if self.kind == Kind.DIRECTION else self.origin + offset


READINGS: dict[Kind, Callable[[Shot], float]] = {
    Kind.DIRECTION: lambda shot: shot.first_face_direction,
    Kind.ZENITH: lambda shot: shot.first_face_zenith,
    Kind.SLOPE: lambda shot: shot.slope,
    Kind.DISTANCE: lambda shot: NAN if known(shot.slope) else shot.distance,
}


def means_of(setup: Setup, book: FieldBook) -> list[Mean]:
    """A set's observations, target by target. Its spreads and outliers go to the book."""
    means: list[Mean] = []
    facts: list[tuple[str, str]] = []
    for kind in READINGS:
        means += _reduce_kind(
            kind, _series_of(kind, [shot for shot in setup.shots if not shot.off]), setup, book, facts
        )
        for series in _series_of(kind, [shot for shot in setup.shots if shot.off]):
            means.append(Mean(kind, series.shots[0], series.value(_mean(series, 0.0)), True, series.shots))
    if facts:
        targets = len({shot.target for shot in setup.shots})
        blanks = {"shots": len(setup.shots), "targets": targets, "figures": ", ".join(map(" ".join, facts))}
        counts = [(phrase("figure-shots"), str(len(setup.shots))), (phrase("figure-targets"), str(targets))]
        tabled = [(heading.capitalize(), text) for heading, text in counts + facts]
        book.note("set-statistics", points=[setup.station], tabled=tabled, **blanks)
    order = {target: at for at, target in enumerate(dict.fromkeys(shot.target for shot in setup.shots))}
    return sorted(means, key=lambda mean: order[mean.shot.target])


def _series_of(kind: Kind, shots: list[Shot]) -> list[_Series]:
    found: dict[Hashable, _Series] = {}
    for shot in shots:
        if known(value := READINGS[kind](shot)):
            key = shot.target, shot.mark, shot.heights if kind in SPATIAL else None
            series = found.get(key) or found.setdefault(key, _Series(kind, value))
            series.shots.append(shot)
            series.offsets.append(signed(value - series.origin) if kind in ANGULAR else value - series.origin)
    return list(found.values())


def _reduce_kind(
    kind: Kind, all_series: list[_Series], setup: Setup, book: FieldBook, facts: list[tuple[str, str]]
) -> list[Mean]:
    def small(value: float) -> str:
        return book.units.small_text(value, angular=kind in ANGULAR)

    repeated = [series for series in all_series if len(series.shots) > 1]
    error, pairs = _face_error(repeated) if kind in ANGULAR else (0.0, 0)
    if pairs:
        flat = kind == Kind.DIRECTION
        facts.append((phrase("figure-collimation" if flat else "figure-index"), small(error)))
        if abs(error) > LARGE_FACE_ERROR + min(series.tolerance for series in repeated) - LEAST_OUTLIER_ANGLE:
            code = "collimation-large" if flat else "index-error-large"
            book.warn(setup.line, code, points=[setup.station], size=small(error))
    departures = [abs(each) for series in repeated if len(series.shots) > 2 for each in _departures(series, error)]
    usual = OUTLIER_SPREADS * MEDIAN_TO_SIGMA * median(departures or [0.0])
    outliers = [
        each for series in repeated for each in _screen(series, error, max(series.tolerance, usual), setup, book)
    ]
    # One pair is too little to move every height of the set-up by.
    applied = 0.0 if kind == Kind.ZENITH and pairs < 2 else error
    means = [
        Mean(kind, series.shots[0], series.value(_mean(series, applied)), False, series.shots) for series in all_series
    ]
    spreads = [max(values) - min(values) for series in repeated if len(values := _round_values(series, error)) > 1]
    if spreads:
        facts.append((phrase("figure-spread", kind=kind.about.noun), small(max(spreads))))
    return means + outliers


def _face_error(repeated: list[_Series]) -> tuple[float, int]:
    """Half of face I minus face II, and the number of pairs that show it."""
    errors = [
        (first - second) / 2 / series.leverage
        for series in repeated
        for first, second in zip(*series.faces(), strict=False)
    ]
    return median(errors or [0.0]), len(errors)


def _departures(series: _Series, error: float) -> list[float]:
    values = series.corrected(error)
    middle = median(values)
    return [value - middle for value in values]


def _screen(series: _Series, error: float, limit: float, setup: Setup, book: FieldBook) -> list[Mean]:
    """Flag the readings that are far from the rest. Those that the user wants dropped are returned, switched off."""
    departures, offsets = _departures(series, error), series.corrected(error)
    far = [at for at, departure in enumerate(departures) if abs(departure) > limit]
    station, target = setup.station, series.shots[0].target
    what = {"kind": series.kind.about.noun, "station": station, "target": target, "points": [target]}
    angular = series.kind in ANGULAR
    reach = series.shots[0].reach
    lever = (reach if known(reach) else USUAL_SIGHT) if angular else 1.0
    if 2 * len(far) >= len(departures):  # no majority says which is wrong
        spread = book.units.small_text(max(offsets) - min(offsets), angular=angular)
        code = "readings-differ" if (max(offsets) - min(offsets)) / 2 * lever > NOTICEABLE else "readings-scatter"
        book.warn(series.shots[far[-1]].line, code, spread=spread, **what)
        return []
    drop = book.choices.outliers == "drop"
    rest = [at for at in range(len(offsets)) if at not in far]
    without = _Series(
        series.kind, series.origin, [series.shots[at] for at in rest], [series.offsets[at] for at in rest]
    )
    shift = _mean(without, error) - _mean(series, error)
    for at in far:
        shot, departure = series.shots[at], book.units.small_text(abs(departures[at]), angular=angular)
        if drop:
            book.warn(shot.line, "outlier-dropped", departure=departure, **what)
        else:
            # One remedy mends the mean for all its outliers.
            changes = [Change("revalue", ("1", f"{shift:.10f}"), shots=[shot], kinds=(series.kind,))] * (at == far[0])
            code = "outlier-kept" if abs(shift) * lever > NOTICEABLE else "outlier-slight"
            book.decide(shot.line, code, "drop-outlier", changes, departure=departure, **what)
    dropped = [Mean(series.kind, series.shots[at], series.value(offsets[at]), excluded=True) for at in far if drop]
    for at in reversed(far if drop else []):
        del series.shots[at], series.offsets[at]
    return dropped


def _mean(series: _Series, error: float) -> float:
    """Each face counts the same, so that their errors cancel even where one has more readings."""
    if len(series.shots) == 1 and not error:
        return series.offsets[0]
    first, second = series.faces()
    if first and second and series.kind in ANGULAR:
        return (fmean(first) + fmean(second)) / 2
    return fmean(series.corrected(error))


def _round_values(series: _Series, error: float) -> list[float]:
    """What each round gives: the mean of its faces, or its one reading."""
    first, second = series.faces()
    if first and second and series.kind in ANGULAR:
        return [(one + other) / 2 for one, other in zip(first, second, strict=False)]
    return series.corrected(error)
