"""XML, read with line numbers and written as text. No entity is ever expanded or fetched."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from trigpoint.model.faults import JobError, finding

PROLOGUE = re.compile(r"\A\s*<\?xml[^>]*>|<!DOCTYPE[^>\[]*>", re.IGNORECASE)
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
DEEPEST = 50


def escaped(text: str) -> str:
    """Text for an element or an attribute."""
    import html  # with its table of entities, which reading does not need

    return html.escape(NOT_XML.sub("\ufffd", text))


def has_root(text: str, tag: str) -> bool:
    """Whether this is XML, and opens such an element near its start."""
    return bool(re.match(r"\s*<", text) and re.search(rf"<(?:\w+:)?{tag}[\s>]", text[:20_000]))


def parse(parser: expat.XMLParserType, text: str, file: str) -> None:
    """Run a parser's handlers over a document, or raise a `JobError`."""

    def doctype(*_: object) -> None:
        raise JobError(finding("xml-declarations", file, parser.CurrentLineNumber))

    parser.buffer_text, parser.StartDoctypeDeclHandler = True, doctype
    # The text is already decoded; and behind a DOCTYPE, expat would drop an unknown entity without a word.
    head = PROLOGUE.sub(lambda match: "\n" * match[0].count("\n"), text[:20_000])
    try:
        parser.Parse(head + text[20_000:], True)
    except expat.ExpatError as error:
        line = text.split("\n", error.lineno)[min(error.lineno - 1, text.count("\n"))]
        near = line[max(0, error.offset - 60) :][:100].strip()
        raise JobError(finding("xml-broken", file, error.lineno, near, reason=expat.ErrorString(error.code))) from None
    finally:
        # Handlers ask the parser for the line, and that cycle would keep all that they have read alive.
        parser.StartElementHandler = parser.EndElementHandler = parser.CharacterDataHandler = None
        parser.StartDoctypeDeclHandler = parser.ProcessingInstructionHandler = None


@dataclass(slots=True)
class Element:
    tag: str
    """Without its namespace prefix."""
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def all(self, tag: str) -> list["Element"]:
        """The children of this name."""
        return [child for child in self.children if child.tag == tag]

    def below(self, tag: str) -> Iterator["Element"]:
        """The elements of this name at any depth, in their order."""
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.below(tag)

    def value(self, *path: str) -> str:
        """The text of the first element down this path of children, or an empty string.

        >>> tree("<a><b><c> 5 </c></b></a>", "").value("b", "c")
        '5'
        """
        element: Element | None = self
        for tag in path:
            element = element and next((child for child in element.children if child.tag == tag), None)
        return element.text.strip() if element else ""


def tree(text: str, file: str) -> Element:
    """The root of a document."""
    parser, stack = expat.ParserCreate(), [Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) > DEEPEST:
            raise JobError(finding("xml-too-deep", file, parser.CurrentLineNumber))
        stack.append(Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber))
        stack[-2].children.append(stack[-1])

    def content(data: str) -> None:
        if not stack[-1].children:  # only the blanks between children follow
            stack[-1].text += data

    parser.StartElementHandler, parser.CharacterDataHandler = start, content
    parser.EndElementHandler = lambda _: stack.pop()
    parse(parser, text, file)
    return stack[0].children[0]
