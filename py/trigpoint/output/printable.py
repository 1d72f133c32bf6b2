"""Sections as a whole document: plain text, or one HTML file that needs nothing else."""

import re
from collections.abc import Sequence
from importlib.resources import files

from trigpoint.output.document import Section
from trigpoint.output.render import sections_html, sections_text
from trigpoint.output.svg import Markup, element

CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")
"""In a name, these would be commands to the terminal."""


def document_text(title: str, sections: Sequence[Section]) -> str:
    return CONTROL.sub(" ", f"{title}\n{'=' * len(title)}\n\n{sections_text(sections)}")


def document_html(title: str, sections: Sequence[Section]) -> str:
    style = files(__package__).joinpath("printable.css").read_text(encoding="utf-8")
    head = element(
        "head",
        Markup('<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'),
        element("title", title),
        element("style", Markup(style)),
    )
    body = element("body", element("main", element("h1", title), sections_html(sections)))
    return f"<!doctype html>\n{element('html', head, body, lang='en')}\n"
