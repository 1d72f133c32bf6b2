"""The statistics of error ellipses, class by class."""

from trigpoint.methods.ellipses.statistics import Axis, Statistics
from trigpoint.model.angles import DEGREE
from trigpoint.model.units import Units
from trigpoint.output.classical.cells import NOTHING, proportion, small, warning_paragraphs
from trigpoint.output.classical.ellipses_picture import histograms
from trigpoint.output.document import Block, Paragraph, Picture, Section, Table
from trigpoint.output.svg import WIDTH

NOTE = (
    "A and B are the quadratic means of the semi-axes of the standard ellipses, and M = √(A² + B²) is the position "
    "error: the constant term of a traverse's tolerance. The relative error is M√2 over the mean side S. "
    "Weighted means need a weight for every point, and the relative error needs S."
)


def ellipse_sections(statistics: Statistics, units: Units, width: float = WIDTH) -> list[Section]:
    classes, fine = statistics.classes, units.small_length[0]
    summary = Table(
        ("Class", "Points", f"A ({fine})", f"B ({fine})", "B : A", f"M ({fine})", f"S ({units.lengths})", "Relative"),
        [
            [
                it.name,
                str(it.major.count),
                *(small(units, axis.quadratic) for axis in (it.major, it.minor)),
                f"1 : {it.axis_ratio:.2f}" if it.axis_ratio else NOTHING,
                small(units, it.position_error),
                units.length_text(it.mean_side, 0) if it.mean_side else NOTHING,
                proportion(it.relative_error),
            ]
            for it in classes
        ],
    )
    means = Table(
        ("Class", "Semi-axis", "Quadratic", "Weighted", "Plain", "Plain / quadratic"),
        [[it.name, name, *_means(axis, units)] for it in classes for name, axis in (("A", it.major), ("B", it.minor))],
        labels=2,
        caption=f"The three means, in {fine}",
    )
    pictures = [Picture(histograms(it, units, width)) for it in classes]
    blocks: list[Block] = [
        *warning_paragraphs(statistics.warnings),
        summary,
        Paragraph(NOTE, note=True),
        *pictures,
        means,
    ]
    sections = [Section("Ellipse statistics", blocks)]
    if statistics.normals:
        sections.append(Section("Ellipses from normal equations", [_normals(statistics, units)]))
    return sections


def histogram_section(statistics: Statistics, units: Units) -> Section:
    """The histograms in figures, for where no picture can be shown."""
    tables = [
        Table(
            (f"About ({units.small_length[0]})", "A", "B"),
            [
                [small(units, at * it.step), str(major), str(minor)]
                for at, (major, minor) in enumerate(zip(it.major.histogram, it.minor.histogram, strict=True))
                if major or minor
            ],
            labels=0,
            caption=it.name,
        )
        for it in statistics.classes
    ]
    return Section("Points by length of semi-axis", tables)


def _means(axis: Axis, units: Units) -> list[str]:
    means = [NOTHING if mean is None else small(units, mean) for mean in (axis.quadratic, axis.weighted, axis.plain)]
    return [*means, f"{axis.plain / axis.quadratic:.2f}" if axis.quadratic else NOTHING]


def _normals(statistics: Statistics, units: Units) -> Table:
    fine, size = units.small_length
    rows = [
        [
            row.name,
            *(f"{value:g}" for value in (row.aa, row.bb, row.ab, row.mean_error)),
            small(units, it.major),
            small(units, it.minor),
            f"{it.bearing / DEGREE:.2f}°",
            small(units, it.sigma_x),
            small(units, it.sigma_y),
            *(
                f"{(one**2 + other**2) / size**2:.5g}"
                for one, other in ((it.major, it.minor), (it.sigma_x, it.sigma_y))
            ),
        ]
        for row, it in statistics.normals
    ]
    columns = ("Point", "[aa]", "[bb]", "[ab]", "m", "A", "B", "θ", "Mx", "My", "A² + B²", "M_x² + M_y²")
    return Table(columns, rows, caption=f"Lengths in {fine}, with x north. The last two columns check each other.")
