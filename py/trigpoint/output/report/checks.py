"""The report's account of what was left out, and of the levelling's misclosures."""

import numpy as np

from trigpoint.analysis.loops import Misclosures, misclosures
from trigpoint.analysis.results import Adjustment
from trigpoint.engine.solution import Omission
from trigpoint.model.arrays import Ints
from trigpoint.model.faults import counted, listed
from trigpoint.model.job import Job
from trigpoint.output.document import Block, Paragraph, Section, Table, table_of
from trigpoint.output.explanations import explained
from trigpoint.output.notation import Notation, fixed, percent

MOST_STOPS = 9
"""Of a route, in a table."""


def left_out(adjustment: Adjustment) -> Section:
    job = adjustment.job
    blocks: list[Block] = []
    for omission in adjustment.solution.omissions:
        blocks.append(Paragraph(str(omission.reason), warning=True))
        if len(omission.rows):
            blocks.append(Paragraph(f"Not used: {listed([job.describe(row) for row in omission.rows])}.", note=True))
        if omission.alternatives:
            blocks.append(_alternatives(job, omission))
    if excluded := np.flatnonzero(job.observations.excluded).tolist():
        named = listed([job.describe(row) for row in excluded])
        blocks.append(Paragraph(f"The job excludes {counted(len(excluded), 'observation')}: {named}."))
    return Section("Left out", blocks)


def _alternatives(job: Job, omission: Omission) -> Table:
    notation, count = Notation(job.settings.units), len(omission.alternatives)
    places = job.settings.units.xyz(np.vstack(omission.alternatives))
    words = {
        "Point": [job.points.names[point] for point in omission.points] * count,
        "Solution": [str(choice + 1) for choice in range(count) for _ in omission.points],
    }
    numbers = {notation.length_heading(axis): notation.lengths(places[:, at]) for at, axis in enumerate("xyz")}
    return table_of(words, numbers, "The observations fit each of these")


def levelling(adjustment: Adjustment) -> Section:
    job = adjustment.job
    found = misclosures(job, adjustment.solution.sigmas)
    if not len(found):
        return Section("Levelling misclosures", [])
    verdict = Paragraph(misclosure_verdict(job, found), warning=not found.passed.all())
    table = misclosure_table(job, found, np.arange(len(found)))
    return Section("Levelling misclosures", [verdict, table, *explained("misclosure")])


def misclosure_verdict(job: Job, found: Misclosures) -> str:
    """How many fail, and against what."""
    tolerance, failed = job.settings.level_tolerance, int((~found.passed).sum())
    count = f"{failed} of {counted(len(found), 'misclosure')} {'is' if failed == 1 else 'are'} beyond"
    count = (
        count
        if failed
        else f"All {len(found)} misclosures are within"
        if len(found) > 1
        else "The misclosure is within"
    )
    likely = f"what the standard deviations allow, at {percent(job.settings.confidence)} for the job as a whole"
    if tolerance is None:
        return f"{count} {likely}. The job sets no levelling tolerance."
    rest = "" if found.stated.all() else f" Where a line has no length, the limit is {likely}."
    return f"{count} the tolerance of {Notation(job.settings.units).accuracy(tolerance)}.{rest}"


def misclosure_table(job: Job, found: Misclosures, rows: Ints) -> Table:
    notation, failed = Notation(job.settings.units), ~found.passed[rows]

    def route(points: list[int]) -> str:
        names = [job.points.names[point] for point in points]
        if len(names) > MOST_STOPS:
            names[4:-3] = [f"({len(names) - 7} more)"]
        return " → ".join(names)

    words = {"Check": [found.kinds[row] for row in rows], "Route": [route(found.routes[row]) for row in rows]}
    numbers = {
        "Length (km)": fixed(found.lengths[rows] / 1000, 2),
        notation.small_heading("Misclosure"): notation.small(found.values[rows], signed=True),
        notation.small_heading("Allowed"): notation.small(found.allowed[rows]),
        "Result": ["FAIL" if each else "pass" for each in failed],
    }
    return table_of(words, numbers, marked=np.flatnonzero(failed).tolist())
