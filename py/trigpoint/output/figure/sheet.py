"""The computation sheet, laid out as in the paper, in the job's own units, axes and sense of angles."""

import math
from collections.abc import Iterator

import numpy as np

from trigpoint.methods.figure.figure import APPROXIMATE, Entry, ErrorFigure
from trigpoint.methods.figure.lines import INNER, OUTER, merged, shifted, two_way_groups
from trigpoint.methods.figure.marks import Line, Mark, Position, State, multiplier, weight
from trigpoint.model.angles import positive
from trigpoint.model.arrays import Floats
from trigpoint.model.faults import counted
from trigpoint.model.job import Role
from trigpoint.model.kinds import ANGULAR
from trigpoint.output.document import Block, Facts, Paragraph, Section, Table
from trigpoint.output.figure.words import on_axes, signed_text


def sheet_section(figure: ErrorFigure) -> Section:
    return Section(f"Computation sheet of {figure.name}", list(_Sheet(figure).blocks()))


class _Sheet:
    def __init__(self, figure: ErrorFigure) -> None:
        self.figure, self.units, self.job = figure, figure.units, figure.adjustment.job
        self.signs = self.job.written_signs()
        self.lines = {mark.source.numbers[0]: mark for mark in figure.separate if isinstance(mark, Line)}
        self.multiplier = multiplier(figure.separate)
        self.symbol = self.units.small_length[0]

    def blocks(self) -> Iterator[Block]:
        figure = self.figure
        if figure.is_node:
            yield self.node_table()
        else:
            yield self.observation_table()
            yield Paragraph(
                f"d is the length of the sight and l the misclosure at T₀, computed minus observed. Δl is l on the "
                f"ground, σ the line's standard deviation, and the weight is K·w = 4w/[w] with w = 1/σ². a and b are "
                f"the change for one {self.units.lengths} in x and in y. Δl′ is the shift for do, Δ the distance from "
                f"the final line to {figure.name}, and v the residual. Δl, σ, Δl′ and Δ are in {self.symbol}.",
                note=True,
            )
            yield from self.two_way_table()
        if figure.ellipse:
            yield self.stage_table()
            yield self.results()
            if not figure.is_node and not figure.adjustment.solution.planned:
                yield from self.check()

    def ground(self, length: float) -> str:
        return signed_text(self.units.small_text(length).removesuffix(f" {self.symbol}"))

    def is_angular(self, entry: Entry) -> bool:
        return self.job.observations.kind[entry.row] in ANGULAR

    def small(self, entry: Entry, value: float) -> str:
        return signed_text(self.units.small_text(self.signs[entry.row] * value, angular=self.is_angular(entry)))

    def weight(self, mark: Mark) -> str:
        share = self.multiplier * weight(mark)
        return f"{share:.3f}" if mark.state == State.ON else str(mark.state)

    def coefficients(self, entry: Entry, gradient: Floats) -> list[str]:
        unit, decimals = (self.units.small_angle[1] / self.units.metres, 1) if self.is_angular(entry) else (1.0, 3)
        parts = on_axes(self.figure, gradient * self.signs[entry.row] / unit)
        return [signed_text(f"{part:z.{decimals}f}") for part in parts]

    def at_start(self, line: Line) -> Line:
        return shifted(line, -np.array(self.figure.rigorous.turns))

    def observation_table(self) -> Table:
        figure, units = self.figure, self.units
        rows = []
        for entry in figure.entries:
            line, sign = self.lines.get(entry.number), self.signs[entry.row]
            drawn = ["", "", "no line", "", ""]
            if line:
                start = self.at_start(line).offset
                shift = self.ground(sign * (start - line.offset)) if line.slide.any() else ""
                distance = self.ground(sign * line.distance(figure.rigorous.point))
                drawn = [
                    self.ground(-sign * start),
                    self.ground(line.sigma).lstrip("+"),
                    self.weight(line),
                    shift,
                    distance,
                ]
            length = units.length_text(entry.length, 1) if entry.length else ""
            cells = [length, self.small(entry, entry.misclosure), *drawn[:3], *self.coefficients(entry, entry.gradient)]
            rows.append(
                [str(entry.number), self.job.describe(entry.row), *cells, *drawn[3:], self.small(entry, entry.residual)]
            )
        columns = ["No.", "Observation", f"d ({units.lengths})", "l", "Δl", "σ", "Weight", "a", "b", "Δl′", "Δ", "v"]
        if len(figure.stages) == 1:
            columns, *rows = ([*row[:9], *row[10:]] for row in (columns, *rows))
        return Table(columns, rows, labels=2, marked=[number - 1 for number in figure.stray if len(figure.stray) == 1])

    def two_way_table(self) -> Iterator[Table]:
        figure, rows = self.figure, []
        for group in two_way_groups(list(self.lines.values())):
            mean, entry = merged(group), figure.entries[group[0].source.numbers[0] - 1]
            rate, sign = float(np.hypot(*entry.gradient)), self.signs[entry.row]
            sides = [merged([line for line in group if line.source.kind == kind]) for kind in (OUTER, INNER)]
            outer, inner, both = (-self.at_start(line).offset * rate for line in (*sides, mean))
            angles = [self.small(entry, angle) for angle in (outer, inner, both, (outer - inner) / 2)]
            offsets = [self.ground(sign * length) for length in (both / rate, mean.distance(figure.rigorous.point))]
            rows.append([mean.source.name, *angles, offsets[0], self.weight(mean), offsets[1]])
        if rows:
            columns = ["Sight", "l outer", "l inner", "l mean", "Half difference", "Δl", "Weight", "Δ"]
            yield Table(columns, rows, caption="Two-way directions, each merged into one line")

    def node_table(self) -> Table:
        figure, units = self.figure, self.units
        point, names, plain = figure.rigorous.point, self.job.points.names, figure.stage(APPROXIMATE).marks
        rows = []
        for mark, plainly in zip(figure.separate, plain, strict=True):
            cells = [mark.source.label, "", "", ""]
            if isinstance(mark, Position):
                route = "–".join(names[station] for station in mark.source.route)
                cells = [route, units.length_text(mark.length, 1), *self.coordinates(mark.place)]
            share = f"{multiplier(plain) * weight(plainly) / 4:.3f}" if mark.state == State.ON else str(mark.state)
            residuals = map(self.ground, on_axes(figure, point - mark.foot(point)))
            rows.append([str(mark.source.numbers[0]), *cells, share, *residuals])
        columns = [
            "No.",
            "Traverse",
            f"[s] ({units.lengths})",
            "x",
            "y",
            "p/[p]",
            f"vx ({self.symbol})",
            f"vy ({self.symbol})",
        ]
        return Table(columns, rows, labels=2, marked=[number - 1 for number in figure.stray if len(figure.stray) == 1])

    def coordinates(self, place: Floats) -> list[str]:
        return [self.units.length_text(part) for part in on_axes(self.figure, self.figure.origin + place)]

    def stage_table(self) -> Table:
        figure, units = self.figure, self.units
        rows = []
        for stage in figure.stages:
            turns = [signed_text(units.small_text(units.sense * turn, angular=True)) for turn in stage.turns]
            away = units.small_text(math.dist(stage.point, figure.rigorous.point))
            shifts = [signed_text(units.small_text(part)) for part in on_axes(figure, stage.point)]
            rows.append([stage.name.capitalize(), *shifts, ", ".join(turns), away])
        columns = ["Solution", "dx", "dy", "do", "From the rigorous point"]
        kept = [0, 1, 2, *([3] if figure.rigorous.turns else []), *([4] if len(figure.stages) > 1 else [])]
        return Table([columns[at] for at in kept], [[row[at] for at in kept] for row in rows])

    def results(self) -> Facts:
        figure, units = self.figure, self.units
        items = [
            ("Approximate point T₀", "x {}, y {}".format(*self.coordinates(np.zeros(2)))),
            (f"Point {figure.name}", "x {}, y {}".format(*self.coordinates(figure.rigorous.point))),
        ]
        orientations, (_, second) = figure.orientations, units.small_angle
        for at, rates in enumerate(orientations.rates if len(figure.stages) > 1 else ()):
            a, b = (
                signed_text(f"{rate:z.1f}") for rate in on_axes(figure, units.sense * rates * units.metres / second)
            )
            start = units.angle_text(positive(units.sense * float(orientations.provisional[at])), 2)
            rest = signed_text(units.small_text(units.sense * orientations.remainders[at], angular=True))
            items.append((f"Inner set {at + 1}", f"oriented at {start}; a₀ {a}, b₀ {b}, [l]/n {rest}"))
        items.append(("[pvv] of the figure", f"{figure.rigorous.square_sum():.3f}"))
        items.append(("Mean error m", self.mean_error()))
        if ellipse := figure.ellipse:
            axes = f"{units.small_text(ellipse.major)} by {units.small_text(ellipse.minor)}"
            items.append(("Standard ellipse", f"{axes}, major axis at {math.degrees(ellipse.bearing):.1f}° from north"))
        return Facts(items)

    def mean_error(self) -> str:
        figure = self.figure
        if figure.sigma_ratio is None:
            return "not known, since nothing is checked"
        redundant = counted(figure.degrees_of_freedom, "redundant observation")
        told = f"{figure.sigma_ratio:.3f} times the stated σ, from {redundant} in the job"
        sigmas = {(self.is_angular(entry), figure.adjustment.solution.sigmas[entry.row]) for entry in figure.entries}
        if len(sigmas) != 1:
            return told
        angular, sigma = sigmas.pop()
        return f"±{self.units.small_text(figure.sigma_ratio * sigma, angular=angular)}: {told}"

    def check(self) -> Iterator[Block]:
        rows = []
        for entry in self.figure.entries:
            values = [self.signs[entry.row] * value for value in (entry.corrected, entry.computed)]
            if self.is_angular(entry):
                written = [self.units.angle_text(positive(value), 2) for value in values]
            else:
                written = [self.units.length_text(value) for value in values]
            difference = self.small(entry, entry.computed - entry.corrected)
            rows.append([str(entry.number), self.job.describe(entry.row), *written, difference])
        columns = ["No.", "Observation", "Observed, oriented, + v", "From final coordinates", "Difference"]
        yield Table(columns, rows, labels=2, caption="Check by final bearings and lengths")
        if (self.job.points.roles == Role.HELD).any():
            yield Paragraph(
                "Held control keeps its published place, so sights to it differ by its own share of the error.",
                note=True,
            )
