"""The Report view's calls."""

from dataclasses import replace

from trigpoint.bridge.session import adjustment_of
from trigpoint.output.document import Block, Table
from trigpoint.output.printable import document_html
from trigpoint.output.report import report_html, report_sections, report_text, report_title

MOST_ROWS = 2000
"""Of a table in a preview. A browser takes minutes to lay out a hundred thousand."""


def preview(text: str, whole: bool = False) -> dict[str, object]:
    """The report as HTML, and whether any of its tables is cut short."""
    adjustment = adjustment_of(text)
    sections = report_sections(adjustment)
    shown = [replace(section, blocks=list(map(_shortened, section.blocks))) for section in sections]
    shortened = not whole and any(_too_long(block) for section in sections for block in section.blocks)
    return {
        "html": document_html(report_title(adjustment.job), shown if shortened else sections),
        "shortened": shortened,
    }


def file(text: str, html: bool) -> str:
    """The whole report, just as the command line writes it."""
    return (report_html if html else report_text)(adjustment_of(text))


def _too_long(block: Block) -> bool:
    return isinstance(block, Table) and len(block.rows) > MOST_ROWS


def _shortened(block: Block) -> Block:
    if not (isinstance(block, Table) and _too_long(block)):
        return block
    caption = f"{block.caption} (the first {MOST_ROWS} of {len(block.rows)} rows)".strip()
    return replace(block, rows=block.rows[:MOST_ROWS], caption=caption)
