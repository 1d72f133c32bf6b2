"""Sections of a report as plain text, as HTML, and as data for the page."""

import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import chain, groupby

from trigpoint.output.document import Block, Facts, Paragraph, Picture, Section, Table
from trigpoint.output.svg import Markup, element, escaped

TEXT_WIDTH = 100
PAPER_WIDTH = 95
"""Digits of a table that fit across A4, in the widest of the usual fonts."""
UNBROKEN = 14
"""Letters up to which a name or a word stays on one line. A column with longer cells may wrap."""


def sections_text(sections: Iterable[Section]) -> str:
    """Plain text with aligned columns, and no pictures."""
    parts = []
    for section in sections:
        parts.append(f"{section.title}\n{'-' * _width(section.title)}".strip())
        shown = (block for block in section.blocks if not isinstance(block, Picture))
        for notes, blocks in groupby(shown, lambda block: isinstance(block, Paragraph) and block.note):
            parts.append(("\n" if notes else "\n\n").join(map(_block_text, blocks)))
    return "\n\n".join(filter(None, parts)) + "\n"


def sections_html(sections: Iterable[Section]) -> Markup:
    """A `<section>` for each."""
    return escaped(
        [
            element(
                "section", element("h2", section.title) if section.title else None, map(_block_html, section.blocks)
            ),
            "\n",
        ]
        for section in sections
    )


def block_json(block: Block) -> dict[str, object]:
    """Its own fields and a `type`: paragraph, facts, table or picture."""
    return {"type": type(block).__name__.lower(), **vars(block)}


def _width(text: str) -> int:
    """Cells on a terminal, where accents take none and Chinese characters two."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(sign) else 1 + (unicodedata.east_asian_width(sign) in "WF") for sign in text)


def _wrapped(text: str, first: str = "") -> str:
    lines = textwrap.wrap(text, TEXT_WIDTH - _width(first), break_on_hyphens=False, break_long_words=False)
    return (first + f"\n{' ' * _width(first)}".join(lines)).rstrip()


def _padded(cells: Sequence[str], left: bool) -> list[str]:
    widths = list(map(_width, cells))
    widest = max(widths, default=0)
    pad = str.ljust if left else str.rjust
    return [pad(cell, widest + len(cell) - width) for cell, width in zip(cells, widths, strict=True)]


def _block_text(block: Paragraph | Facts | Table) -> str:
    if isinstance(block, Paragraph):
        return _wrapped(block.text, "! " if block.warning else "· " if block.note else "")
    if isinstance(block, Facts):
        items = [item for item in block.items if item[1] or not block.form]
        labels = _padded([label for label, _ in items], left=True)
        return "\n".join(_wrapped(value, f"{label}  ") for label, (_, value) in zip(labels, items, strict=True))
    columns = [
        _padded(cells, at < block.labels) for at, cells in enumerate(zip(block.columns, *block.rows, strict=True))
    ]
    lines = ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
    return "\n".join(chain([_wrapped(block.caption)] if block.caption else [], lines))


def _block_html(block: Block) -> Markup:
    if isinstance(block, Paragraph):
        return element("p", block.text, class_="warning" if block.warning else "note" if block.note else None)
    if isinstance(block, Facts):
        pairs = ([element("dt", label), element("dd", value)] for label, value in block.items)
        return element("dl", pairs, class_="form" if block.form else None)
    if isinstance(block, Picture):
        return element("figure", Markup(block.svg), element("figcaption", block.caption) if block.caption else None)
    return _table_html(block)


def _table_html(table: Table) -> Markup:
    columns = zip([""] * len(table.columns), *table.rows, strict=True)
    longest = [max(map(_width if at < table.labels else len, cells)) for at, cells in enumerate(columns)]
    classes = [
        None if at >= table.labels else "label long" if size > UNBROKEN else "label" for at, size in enumerate(longest)
    ]
    head = (element("th", name, scope="col", class_=kind) for name, kind in zip(table.columns, classes, strict=True))
    # One template for all rows, and one look at each: a table may have millions of cells.
    template = "".join(element("td", "{}", class_=kind) for kind in classes)
    marked = set(table.marked)

    def safe(row: Sequence[str]) -> Iterable[str]:
        joined = "".join(row)
        return row if escaped(joined) == joined else map(escaped, row)

    rows = "".join(
        f"""<tr{' class="marked"' if at in marked else ""}>{template.format(*safe(row))}</tr>\n"""
        for at, row in enumerate(table.rows)
    )
    caption = element("caption", table.caption) if table.caption else None
    body = element("table", caption, element("thead", element("tr", head)), element("tbody", Markup(rows)))
    unwrapped = sum(max(size, 1.1 * len(name)) + 1.6 for name, size in zip(table.columns, longest, strict=True))
    kind = "table tight" if unwrapped > PAPER_WIDTH and "label long" in classes else "table"
    return element("div", body, class_=kind, tabindex=0, style=_fitted(table, longest))


def _fitted(table: Table, longest: Sequence[int]) -> str | None:
    """The style that shrinks a table which would not fit across the paper, even with its long words wrapped."""
    width = 0.0
    for at, (heading, size) in enumerate(zip(table.columns, longest, strict=True)):
        # Letters, and bold headings, are wider than digits.
        cells = 1.1 * min(size, UNBROKEN) if at < table.labels else size
        width += max([cells, *(1.1 * len(word) for word in heading.split())]) + 1.6
    return f"--fit: {PAPER_WIDTH / width:.2f}" if width > PAPER_WIDTH else None
