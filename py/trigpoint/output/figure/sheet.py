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
from trigpoint.model.kinds import ANGULAR, Kind
from trigpoint.output.document import Block, Facts, Paragraph, Section, Table
from trigpoint.output.notation import Notation, with_sign
from trigpoint.output.written import on_axes


def sheet_section(figure: ErrorFigure) -> Section:
    return Section(f"Computation sheet of {figure.name}", list(_Sheet(figure).blocks()))


def _table(rows: list[dict[str, str]], labels: int, marked: list[int]) -> Table:
    """Without the columns that no row fills."""
    columns = [name for name in rows[0] if any(row[name] for row in rows)]
    return Table(columns, [[row[name] for name in columns] for row in rows], labels=labels, marked=marked)


class _Sheet:
    def __init__(self, figure: ErrorFigure) -> None:
        self.figure, self.units, self.job = figure, figure.units, figure.adjustment.job
        self.signs = self.job.written_signs()
        self.lines = {mark.source.numbers[0]: mark for mark in figure.separate if isinstance(mark, Line)}
        self.multiplier = multiplier(figure.separate)
        self.symbol = self.units.small_length[0]

    def blocks(self) -> Iterator[Block]:
        figure = self.figure
        if not figure.separate:
            yield Paragraph(f"No observation gives {figure.name} a line of position.")
        elif figure.is_node:
            yield from self.node_table()
        else:
            yield from self.observation_table()
            yield from self.two_way_table()
        if figure.ellipse:
            yield self.stage_table()
            yield self.results()
            if not figure.is_node and not figure.adjustment.solution.planned:
                yield from self.check()

    def ground(self, length: float) -> str:
        return with_sign(self.units.small_text(length).removesuffix(f" {self.symbol}"))

    def is_angular(self, entry: Entry) -> bool:
        return self.job.observations.kind[entry.row] in ANGULAR

    def small(self, entry: Entry, value: float) -> str:
        return with_sign(self.units.small_text(self.signs[entry.row] * value, angular=self.is_angular(entry)))

    def weight(self, mark: Mark) -> str:
        share = self.multiplier * weight(mark)
        return f"{share:.3f}" if mark.state == State.ON else str(mark.state)

    def coefficients(self, entry: Entry, gradient: Floats) -> list[str]:
        unit, decimals = (self.units.small_angle[1] / self.units.metres, 1) if self.is_angular(entry) else (1.0, 3)
        parts = on_axes(self.units, gradient * self.signs[entry.row] / unit)
        return [with_sign(f"{part:z.{decimals}f}") for part in parts]

    def at_start(self, line: Line) -> Line:
        return shifted(line, -np.array(self.figure.rigorous.turns))

    def marked(self) -> list[int]:
        return [self.figure.stray[0] - 1] if len(self.figure.stray) == 1 else []

    def observation_row(self, entry: Entry) -> dict[str, str]:
        figure, units, sign = self.figure, self.units, self.signs[entry.row]
        row = dict.fromkeys(["No.", "Observation", "d", "l", "Δl", "σ", "Weight", "a", "b", "Δl′", "Δ", "do", "v"], "")
        row |= {"No.": str(entry.number), "Observation": self.job.describe(entry.row), "Weight": "no line"}
        row |= {"l": self.small(entry, entry.misclosure), "v": self.small(entry, entry.residual)}
        row["a"], row["b"] = self.coefficients(entry, entry.gradient)
        if entry.length:
            row["d"] = units.length_text(entry.length, 1)
        if self.job.observations.kind[entry.row] == Kind.DIRECTION:
            row["do"] = self.small(
                entry, entry.misclosure + float(entry.gradient @ figure.rigorous.point) - entry.residual
            )
        if line := self.lines.get(entry.number):
            start = self.at_start(line).offset
            row |= {"Δl": self.ground(-sign * start), "σ": self.ground(line.sigma).lstrip("+")}
            row |= {"Weight": self.weight(line), "Δ": self.ground(sign * line.distance(figure.rigorous.point))}
            if line.slide.any():
                row["Δl′"] = self.ground(sign * (start - line.offset))
        return row

    def observation_table(self) -> Iterator[Block]:
        table = _table([self.observation_row(entry) for entry in self.figure.entries], 2, self.marked())
        yield table
        meanings = {
            "d": f"the length of the sight ({self.units.lengths})",
            "l": "the misclosure at T₀, computed minus observed",
            "Δl": f"l on the ground ({self.symbol})",
            "σ": f"the line's standard deviation ({self.symbol})",
            "Weight": "K·w = 4w/[w], with w = 1/σ²",
            "a": f"the change for 1 {self.units.lengths} in x, and b in y",
            "Δl′": f"the line's shift for do ({self.symbol})",
            "Δ": f"from the final line to {self.figure.name} ({self.symbol})",
            "do": "the turn of the direction's set",
            "v": "the residual, l + a·dx + b·dy" + " − do" * ("do" in table.columns),
        }
        yield Paragraph(
            " ".join(f"{key}: {words}." for key, words in meanings.items() if key in table.columns), note=True
        )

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

    def node_table(self) -> Iterator[Block]:
        figure, units = self.figure, self.units
        plain, names = figure.stage(APPROXIMATE), self.job.points.names
        rows = []
        for mark in plain.marks:
            row = {"No.": str(mark.source.numbers[0]), "Traverse": mark.source.label, "[s]": "", "x": "", "y": ""}
            if isinstance(mark, Position):
                row["Traverse"] = "–".join(names[station] for station in mark.source.route)
                row["[s]"], row["x"], row["y"] = units.length_text(mark.length, 1), *self.coordinates(mark.place)
            row["p"] = f"{multiplier(plain.marks) * weight(mark) / 4:.3f}" if mark.state == State.ON else mark.state
            for stage, prime in ((plain, ""), (figure.rigorous, "′")):
                residuals = on_axes(figure.units, stage.point - mark.foot(stage.point))
                row[f"vx{prime}"], row[f"vy{prime}"] = map(self.ground, residuals)
            rows.append(row)
        yield _table(rows, 2, self.marked())
        yield Paragraph(
            f"[s]: the traverse's length ({units.lengths}). x, y: where it puts the node. p: its share of the weight. "
            f"v: from there to the approximate point, where [pv] = 0; v′: to the rigorous point ({self.symbol}).",
            note=True,
        )

    def coordinates(self, place: Floats) -> list[str]:
        return [self.units.length_text(part) for part in on_axes(self.units, self.figure.origin + place)]

    def stage_table(self) -> Table:
        figure, units = self.figure, self.units
        rows = []
        for stage in figure.stages:
            turns = [with_sign(units.small_text(units.sense * turn, angular=True)) for turn in stage.turns]
            away = units.small_text(math.dist(stage.point, figure.rigorous.point))
            dx, dy = (with_sign(units.small_text(part)) for part in on_axes(figure.units, stage.point))
            row = {"Solution": stage.name.capitalize(), "dx": dx, "dy": dy, "do": ", ".join(turns)}
            rows.append(row | {"From the rigorous point": "" if stage is figure.rigorous else away})
        return _table(rows, 1, [])

    def results(self) -> Facts:
        figure, units = self.figure, self.units
        items = [
            ("Approximate point T₀", "x {}, y {}".format(*self.coordinates(np.zeros(2)))),
            (f"Point {figure.name}", "x {}, y {}".format(*self.coordinates(figure.rigorous.point))),
        ]
        orientations, (_, second) = figure.orientations, units.small_angle
        for at, rates in enumerate(orientations.rates if len(figure.stages) > 1 else ()):
            a, b = (
                with_sign(f"{rate:z.1f}") for rate in on_axes(figure.units, units.sense * rates * units.metres / second)
            )
            start = units.angle_text(positive(units.sense * float(orientations.provisional[at])), 2)
            rest = with_sign(units.small_text(units.sense * orientations.remainders[at], angular=True))
            items.append((f"Inner set {at + 1}", f"oriented at {start}; a₀ {a}, b₀ {b}, [l]/n {rest}"))
        items.append(("[pvv] of the figure", f"{figure.rigorous.square_sum():.3f}"))
        items.append(("Mean error m", self.mean_error()))
        if ellipse := figure.ellipse:
            axes = f"{units.small_text(ellipse.major)} by {units.small_text(ellipse.minor)}"
            bearing = Notation(units).rough_angle(ellipse.bearing)
            items.append(("Standard ellipse", f"{axes}, major axis {bearing} clockwise from north"))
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
