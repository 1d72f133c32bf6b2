"""docs/ as one HTML file, which Help opens. It reads the little Markdown that the manual uses."""

import base64
import html
import re
from collections.abc import Iterator
from pathlib import Path

from tooling.environment import ROOT

DOCS = ROOT / "docs"
FIRST = (
    *("first-job", "guide-total-station", "guide-levelling", "guide-gnss", "comparing", "teaching", "page", "job-text"),
    *("report", "files", "tables", "total-stations", "levelling", "other-formats", "exports", "grids"),
    *("results", "checks"),
)
LAST = ("hosting", "api", "performance", "architecture")
"""What a surveyor needs comes first, and what a programmer needs last."""

ITEM = re.compile(r"(?:[-*]|\d+\.) ")
INLINE = re.compile(r"(`+)(.+?)\1|(!?)\[([^\]]*)\]\(([^)\s]+)\)|\*\*(.+?)\*\*|\*(?=\S)(.+?)(?<=\S)\*|\\([|*_\\`<])")
STYLE = "body{max-width:80ch;margin:auto;padding:16px;font:16px/1.5 system-ui}pre{overflow:auto}img{max-width:100%}"


def manual(folder: Path = DOCS) -> str:
    def place(path: Path) -> tuple[int, str]:
        order = (*FIRST, "", *LAST)
        return order.index(path.stem if path.stem in order else ""), path.stem

    pages = map(_page, sorted(folder.glob("*.md"), key=place))
    head = f'<meta charset="utf-8"><meta name="viewport" content="width=device-width"><style>{STYLE}</style>'
    return f'<!doctype html><html lang="en">{head}<title>Trigpoint manual</title>{"".join(pages)}</html>'


def _page(path: Path) -> str:
    blocks = _blocks(path.read_text(encoding="utf-8").splitlines(), path)
    return f'<article id="manual-{path.stem}">{"".join(blocks)}</article>'


def _blocks(lines: list[str], path: Path) -> Iterator[str]:
    while lines:
        line = lines.pop(0)
        if line.startswith("```"):
            code = html.escape("\n".join(_while(lines, "(?!```)")))
            del lines[:1]
            yield f'<pre tabindex="0">{code}</pre>'
        elif heading := re.match(r"(#+) (.*)", line):
            level, slug = len(heading[1]), re.sub(r"[^\w\- ]", "", heading[2].lower()).replace(" ", "-")
            yield f'<h{level} id="manual-{path.stem}-{slug}">{_inline(heading[2], path)}</h{level}>'
        elif line.startswith("|"):
            body = "".join(_row(row, "td", path) for row in _while(lines, r"\|")[1:])
            head = _row(line, "th", path)
            yield f'<div class="scrolls" tabindex="0"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>'
        elif ITEM.match(line):
            lines.insert(0, line)
            yield _list(lines, path)
        elif line.startswith("    "):
            code = "\n".join(each[4:] for each in (line, *_while(lines, "    ")))
            yield f'<pre tabindex="0">{html.escape(code)}</pre>'
        elif line.strip():
            yield f"<p>{_inline(' '.join([line, *_while(lines, r'(?![-*] |1[.] |```|[|]|#+ ) *[^ ]')]), path)}</p>"


def _while(lines: list[str], pattern: str) -> list[str]:
    """Take the lines from the front that begin so."""
    taken = []
    while lines and re.match(pattern, lines[0]):
        taken.append(lines.pop(0))
    return taken


def _list(lines: list[str], path: Path) -> str:
    tag, items = "ol" if lines[0][0].isdigit() else "ul", []
    while lines and (mark := ITEM.match(lines[0])):
        own = [lines.pop(0)[mark.end() :], *(re.sub(f"^ {{,{mark.end()}}}", "", each) for each in _while(lines, " |$"))]
        items.append(f"<li>{''.join(_blocks(own, path))}</li>")
    return f"<{tag}>{''.join(items)}</{tag}>"


def _row(line: str, tag: str, path: Path) -> str:
    cells = [cell.strip().replace(r"\|", "|") for cell in re.split(r"(?<!\\)\|", line.strip())[1:-1]]
    return f"<tr>{''.join(f'<{tag}>{_inline(cell, path)}</{tag}>' for cell in cells)}</tr>"


def _inline(text: str, path: Path) -> str:
    parts, end = [], 0
    for found in INLINE.finditer(text):
        _, code, image, label, target, strong, stressed, escaped = found.groups()
        parts.append(html.escape(text[end : found.start()]))
        if code:
            parts.append(f"<code>{html.escape(code.strip())}</code>")
        elif image:
            picture = base64.b64encode((path.parent / target).read_bytes()).decode()
            parts.append(f'<img alt="{html.escape(label)}" src="data:image/svg+xml;base64,{picture}">')
        elif target:
            parts.append(_link(_inline(label, path), target, path))
        elif strong or stressed:
            tag = "strong" if strong else "em"
            parts.append(f"<{tag}>{_inline(strong or stressed, path)}</{tag}>")
        else:
            parts.append(html.escape(escaped))
        end = found.end()
    return "".join(parts) + html.escape(text[end:])


def _link(label: str, target: str, path: Path) -> str:
    """Only the manual's own pages are at hand offline, so any other link is left as its words."""
    if own := re.fullmatch(r"(?:([\w-]+)\.md)?(?:#([\w-]+))?", target):
        return f'<a href="#{"-".join(filter(None, ("manual", own[1] or path.stem, own[2])))}">{label}</a>'
    return label
