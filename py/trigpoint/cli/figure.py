"""`trigpoint figure`."""

import argparse
from pathlib import Path

from trigpoint import adjust, error_figure
from trigpoint.cli.common import add_input_arguments, add_output_arguments, emit, read_input, write


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("point", metavar="POINT", help="the name of a new point")
    add_output_arguments(parser, drawings=("figure", "sheet"))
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
    result = adjust(read_input(arguments))
    figure = error_figure(result, arguments.point, off=arguments.off, separate=arguments.separate, node=arguments.node)
    named_svg = Path(arguments.output or "").suffix.lower() == ".svg"
    if arguments.svg or (named_svg and not arguments.json and not arguments.html):
        write(arguments, [figure.to_svg(arguments.svg or "figure")])
    else:
        emit(arguments, figure)
