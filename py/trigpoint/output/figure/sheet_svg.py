"""The computation sheet as a drawing, for a slide or a handout."""

from trigpoint.output.document import Facts, Paragraph, Section, Table
from trigpoint.output.drawing.pen import INK, MUTED, PANEL, PAPER, RULE, box, text, text_width, wrapped
from trigpoint.output.svg import Markup, drawing

MARGIN, ROW, SIZE, PADDING = 24, 23, 12, 9


def sheet_svg(section: Section) -> Markup:
    tables = [_as_table(block) for block in section.blocks if isinstance(block, Table | Facts)]
    width = max([480, *(sum(_widths(table)) for table in tables)])
    parts, y = [text(section.title, MARGIN, 32, 19, bold=True)], 56.0
    for block in section.blocks:
        if isinstance(block, Paragraph):
            for line in wrapped(block.text, width, 11):
                parts.append(text(line, MARGIN, y + 4, 11, MUTED))
                y += 16
        elif isinstance(block, Table | Facts):
            y = _draw(_as_table(block), y, parts)
        y += 14
    return drawing(width + 2 * MARGIN, y + 6, section.title, box(0, 0, width + 2 * MARGIN, y + 6, PAPER), parts)


def _as_table(block: Table | Facts) -> Table:
    return block if isinstance(block, Table) else Table(["", ""], block.items, labels=2)


def _widths(table: Table) -> list[float]:
    columns = zip(table.columns, *table.rows, strict=True)
    return [max(text_width(cell, SIZE) for cell in cells) + 2 * PADDING for cells in columns]


def _draw(table: Table, y: float, parts: list[Markup]) -> float:
    """Add a table whose top is at y, and return its foot."""
    widths, headed = _widths(table), any(table.columns)
    if table.caption:
        parts.append(text(table.caption, MARGIN, y + 9, SIZE, bold=True))
        y += ROW
    for index, cells in enumerate([table.columns, *table.rows] if headed else table.rows):
        heading, x = headed and index == 0, float(MARGIN)
        if heading:
            parts.append(box(x, y, sum(widths), ROW, PANEL))
        for column, (cell, width) in enumerate(zip(cells, widths, strict=True)):
            at, anchor = (x + PADDING, "start") if column < table.labels else (x + width - PADDING, "end")
            colour = MUTED if heading or (not headed and column == 0) else INK
            parts.append(
                text(cell, at, y + ROW / 2, SIZE, colour, anchor=anchor, bold=heading or index - 1 in table.marked)
            )
            x += width
        y += ROW
        if headed:
            parts.append(box(MARGIN, y - 0.5, sum(widths), 1, RULE))
    return y
