"""Numbers as the classical methods' tables and JSON show them, in the job's own units."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from trigpoint.model.job import Job
from trigpoint.model.units import Units
from trigpoint.output.document import Paragraph, Section
from trigpoint.output.notation import Notation

NOTHING = "–"


def small(units: Units, length: float, *, signed: bool = False) -> str:
    """A correction or standard deviation, without its unit."""
    return Notation(units).small(np.array([length]), signed=signed)[0]


def small_angle(units: Units, angle: float) -> str:
    symbol, size = units.small_angle
    return f"{angle / size:+z.{4 if symbol == 'mil' else 2}f}"


def proportion(share: float | None) -> str:
    """A small share as 1 : N, to three figures.

    >>> proportion(1 / 63_349), proportion(0.0)
    ('1 : 63,300', '–')
    """
    return f"1 : {float(f'{1 / share:.3g}'):,.0f}" if share and share > 1e-9 else NOTHING


def warning_paragraphs(warnings: tuple[str, ...]) -> list[Paragraph]:
    return [Paragraph(warning, warning=True) for warning in warnings]


def reading_sections(jobs: Sequence[Job]) -> list[Section]:
    """What the readers assumed or skipped, if anything."""
    warnings = tuple(str(fault) for job in jobs for fault in job.warnings)
    return [Section("Warnings", warning_paragraphs(warnings))] if warnings else []


def with_reading(data: dict[str, Any], jobs: Sequence[Job]) -> dict[str, Any]:
    """The same for JSON: ahead of the method's own warnings."""
    return {**data, "warnings": [*(str(fault) for job in jobs for fault in job.warnings), *data.get("warnings", ())]}
