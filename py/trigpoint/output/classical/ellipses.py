"""The statistics of error ellipses, class by class."""

from typing import Any

from trigpoint.methods.ellipses.statistics import Axis, ClassStatistics, Statistics
from trigpoint.model.angles import DEGREE
from trigpoint.model.units import Units
from trigpoint.output.classical.cells import NOTHING, proportion, small, warning_paragraphs
from trigpoint.output.classical.marks import BLUE, GRID, INK, MUTED, ORANGE, WIDTH, label, line
from trigpoint.output.document import Block, Paragraph, Picture, Section, Table
from trigpoint.output.notation import round_down
from trigpoint.output.svg import Markup, drawing, element, placed

PANEL_HEIGHT = 170
NARROWEST_PANEL = 280
LEFT, RIGHT, TOP, BOTTOM = 40, 14, 34, 36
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
    pictures = [Picture(_histograms(it, units, width)) for it in classes]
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


def _histograms(statistics: ClassStatistics, units: Units, width: float) -> Markup:
    beside = width >= 2 * NARROWEST_PANEL
    panel = width / 2 if beside else width
    tallest = max(*statistics.major.histogram, *statistics.minor.histogram)
    axes = (("major semi-axes A", statistics.major, BLUE), ("minor semi-axes B", statistics.minor, ORANGE))
    panels = (
        element(
            "g",
            label(f"{statistics.name}: {title}", LEFT, 8, INK, "start"),
            _histogram(axis, statistics.step, tallest, colour, units, panel),
            transform=placed(at * panel, 0) if beside else placed(0, at * PANEL_HEIGHT),
        )
        for at, (title, axis, colour) in enumerate(axes)
    )
    return drawing(
        width, PANEL_HEIGHT * (1 if beside else 2), f"Histograms of the semi-axes: {statistics.name}", panels
    )


def _histogram(axis: Axis, step: float, tallest: int, colour: str, units: Units, width: float) -> list[Markup]:
    symbol, size = units.small_length
    bar, base = (width - LEFT - RIGHT) / len(axis.histogram), PANEL_HEIGHT - BOTTOM
    rise = (base - TOP) / tallest

    def across(length: float) -> float:
        return LEFT + (length / step + 0.5) * bar

    parts = []
    for count in range(0, tallest + 1, int(round_down(max(tallest / 2, 1)))):
        y = base - count * rise
        parts += [line([(LEFT, y), (width - RIGHT, y)], GRID), label(str(count), LEFT - 5, y, MUTED, "end")]
    for at, count in enumerate(axis.histogram):
        box = {"x": LEFT + (at + 0.08) * bar, "y": base - count * rise, "width": 0.84 * bar, "height": count * rise}
        title = element("title", f"{count} at about {units.small_text(at * step)}")
        parts += [element("rect", title, fill=colour, **box)] if count else []
    longest = (len(axis.histogram) - 0.5) * step / size
    tick = round_down(longest / 3)
    parts += [
        label(f"{at * tick:g}", across(at * tick * size), base + 10, MUTED) for at in range(int(longest / tick) + 1)
    ]
    mean = across(axis.quadratic)
    leftward = mean > width / 2
    words = f"quadratic mean {units.small_text(axis.quadratic)}"
    return [
        *parts,
        label(symbol, width - RIGHT, base + 23, MUTED, "end"),
        line([(mean, base), (mean, TOP - 16)], INK, 1, "3 2"),
        label(words, mean + (-4 if leftward else 4), TOP - 11, INK, "end" if leftward else "start"),
    ]


def ellipse_json(statistics: Statistics) -> dict[str, Any]:
    """Metres and degrees, unrounded."""

    def means(axis: Axis) -> dict[str, Any]:
        return {
            "quadratic_mean": axis.quadratic,
            "weighted_mean": axis.weighted,
            "plain_mean": axis.plain,
            "histogram": list(axis.histogram),
        }

    classes = {
        it.name: {
            "count": it.major.count,
            "major": means(it.major),
            "minor": means(it.minor),
            "histogram_step": it.step,
            "axis_ratio": it.axis_ratio,
            "position_error": it.position_error,
            "mean_side": it.mean_side,
            "relative_error": it.relative_error,
        }
        for it in statistics.classes
    }
    normals = [{"point": row.name, **vars(it), "bearing": it.bearing / DEGREE} for row, it in statistics.normals]
    return {"classes": classes, "normal_equations": normals, "warnings": list(statistics.warnings)}
