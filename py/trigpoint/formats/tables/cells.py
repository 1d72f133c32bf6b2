"""Text to rows of cells, whatever separates them."""

import csv
import re
from dataclasses import dataclass

DECLARED = re.compile(r'"?sep=(.)"?\s*$', re.IGNORECASE)
"""Excel's own first line."""
GUARDED = re.compile(r"""'(?=[=+\-@'])(.*)|="(.*)\"""", re.DOTALL)
"""How text is kept from becoming a formula or a number in a spreadsheet."""
DECIMAL_COMMA = re.compile(r"[^,]*[0-9],[0-9][^,]*")
QUOTED = re.compile(r'"[^"]*"')
WORD = re.compile(r'"([^"]*)"|(\S+(?: [(\[]\S+[)\]])?)')
SAMPLE_LINES = 200
"""Enough to outvote a title block in finding the separator."""
BLANKS = " "


@dataclass(slots=True)
class Row:
    line: int
    cells: list[str]
    """Without blanks around them, or empty ones at the end."""


def separator_of(text: str) -> str:
    """What stands between the cells.

    >>> [separator_of(text) for text in ("A;1,5;2,5", "A,1.5,2.5", "A 1,5 2,5", "BM 1,100,200")]
    [';', ',', ' ', ',']
    """
    lines = text[:50_000].split("\n")
    if declared := DECLARED.match(lines[0]):
        return declared[1] if declared[1] in ",;\t|" else BLANKS
    data = [line for line in lines if re.search("[0-9]", line) and not _is_comment(line)]
    lines = [QUOTED.sub("0", line.strip(" ")) for line in data[:SAMPLE_LINES] or lines[:1]]
    shares = {mark: sum(mark in line.rstrip("\t") for line in lines) / len(lines) for mark in "\t;|"}
    shares[","] = sum("," in line and not _has_only_decimal_commas(line.split()) for line in lines) / len(lines)
    most = (mark for mark, share in shares.items() if share > 0.5)
    return next(most, "") or next((mark for mark, share in shares.items() if share == 0.5), BLANKS)


def _has_only_decimal_commas(words: list[str]) -> bool:
    return len(words) > 2 and all(DECIMAL_COMMA.fullmatch(word) for word in words if "," in word)


def _is_comment(line: str) -> bool:
    """A name may begin with #, as in #12, so a comment needs a blank after it."""
    return line.lstrip().startswith(("# ", "##", "//")) or line.strip() == "#"


def rows_of(text: str, separator: str) -> list[Row]:
    """The rows that hold anything. A comment may be a heading, so it stays if it comes first."""
    lines = text.split("\n")
    if DECLARED.match(lines[0]):
        lines[0] = ""
    rows: list[Row] = []
    at, begun = 0, False
    while at < len(lines):
        line, start = lines[at], at
        at += 1
        # A spreadsheet's cell may hold line breaks; an inch mark must not swallow the rest of the file.
        if separator != BLANKS and line.count('"') % 2 and re.search(f'(?:^|[{separator}])"[^"]*$', line):
            closing = next((end for end in range(at, min(at + 5, len(lines))) if '"' in lines[end]), None)
            if closing is not None and lines[closing].count('"') % 2:
                line, at = " ".join(lines[start : closing + 1]), closing + 1
        comment = _is_comment(line)
        if not (comment and begun):
            cells = _cells(line.lstrip("#/ ") if comment else line, separator)
            if cells and not (comment and any(cell[:1].isdigit() for cell in cells)):
                rows.append(Row(start + 1, cells))
                begun = begun or not comment
    return rows


def _cells(line: str, separator: str) -> list[str]:
    if separator == BLANKS:
        cells = [quoted or bare for quoted, bare in WORD.findall(line)]
    elif '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    cells = [_unguarded(cell.strip()) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _unguarded(cell: str) -> str:
    guarded = GUARDED.fullmatch(cell) if cell[:1] in "'=" else None
    return guarded[1] or guarded[2] or "" if guarded else cell
