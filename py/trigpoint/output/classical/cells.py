"""What the sections of the classical methods share."""

from collections.abc import Sequence

from trigpoint.model.job import Job
from trigpoint.output.document import Paragraph, Section

NOTHING = "–"


def proportion(share: float | None) -> str:
    """A small share as 1 : N, to three figures.

    >>> proportion(1 / 63_349), proportion(0.0)
    ('1 : 63,300', '–')
    """
    return f"1 : {float(f'{1 / share:.3g}'):,.0f}" if share and share > 1e-9 else NOTHING


def ratio_text(ratio: float | None) -> str:
    return NOTHING if ratio is None else f"{ratio:.3f}"


def warning_paragraphs(warnings: tuple[str, ...]) -> list[Paragraph]:
    return [Paragraph(warning, warning=True) for warning in warnings]


def reading_sections(jobs: Sequence[Job]) -> list[Section]:
    """What the readers assumed or skipped, if anything."""
    warnings = tuple(str(fault) for job in jobs for fault in job.warnings)
    return [Section("Warnings", warning_paragraphs(warnings))] if warnings else []
