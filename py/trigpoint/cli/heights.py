"""`trigpoint heights`: levelling on control that has errors, or as a free network."""

import argparse

from trigpoint import adjust, heights
from trigpoint.cli.common import add_input_arguments, add_output_arguments, emit, read_input


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    datum = parser.add_mutually_exclusive_group()
    datum.add_argument("--tie-to", metavar="FILE", help="a higher-order job, whose adjusted heights are the control")
    datum.add_argument("--free", action="store_true", help="hold no benchmark, and compare the three routes")
    add_output_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    job = read_input(arguments)
    higher = adjust(read_input(arguments, files=[arguments.tie_to])) if arguments.tie_to else None
    emit(arguments, heights(job, tie_to=higher, free=arguments.free))
