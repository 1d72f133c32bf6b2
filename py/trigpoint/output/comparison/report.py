"""The report of a comparison: the verdict and the plan first, then every point, the stable set and the epochs."""

from collections.abc import Iterator, Sequence

import numpy as np

from trigpoint.analysis.epochs.pair import Group
from trigpoint.analysis.epochs.series import Comparison
from trigpoint.analysis.quantiles import multiplier
from trigpoint.analysis.results import Ellipses
from trigpoint.model.angles import positive
from trigpoint.model.arrays import Floats
from trigpoint.model.wording import listed, phrase
from trigpoint.output.arrows import Symbol, Vectors, Window, arrow_picture
from trigpoint.output.comparison.charts import Curve, chart
from trigpoint.output.comparison.points import LIMITS, STATES, Movements, comparison_verdict, movements_of
from trigpoint.output.document import Block, Facts, Paragraph, Picture, Section, Table, table_of
from trigpoint.output.drawing import pen
from trigpoint.output.notation import Notation, fixed, percent
from trigpoint.output.svg import WIDTH

MOST_SERIES = 6
"""Points whose time series a report draws: those that moved most."""
MOST_NAMES = 40
SHAPES = {
    "moved": ("square", pen.SUSPECT),
    "stable": ("triangle", pen.INK),
    "unmoved": ("disc", pen.INK),
    "other mark": ("cross", pen.CAUTION),
    "unchecked": ("disc", pen.SIGHT),
}


def comparison_sections(
    comparison: Comparison, pictures: bool, width: float = WIDTH, point: str = "", *, plan: bool = True
) -> list[Section]:
    """`point` is the one whose time series is drawn, in place of those that moved most. The page has its own `plan`."""
    found = movements_of(comparison)
    blocks: list[Block] = [Paragraph(comparison_verdict(comparison, found), warning=bool(found.moved.any()))]
    blocks += [movement_plan(comparison, found, width)] if pictures and plan else []
    blocks += [movement_table(comparison, found), Paragraph(phrase("movement-note"), note=True)]
    if any(group.has.all(axis=1).any() for group in comparison.whole.groups):
        blocks.append(Paragraph(phrase("movement-in-space"), note=True))
    line = dict(zip(("start", "end"), comparison.choices.line or ("", ""), strict=True))
    sections = [
        Section(phrase("section-movement"), blocks),
        Section(phrase("section-series"), list(_series(comparison, found, point, width if pictures else 0))),
        Section(phrase("section-line", **line), list(_line(comparison, found, width if pictures else 0))),
        Section(phrase("section-stable"), [Facts(list(_stable(comparison)))]),
        Section(phrase("section-epochs"), [_epochs(comparison)]),
    ]
    return [section for section in sections if section.blocks]


def _notation(comparison: Comparison) -> Notation:
    return Notation(comparison.epochs[0].job.settings.units)


def _by_axis(notation: Notation, values: Floats, heading: str = "{}", *, signed: bool = True) -> dict[str, list[str]]:
    written = notation.units.xyz(values) if signed else values[:, notation.units.axis_order]
    return {
        notation.small_heading(heading.format(axis)): notation.small(written[:, at], signed=signed)
        for at, axis in enumerate(notation.axes)
    }


def movement_table(comparison: Comparison, found: Movements, *, whole: bool = False) -> Table:
    """`whole` gives each axis its own sigma, which is too wide for paper in space."""
    notation, (north, east, up) = _notation(comparison), found.shifts.T
    words = {
        phrase("column-point"): found.names,
        phrase("column-result"): [phrase(STATES[state]) for state in found.states],
        phrase("column-limit"): [phrase(LIMITS[limit]) if limit else "" for limit in found.limits],
    }
    numbers = _by_axis(notation, found.shifts) | _by_axis(
        notation, found.sigmas, "σ {}" if whole else "σ {:.1}", signed=False
    )
    both = np.isfinite(north).any() and np.isfinite(up).any()
    numbers |= {
        notation.small_heading(phrase("column-in-plan")): notation.small(np.hypot(north, east)),
        notation.axis_bearing_heading(): fixed(positive(np.arctan2(east, north)) / notation.units.radians, 0),
        "T": fixed(found.statistics, 1),
        "k": fixed(found.critical, 1),
        notation.small_heading(phrase("column-detectable")): notation.small(
            found.detectable[:, 0] if both else np.fmax(*found.detectable.T)
        ),
        notation.small_heading(phrase("column-detectable-height")): notation.small(
            found.detectable[:, 1] * (1 if both else np.nan)
        ),
    }
    return table_of(words, numbers, phrase("movement-caption"), np.flatnonzero(found.moved).tolist())


def movement_plan(comparison: Comparison, found: Movements, width: float, window: Window | None = None) -> Picture:
    first, last = comparison.epochs[0], comparison.epochs[-1]
    units, confidence = first.job.settings.units, percent(first.job.settings.confidence)
    known = np.where(np.isnan(first.coordinates), first.job.points.given, first.coordinates)[:, :2]
    if np.isfinite(known[found.points]).all(axis=1).sum() < 2:
        caption = phrase("movement-picture-heights", first=first.name, last=last.name, confidence=confidence)
        return arrow_picture(_height_bars(found, width), units, width, caption, window)
    missing, new = np.flatnonzero(comparison.missing), comparison.new
    places = np.vstack([known[found.points], known[missing], comparison.new_places()])
    symbols = [Symbol(*SHAPES[state], phrase(STATES[state])) for state in found.states]
    symbols += [Symbol("cross", pen.MUTED, phrase("state-missing"))] * len(missing)
    symbols += [Symbol("ring", pen.MUTED, phrase("state-new"))] * len(new)

    def padded(values: Floats) -> Floats:
        """With nothing for the other marks, whose arrows would dwarf the rest, or for points in one epoch alone."""
        kept = np.where(found.real.reshape(-1, *[1] * (values.ndim - 1)), values, np.nan)
        return np.concatenate([kept, np.full((len(places) - len(values), *values.shape[1:]), np.nan)])

    vectors = Vectors(
        names=[*found.names, *(comparison.names[point] for point in missing), *new],
        places=places,
        shifts=padded(found.shifts),
        symbols=symbols,
        marked=padded(found.moved.astype(float)) == 1,
        ellipses=Ellipses(*map(padded, vars(found.ellipses).values())),
        bars=padded(found.bars),
        trails=[padded(each[found.points]) for each in comparison.history()[0][1:-1]],
    )
    caption = phrase("movement-picture", first=first.name, last=last.name, confidence=confidence)
    return arrow_picture(vectors, units, width, caption, window)


def _height_bars(found: Movements, width: float) -> Vectors:
    """Benchmarks with no place in plan stand in a row, the furthest moved if they are many."""
    shifts = np.where(found.real, found.shifts[:, 2], np.nan)
    most = max(int((width - 130) / 34), 2)
    shown = np.sort(np.argsort(-np.abs(np.nan_to_num(shifts)), kind="stable")[:most])
    places = np.column_stack([np.zeros(len(shown)), np.arange(len(shown))]).astype(float)
    return Vectors(
        names=[found.names[at] for at in shown],
        places=places,
        shifts=np.column_stack([places * np.nan, shifts[shown]]),
        symbols=[Symbol(*SHAPES[found.states[at]], phrase(STATES[found.states[at]])) for at in shown],
        marked=found.moved[shown],
        bars=found.bars[shown],
        schematic=True,
    )


def _series(comparison: Comparison, found: Movements, point: str, width: float) -> Iterator[Block]:
    notation, dates, settings = _notation(comparison), comparison.dates, comparison.epochs[0].job.settings
    shifts, sigmas = comparison.history()
    if len(shifts) < 3:
        return
    labels = [each.isoformat() for each in dates] if dates else [epoch.name for epoch in comparison.epochs]
    steps = np.array([(each - dates[0]).days for each in dates] if dates else range(len(labels)), dtype=float)
    reach = np.linalg.norm(np.nan_to_num(shifts), axis=2).max(axis=0)
    ever = {name for step in comparison.steps for name in step or ()} | set(comparison.named(comparison.whole.moved))
    order = [at for at in np.argsort(-reach, kind="stable").tolist() if comparison.names[at] in ever]
    drawn: Sequence[int] = order[:MOST_SERIES] or [int(reach.argmax())]
    if point in comparison.names and np.isfinite(shifts[:, comparison.names.index(point)]).any():
        drawn = [comparison.names.index(point)]
    band = multiplier(settings.confidence, 1, comparison.whole.freedom)
    for at in drawn if width else ():
        values, halves = notation.units.xyz(shifts[:, at]), band * sigmas[:, at][:, notation.units.axis_order]
        curves = [Curve(axis, values[:, number], halves[:, number]) for number, axis in enumerate(notation.axes)]
        caption = phrase("series-picture", name=comparison.names[at], confidence=percent(settings.confidence))
        yield chart(steps, labels, curves, notation.units, width, caption, comparison.names[at])
    rows = [(at, epoch) for at in order[:MOST_NAMES] or drawn for epoch in range(1, len(labels))]
    words = {
        phrase("column-point"): [comparison.names[at] for at, _ in rows],
        phrase("column-epoch"): [labels[epoch] for _, epoch in rows],
    }
    numbers = _by_axis(notation, np.array([shifts[epoch, at] for at, epoch in rows]))
    if (rates := comparison.rates()) is not None:
        last = np.array([rates[at] if epoch == len(labels) - 1 else np.full(3, np.nan) for at, epoch in rows])
        numbers |= _by_axis(notation, last, phrase("column-rate", axis="{}"))
    yield table_of(words, numbers)


def _line(comparison: Comparison, found: Movements, width: float) -> Iterator[Block]:
    if (line := comparison.on_the_line()) is None:
        return
    notation, line = _notation(comparison), line[found.points]
    rows = np.flatnonzero(np.isfinite(line).all(axis=1) & found.real)
    rows = rows[np.argsort(line[rows, 0], kind="stable")]
    if not len(rows):
        return
    names, (chainages, along, across) = [found.names[at] for at in rows], line[rows].T
    curves = [
        Curve(phrase("column-along"), along),
        Curve(phrase("column-across"), across),
        Curve(notation.axes[2], found.shifts[rows, 2]),
    ]
    # Reference points far to one side are no part of a wall's profile, but they stay in the table.
    near = np.flatnonzero(np.abs(comparison.offsets()[found.points[rows]]) <= np.ptp(chainages) / 10)
    if width and len(near) > 1:
        profile = [Curve(curve.name, curve.values[near]) for curve in curves]
        yield chart(
            chainages[near], [names[at] for at in near], profile, notation.units, width, phrase("profile-picture")
        )
    numbers = {notation.length_heading(phrase("column-chainage")): notation.lengths(chainages, 1)}
    numbers |= {notation.small_heading(curve.name): notation.small(curve.values, signed=True) for curve in curves}
    yield table_of({phrase("column-point"): names}, numbers, "", np.flatnonzero(found.moved[rows]).tolist())


def _stable(comparison: Comparison) -> Iterator[tuple[str, str]]:
    pair = comparison.whole
    for group in pair.groups:
        names = listed([comparison.names[point] for point in group.points[group.stable]], MOST_NAMES)
        code = "stable-passes" if group.square_sum <= group.allowed else "stable-fails"
        tested = phrase(code, names=names, statistic=group.square_sum, allowed=group.allowed)
        yield _sort_of(group), tested if group.rank > 0 else names
    pooled = phrase("variance-pooled", ratio=pair.variance**0.5, freedom=pair.freedom)
    yield phrase("fact-variance"), pooled if pair.freedom else phrase("variance-a-priori")
    for code, others in (("fact-missing", comparison.named(comparison.missing)), ("fact-new", comparison.new)):
        if others:
            yield phrase(code), listed(others, MOST_NAMES)


def _sort_of(group: Group) -> str:
    plan, height = group.has[:, 0].any(), group.has[:, 2].any()
    return phrase("stable-in-space" if plan and height else "stable-in-plan" if plan else "stable-in-height")


def _epochs(comparison: Comparison) -> Table:
    epochs, dates = comparison.epochs, comparison.dates
    steps = [
        phrase("step-unknown") if each is None else listed(each) or phrase("step-none") for each in comparison.steps
    ]
    words = {
        phrase("column-epoch"): [epoch.name for epoch in epochs],
        phrase("column-date"): [each.isoformat() for each in dates] if dates else [""] * len(epochs),
        phrase("column-step"): ["", *steps] if len(epochs) > 2 else [""] * len(epochs),
    }
    numbers = {
        phrase("column-points"): [str(np.isfinite(epoch.coordinates).any(axis=1).sum()) for epoch in epochs],
        phrase("column-freedom"): [str(epoch.freedom) for epoch in epochs],
        phrase("column-ratio"): fixed(np.array([epoch.ratio for epoch in epochs], dtype=float), 2),
    }
    return table_of(words, numbers)
