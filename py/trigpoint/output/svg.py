"""A tiny builder of SVG and HTML in which every plain string is escaped, so users' text stays text."""

import html
import re
from collections.abc import Iterable

WIDTH = 720
"""Of a picture in a report."""
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
"""Characters that XML cannot hold, even escaped."""


class Markup(str):
    """Text that is already markup, and is not escaped again."""


Content = str | Iterable["Content"] | None


def escaped(content: Content) -> Markup:
    """Any nesting of text and markup as one piece of markup. None is left out.

    >>> escaped(["<b>", [Markup("<br/>"), None]])
    '&lt;b&gt;<br/>'
    """
    if isinstance(content, Markup):
        return content
    if isinstance(content, str):
        return Markup(FORBIDDEN.sub("\ufffd", html.escape(content)))
    return Markup("".join(map(escaped, content or ())))


def number(value: float) -> str:
    """A length on the drawing, to a hundredth of a unit.

    >>> number(1.5), number(-0.001), number(100.0)
    ('1.5', '0', '100')
    """
    return f"{value:z.2f}".rstrip("0").rstrip(".")


def element(tag: str, /, *children: Content, **attributes: str | float | None) -> Markup:
    """One element. In an attribute's name `_` stands for `-`, and is dropped at the end. None omits it.

    >>> element("text", "A<B", x=1.234, class_="name", text_anchor="end", dy=None)
    '<text x="1.23" class="name" text-anchor="end">A&lt;B</text>'
    """
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{escaped(value) if isinstance(value, str) else number(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return Markup(f"<{tag}{written}>{escaped(children)}</{tag}>")


def polyline(points: Iterable[Iterable[float]]) -> str:
    """The `d` of a path through these points. Several may be joined; add "Z" to close one.

    >>> polyline([(0, 0), (1.5, 2)])
    'M0 0L1.5 2'
    """
    return "M" + "L".join(" ".join(map(number, point)) for point in points)


def placed(x: float, y: float, degrees: float = 0.0) -> str:
    """The `transform` that takes a shape drawn at the origin to (x, y), turned clockwise."""
    return f"translate({number(x)} {number(y)})" + (f" rotate({number(degrees)})" if degrees else "")


def drawing(width: float, height: float, label: str, *children: Content) -> Markup:
    """A whole drawing, fit for a file of its own or for a page. `label` is what a screen reader says."""
    return element(
        "svg",
        *children,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {number(width)} {number(height)}",
        width=width,
        height=height,
        role="img",
        aria_label=label,
        font_family="Inter, system-ui, sans-serif",
        font_size=11,
    )
