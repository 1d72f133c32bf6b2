"""One set of coordinates fitted onto another, as JSON, a report and a list."""

import math
from collections.abc import Iterator

import numpy as np

from trigpoint.analysis.matching import PlanMatch
from trigpoint.analysis.transform import Transformation
from trigpoint.model.angles import DEGREE
from trigpoint.model.arrays import Floats
from trigpoint.model.faults import open_doubts
from trigpoint.model.units import Units
from trigpoint.model.wording import phrase
from trigpoint.output.arrows import Symbol, Vectors, Window, arrow_picture
from trigpoint.output.data.stream import Record
from trigpoint.output.document import Block, Facts, Paragraph, Picture, Section, table_of
from trigpoint.output.drawing import pen
from trigpoint.output.exports.spreadsheets import as_text, csv_text
from trigpoint.output.findings import warning_sentences
from trigpoint.output.notation import Notation, with_sign
from trigpoint.output.plain import plain
from trigpoint.output.svg import WIDTH


def keyed(keys: tuple[str, ...], values: Floats) -> dict[str, float]:
    """Only the axes that have a value."""
    return {key: value for key, value in zip(keys, values.tolist(), strict=True) if math.isfinite(value)}


def transform_verdict(found: Transformation) -> str:
    match, units = found.plan or found.height, found.target.job.settings.units
    assert match
    words = [phrase("fit-verdict", count=int(match.kept.sum()), total=len(match.kept))]
    words += [phrase("fit-verdict-rms", size=units.size_text(match.rms))] if match.freedom > 0 else []
    words += [phrase("fit-verdict-rejected", names=names)] if (names := found.rejected()) else []
    words += [phrase("doubts-open", count=len(doubts))] if (doubts := open_doubts(found.findings)) else []
    return " ".join(words)


def _fit_sigmas(found: Transformation) -> Floats:
    sigmas = np.full(found.places.shape, np.nan)
    if found.plan:
        sigmas[:, :2] = found.plan.sigmas(found.source.places)[:, None]
    if found.height:
        sigmas[:, 2] = found.height.sigma
    return np.where(np.isnan(found.places), np.nan, sigmas)


def _plan_data(plan: PlanMatch | None) -> Record:
    return {
        "scale_ppm": plan and (plan.similarity.scale - 1) * 1e6 * plan.scaled + 0.0,
        "sigma_scale_ppm": plan.angle_sigma * 1e6 if plan and plan.scaled else None,
        "rotation": plan and plan.similarity.rotation / DEGREE,
        "sigma_rotation": plan and plan.angle_sigma / DEGREE,
        "rms": plan.rms if plan and plan.freedom > 0 else None,
        "degrees_of_freedom": plan and plan.freedom,
    }


def transform_data(found: Transformation) -> Record:
    units, plan = found.target.job.settings.units, found.plan
    places, misfits, sigmas = (
        units.xyz(found.places),
        units.xyz(found.misfits()),
        _fit_sigmas(found)[:, units.axis_order],
    )
    points = {
        name: keyed(("x", "y", "z"), place)
        | keyed(("dx", "dy", "dz"), misfit)
        | keyed(("sigma_x", "sigma_y", "sigma_z"), sigma)
        for name, place, misfit, sigma in zip(found.source.job.points.names, places, misfits, sigmas, strict=True)
        if np.isfinite(place).any()
    }
    head = {
        "verdict": transform_verdict(found),
        "model": found.model,
        "axes": units.axes,
        **_plan_data(plan),
        "shift": plan and {"north": plan.similarity.shift.real, "east": plan.similarity.shift.imag},
        "height_shift": found.height and found.height.shift,
        "other_model": found.other and _plan_data(found.other),
        "rejected": found.rejected(),
        "rejected_in_height": found.rejected(plan=False),
        "warnings": warning_sentences(found.findings),
    }
    return {**plain(head), "points": points}


def fit_plan(found: Transformation, width: float, window: Window | None = None) -> Picture:
    names, misfits = found.source.job.points.names, found.misfits()
    wrong = np.isin(names, found.rejected())
    symbols = [
        Symbol("square", pen.SUSPECT, phrase("point-misfits"))
        if wrong[row]
        else Symbol("triangle", pen.INK, phrase("key-common"))
        if np.isfinite(misfits[row]).any()
        else Symbol("ring", pen.MUTED, phrase("key-transformed"))
        for row in range(len(names))
    ]
    vectors = Vectors(names, found.places[:, :2], misfits, symbols, wrong)
    return arrow_picture(vectors, found.target.job.settings.units, width, phrase("fit-picture"), window)


def transform_sections(found: Transformation, pictures: bool) -> list[Section]:
    units, names = found.target.job.settings.units, found.source.job.points.names
    notation, misfits = Notation(units), found.misfits()
    wrong = np.isin(names, found.rejected())
    common, shown = (np.flatnonzero(np.isfinite(each).any(axis=1)) for each in (misfits, found.places))
    fit: list[Block] = [
        Paragraph(transform_verdict(found), warning=bool(wrong.any())),
        Facts(list(_facts(found, units))),
    ]
    if pictures and found.plan:
        fit.append(fit_plan(found, WIDTH))
    words = {
        phrase("column-point"): [names[row] for row in common],
        phrase("column-remark"): [phrase("point-misfits") if wrong[row] else "" for row in common],
    }
    numbers = {
        notation.small_heading(axis): notation.small(units.xyz(misfits)[common, at], signed=True)
        for at, axis in enumerate(notation.axes)
    }
    fit.append(table_of(words, numbers, phrase("fit-caption"), np.flatnonzero(wrong[common]).tolist()))
    numbers = {
        notation.length_heading(axis): notation.lengths(units.xyz(found.places)[shown, at])
        for at, axis in enumerate(notation.axes)
    }
    numbers[notation.small_heading(phrase("column-fit-sigma"))] = notation.small(
        np.fmax.reduce(_fit_sigmas(found)[shown], axis=1)
    )
    table = table_of({phrase("column-point"): [names[row] for row in shown]}, numbers)
    return [Section(phrase("section-fit"), fit), Section(phrase("section-transformed"), [table])]


def _facts(found: Transformation, units: Units) -> Iterator[tuple[str, str]]:
    def ppm(match: PlanMatch) -> str:
        spread = f" ± {match.angle_sigma * 1e6:.1f}" if math.isfinite(match.angle_sigma) else ""
        return f"{(match.similarity.scale - 1) * 1e6:+z.1f}{spread} ppm"

    if (plan := found.plan) and (other := found.other):
        yield phrase("fit-model"), phrase("model-similarity" if plan.scaled else "model-rigid")
        if plan.scaled:
            yield phrase("fit-scale"), f"{plan.similarity.scale:.8f} ({ppm(plan)})"
        spread = f" ± {units.small_text(plan.angle_sigma, angular=True)}" if math.isfinite(plan.angle_sigma) else ""
        yield (
            phrase("fit-rotation"),
            with_sign(units.size_text(plan.similarity.rotation * units.sense, angular=True)) + spread,
        )
        size = units.size_text(other.rms)
        yield (
            phrase("fit-other"),
            phrase("other-rigid", size=size)
            if plan.scaled
            else phrase("other-similarity", size=size, scale=ppm(other)),
        )
    if found.height:
        yield phrase("fit-height-shift"), f"{with_sign(units.length_text(found.height.shift))} {units.lengths}"


def transform_csv(found: Transformation) -> str:
    """The transformed points, on the target's axes and in its unit."""
    notation = Notation(found.target.job.settings.units)
    shown = np.flatnonzero(np.isfinite(found.places).any(axis=1))
    places = notation.units.xyz(found.places[shown])
    columns = {phrase("column-point"): as_text(found.source.job.points.names[row] for row in shown)}
    for at in np.flatnonzero(np.isfinite(places).any(axis=0)):
        columns[notation.length_heading(notation.axes[at])] = notation.lengths(places[:, at])
    return csv_text([list(columns), *zip(*columns.values(), strict=True)])
