"""`trigpoint figure`."""

import argparse
from pathlib import Path

from trigpoint.analysis.adjustment import adjust
from trigpoint.cli.common import add_input_arguments, add_output_arguments, emit, output_form, read_input, write
from trigpoint.methods.figure.build import error_figure
from trigpoint.output.data.figure import figure_data
from trigpoint.output.figure import words
from trigpoint.output.figure.export import figure_svg, sheet_file
from trigpoint.output.figure.report import figure_sections


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("point", metavar="POINT", help="the name of a new point")
    add_output_arguments(parser)
    parser.add_argument(
        "--svg", choices=("figure", "sheet"), help="print a drawing; -o NAME.svg alone gives the figure"
    )
    parser.add_argument(
        "--off", type=int, action="append", default=[], metavar="N", help="switch off row N of the sheet"
    )
    parser.add_argument("--separate", action="store_true", help="do not merge two-way directions")
    parser.add_argument(
        "--node",
        action=argparse.BooleanOptionalAction,
        help="one position from each traverse in place of lines (the default where three traverses meet)",
    )


def run(arguments: argparse.Namespace) -> None:
    adjustment = adjust(read_input(arguments))
    figure = error_figure(
        adjustment, arguments.point, off=arguments.off, merge=not arguments.separate, node=arguments.node
    )
    if arguments.svg or Path(arguments.output or "").suffix.lower() == ".svg":
        write(arguments, [sheet_file(figure) if arguments.svg == "sheet" else figure_svg(figure)])
        return
    title = adjustment.job.settings.title or words.title(figure)
    emit(
        arguments, title, lambda: figure_data(figure), lambda: figure_sections(figure, output_form(arguments) == "html")
    )
