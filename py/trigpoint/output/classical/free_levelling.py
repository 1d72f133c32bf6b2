"""A free levelling network by Molnar's three routes."""

import numpy as np

from trigpoint.methods.control.free import FreeLevelling, Route
from trigpoint.model.faults import counted
from trigpoint.output.classical.cells import ratio_text
from trigpoint.output.classical.control_picture import Series, error_bars
from trigpoint.output.document import Block, Facts, Paragraph, Section, Table
from trigpoint.output.drawing.pen import BLUE, GREEN, ORANGE
from trigpoint.output.notation import Notation

LARGEST_MATRIX = 12


def routes_of(result: FreeLevelling) -> dict[str, Route]:
    return {"minimum_norm": result.minimum_norm, "centroid": result.centroid, "fictitious_equation": result.fictitious}


def free_sections(result: FreeLevelling, width: float) -> list[Section]:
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
    notation = Notation(units)
    heights = [notation.lengths(result.approximate), *(notation.lengths(it.heights, 5) for it in routes.values())]
    rows = list(zip(names, *heights, *(notation.small(sigma, finer=True) for sigma in sigmas), strict=True))
    columns = ("Benchmark", "Approximate", *routes, "σ norm", "σ centroid", "σ fictitious")
    opening = (
        f"{counted(count, 'benchmark')}, none of them held: any given heights are only approximate, and their "
        "corrections sum to zero. The three routes give the same heights, but the fictitious equation adds its own "
        "variance to each."
    )
    blocks: list[Block] = [
        Paragraph(opening),
        error_bars(names, series, units, width, "Each correction and its standard deviation."),
        Table(columns, rows, caption=f"Heights in {units.lengths}, standard deviations in {fine}"),
        Facts(
            [
                ("Degrees of freedom", str(result.degrees_of_freedom)),
                ("Sigma ratio", ratio_text(result.sigma_ratio)),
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
