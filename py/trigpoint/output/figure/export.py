"""The figure and its sheet as SVG files."""

import re

from trigpoint.methods.figure.figure import ErrorFigure
from trigpoint.output.figure.sheet import sheet_section
from trigpoint.output.figure.sheet_svg import sheet_svg
from trigpoint.output.figure.showing import Showing
from trigpoint.output.figure.slide import slide_svg


def figure_svg(figure: ErrorFigure | Showing) -> str:
    return _standalone(slide_svg(figure if isinstance(figure, Showing) else Showing(figure)))


def sheet_file(figure: ErrorFigure) -> str:
    return _standalone(sheet_svg(sheet_section(figure)))


def _standalone(svg: str) -> str:
    """With plain colours in place of the page's, which office and drawing programs do not understand."""
    return re.sub(r'="var\(--[\w-]+, (#\w+)\)"', r'="\1"', svg) + "\n"
