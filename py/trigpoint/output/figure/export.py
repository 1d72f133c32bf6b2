"""The figure and its sheet as SVG files."""

from trigpoint.methods.figure.figure import ErrorFigure
from trigpoint.output.drawing.pen import standalone
from trigpoint.output.figure.sheet import sheet_section
from trigpoint.output.figure.sheet_svg import sheet_svg
from trigpoint.output.figure.showing import Showing
from trigpoint.output.figure.slide import slide_svg


def figure_svg(figure: ErrorFigure | Showing) -> str:
    return standalone(slide_svg(figure if isinstance(figure, Showing) else Showing(figure))) + "\n"


def sheet_file(figure: ErrorFigure) -> str:
    return standalone(sheet_svg(sheet_section(figure))) + "\n"
