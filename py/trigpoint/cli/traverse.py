"""`trigpoint traverse`: the traverse sheet."""

import argparse

from trigpoint import traverse
from trigpoint.cli.common import add_input_arguments, add_output_arguments, emit, read_input
from trigpoint.methods.traverse.sheet import METHODS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("--method", choices=list(METHODS), default="forstner", help="whose coordinates are final")
    parser.add_argument("--stations", nargs="+", default=(), metavar="NAME", help="the traverse to compute")
    add_output_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    emit(arguments, traverse(read_input(arguments), method=arguments.method, stations=arguments.stations))
