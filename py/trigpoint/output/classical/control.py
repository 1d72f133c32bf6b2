"""Levelling on control that has errors, and the free network from which such control comes."""

import numpy as np

from trigpoint.methods.control.densify import Densification
from trigpoint.methods.control.free import FreeLevelling, Route
from trigpoint.methods.control.levelling import assumed_weights
from trigpoint.model.faults import counted
from trigpoint.model.units import Units
from trigpoint.output.classical.cells import NOTHING, small, warning_paragraphs
from trigpoint.output.classical.control_picture import MOST_ROWS, Series, error_bars
from trigpoint.output.document import Block, Facts, Paragraph, Picture, Section, Table
from trigpoint.output.drawing.pen import BLUE, GREEN, ORANGE
from trigpoint.output.svg import WIDTH

LARGEST_MATRIX = 12
SAME_HEIGHT = 5e-6
"""Metres: half the last place that the tables show."""


def heights_sections(result: Densification | FreeLevelling, width: float = WIDTH) -> list[Section]:
    first, *rest = _densification(result, width) if isinstance(result, Densification) else _free(result, width)
    return [Section(first.title, [*warning_paragraphs(assumed_weights(result.job)), *first.blocks]), *rest]


def _shortened(names: list[str]) -> str:
    return f" Only the {MOST_ROWS} widest are drawn." if len(names) > MOST_ROWS else ""


def _ratio(ratio: float | None) -> str:
    return NOTHING if ratio is None else f"{ratio:.3f}"


def _difference(units: Units, length: float) -> str:
    symbol, size = units.small_length
    return f"{length / size:+z.{2 if symbol == 'mm' else 5}f}"


def control_verdict(result: Densification) -> str:
    units, names = result.job.settings.units, result.job.points.names
    gaps, understatement = np.abs(result.differences), result.understatement
    farthest = names[result.benchmarks[gaps.argmax()]]
    apart = f"{_difference(units, gaps.max()).lstrip('+')} {units.small_length[0]}, at {farthest}"
    if gaps.max() < SAME_HEIGHT:
        heights = "Both ways give the same heights."
    elif result.heights_matter:
        heights = f"The classical heights are off by up to {apart}: use the rigorous ones."
    else:
        heights = f"The heights differ by less than a third of their standard deviations (at most {apart})."
    if result.precision_matters:
        precision = (
            f"Those errors widen the a priori standard deviations by up to "
            f"{100 * (understatement.max() - 1):.0f} %, at "
            f"{names[result.benchmarks[understatement.argmax()]]}"
        )
        if result.degrees_of_freedom:
            precision += (
                f", and make up {100 * (1 - result.degrees_of_freedom / result.trace):z.0f} % of the expected [pvv]"
            )
        precision += ": quote the corrected or the rigorous ones."
    else:
        precision = "Ignoring those errors changes no standard deviation by more than about 5 %."
    if result.heights_matter:
        opening = "The control's errors matter here."
    elif result.precision_matters:
        opening = "The control's errors matter for the accuracy, but not for the heights."
    else:
        opening = "The control's errors do not matter here."
    return f"{opening} {heights} {precision}"


def _densification(result: Densification, width: float) -> list[Section]:
    units, every = result.job.settings.units, result.job.points.names
    names, fine = [every[point] for point in result.benchmarks], units.small_length[0]
    classical, corrected, rigorous = result.classical, result.corrected, result.rigorous
    series = [
        Series("classical", ORANGE, "2 2", -result.differences, classical.sigmas),
        Series("classical, corrected accuracy", GREEN, "7 2", -result.differences, corrected.sigmas),
        Series("rigorous", BLUE, None, np.zeros(len(names)), rigorous.sigmas),
    ]
    rows = [
        [
            name,
            *(units.length_text(it.heights[at], 5) for it in (classical, rigorous)),
            _difference(units, result.differences[at]),
            *(small(units, it.sigmas[at]) for it in (classical, corrected, rigorous)),
        ]
        for at, name in enumerate(names)
    ]
    columns = ("Benchmark", "Classical", "Rigorous", "Difference", "σ classical", "σ corrected", "σ rigorous")
    facts = [
        ("Degrees of freedom f", str(result.degrees_of_freedom)),
        ("tr(P Qv)", f"{result.trace:z.3f}"),
        ("Sigma ratio, classical: √([pvv]/f)", _ratio(classical.sigma_ratio)),
        ("Corrected: √([pvv]/tr(P Qv))", _ratio(corrected.sigma_ratio)),
        ("Rigorous", _ratio(rigorous.sigma_ratio)),
    ]
    scaled = (
        "as the weights give them"
        if classical.a_priori or classical.sigma_ratio is None
        else "scaled by each solution's own sigma ratio"
    )
    note = (
        "Classical takes the control as exact. Corrected is the true accuracy of those same heights. Rigorous weights "
        f"the lines with the control's covariance too. Standard deviations are {scaled}. Only the levelling is used."
    )
    blocks: list[Block] = [
        Paragraph(control_verdict(result), warning=result.heights_matter),
        Picture(
            error_bars(names, series, units, width),
            "Each height and its standard deviation, about the rigorous height." + _shortened(names),
        ),
        Table(columns, rows, caption=f"Heights in {units.lengths}; their difference and standard deviations in {fine}"),
        Facts(facts),
        Paragraph(note, note=True),
    ]
    control = [
        [every[point], units.length_text(height), small(units, sigma)]
        for point, height, sigma in zip(
            result.control, result.published, np.sqrt(np.diag(result.control_covariance)), strict=True
        )
    ]
    correlated = np.triu(result.control_covariance, 1).any()
    caption = f"These keep their published heights. Their errors are {'correlated' if correlated else 'independent'}."
    table = Table(("Benchmark", "Height", f"σ ({fine})"), control, caption=caption)
    return [Section("Heights on control that has errors", blocks), Section("Control heights", [table])]


def routes_of(result: FreeLevelling) -> dict[str, Route]:
    return {"minimum_norm": result.minimum_norm, "centroid": result.centroid, "fictitious_equation": result.fictitious}


def _free(result: FreeLevelling, width: float) -> list[Section]:
    units, count = result.job.settings.units, len(result.benchmarks)
    names, fine = [result.job.points.names[point] for point in result.benchmarks], units.small_length[0]
    routes = {key.replace("_", " ").capitalize(): route for key, route in routes_of(result).items()}
    sigmas = [result.sigmas(route) for route in routes.values()]
    series = [
        Series(name, colour, dashes, route.heights - result.approximate, sigma)
        for (name, route), sigma, colour, dashes in zip(
            routes.items(), sigmas, (BLUE, GREEN, ORANGE), (None, "7 2", "2 2"), strict=True
        )
    ]
    rows = [
        [
            name,
            units.length_text(result.approximate[at]),
            *(units.length_text(route.heights[at], 5) for route in routes.values()),
            *(small(units, sigma[at]) for sigma in sigmas),
        ]
        for at, name in enumerate(names)
    ]
    columns = ("Benchmark", "Approximate", *routes, "σ norm", "σ centroid", "σ fictitious")
    opening = (
        f"{counted(count, 'benchmark')}, none of them held: any given heights are only approximate, and their "
        "corrections sum to zero. The three routes give the same heights, but the fictitious equation adds its own "
        "variance to each."
    )
    blocks: list[Block] = [
        Paragraph(opening),
        Picture(
            error_bars(names, series, units, width), "Each correction and its standard deviation." + _shortened(names)
        ),
        Table(columns, rows, caption=f"Heights in {units.lengths}, standard deviations in {fine}"),
        Facts(
            [
                ("Degrees of freedom", str(result.degrees_of_freedom)),
                ("Sigma ratio", _ratio(result.sigma_ratio)),
                ("Unit weight", f"a line of ±{units.small_text(result.unit_sigma)}"),
            ]
        ),
    ]
    return [Section("Free levelling network", blocks), _cofactors(result, names, routes)]


def _cofactors(result: FreeLevelling, names: list[str], routes: dict[str, Route]) -> Section:
    least = result.minimum_norm.cofactors
    excess = result.fictitious.cofactors - least
    facts = [
        *((f"Trace: {name.lower()}", f"{np.trace(route.cofactors):.5f}") for name, route in routes.items()),
        (
            "Centroid minus minimum norm",
            f"at most {np.abs(result.centroid.cofactors - least).max():.5f} in any element",
        ),
        (
            "Fictitious minus minimum norm",
            f"from {excess.min():.5f} to {excess.max():.5f}; 1/u² is {len(names) ** -2:.5f}",
        ),
    ]
    tables = [
        Table(
            ["", *names],
            [[name, *(f"{it:+z.4f}" for it in row)] for name, row in zip(names, route.cofactors, strict=True)],
            caption=caption,
        )
        for caption, route in (
            ("Minimum norm, and centroid: N⁺", result.minimum_norm),
            ("Fictitious equation: (N + 11ᵀ)⁻¹", result.fictitious),
        )
        if len(names) <= LARGEST_MATRIX
    ]
    return Section("Cofactor matrices compared", [Facts(facts), *tables])
