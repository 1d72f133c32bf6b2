"""Where a network is weak: what a planned survey is judged by, and a measured one too."""

import numpy as np

from trigpoint.analysis.results import Adjustment
from trigpoint.model.arrays import Flags, Floats, Ints
from trigpoint.model.kinds import ANGULAR
from trigpoint.output.document import Facts, Section, Table, table_of
from trigpoint.output.explanations import explained
from trigpoint.output.notation import Notation, fixed, percent
from trigpoint.output.report.words import line_numbers
from trigpoint.output.written import point_names

WEAK = 0.3
"""A redundancy number below which an observation is only weakly checked."""
SHOWN = 8


def prediction(adjustment: Adjustment) -> Section:
    """What stands in the place of the tests where nothing is measured yet."""
    facts = [("Degrees of freedom", str(adjustment.solution.degrees_of_freedom)), *strength_facts(adjustment)]
    tables = (
        point_table(adjustment, weakest_points(adjustment)),
        observation_table(adjustment, weakest_observations(adjustment)),
    )
    notes = explained("degrees_of_freedom", "redundancy", "detectable", "effect")
    return Section("Predicted strength", [Facts(facts), *(table for table in tables if table.rows), *notes])


def strength_facts(adjustment: Adjustment) -> list[tuple[str, str]]:
    """How well the observations check each other."""
    reliability, main = adjustment.reliability, _main(adjustment)
    checked = main & ~reliability.unchecked
    facts = [("Unchecked observations", str((main & reliability.unchecked).sum() or "none"))]
    if checked.any():
        facts += [(f"Weakly checked (r < {WEAK})", str((reliability.redundancy[checked] < WEAK).sum() or "none"))]
    return facts


def _main(adjustment: Adjustment) -> Flags:
    """The observations in use, but for side shots, which nobody expects to be checked."""
    return adjustment.solution.used & ~adjustment.job.observations.touching(adjustment.side_shots)


def _sizes(adjustment: Adjustment) -> tuple[Floats, Floats]:
    """In plan and in height, at the job's confidence."""
    precision = adjustment.precision
    heights = np.where(adjustment.solution.adjusted[:, 2], precision.sigmas[:, 2], np.nan)
    return precision.ellipses.major * precision.ellipse_multiplier, heights * precision.interval_multiplier


def weakest_points(adjustment: Adjustment) -> Ints:
    sizes = np.fmax(*_sizes(adjustment))
    points = np.flatnonzero(np.isfinite(sizes) & ~adjustment.side_shots)
    return np.asarray(points[np.argsort(-sizes[points], kind="stable")[:SHOWN]])


def point_table(adjustment: Adjustment, points: Ints) -> Table:
    job = adjustment.job
    notation, confidence = Notation(job.settings.units), percent(job.settings.confidence)
    numbers = {
        notation.small_heading(f"{confidence} {name}"): notation.small(sizes[points])
        for name, sizes in zip(("major", "height"), _sizes(adjustment), strict=True)
    }
    return table_of({"Point": point_names(job, points).tolist()}, numbers, "Least precise points")


def weakest_observations(adjustment: Adjustment) -> Ints:
    """The unchecked, and then those in which an unnoticed error would do most harm."""
    rows = np.flatnonzero(_main(adjustment))
    effects = np.nan_to_num(adjustment.reliability.effect[rows], nan=np.inf)
    return np.asarray(rows[np.argsort(-effects, kind="stable")[:SHOWN]])


def observation_table(adjustment: Adjustment, rows: Ints) -> Table:
    reliability, job = adjustment.reliability, adjustment.job
    units, angular = job.settings.units, job.observations.of(*ANGULAR)
    numbers = {
        "Line": line_numbers(job, rows),
        "r": fixed(reliability.redundancy[rows], 2),
        "MDB": [
            "unchecked"
            if reliability.unchecked[row]
            else units.small_text(reliability.detectable[row], angular=angular[row])
            for row in rows
        ],
        Notation(units).small_heading("Effect"): Notation(units).small(reliability.effect[rows]),
    }
    words = {"Observation": [job.describe(row) for row in rows.tolist()]}
    return table_of(words, numbers, "Where an unnoticed error would do most harm")
