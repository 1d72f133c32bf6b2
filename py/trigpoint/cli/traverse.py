"""`trigpoint traverse`: the traverse sheet."""

import argparse

from trigpoint.cli.common import add_input_arguments, add_output_arguments, read_input
from trigpoint.cli.methods import emit_method
from trigpoint.methods.traverse.sheet import METHODS, traverse_sheets
from trigpoint.output.classical.traverse import traverse_sections
from trigpoint.output.data.traverse import traverse_data


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("--method", choices=list(METHODS), default="forstner", help="whose coordinates are final")
    parser.add_argument("--stations", nargs="+", default=(), metavar="NAME", help="the traverse to compute")
    add_output_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    job = read_input(arguments)
    sheets, units = traverse_sheets(job, arguments.stations), job.settings.units
    data = traverse_data(sheets, units, arguments.method)
    emit_method(arguments, [job], "Traverse", data, lambda: traverse_sections(sheets, units, arguments.method))
