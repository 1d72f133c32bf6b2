"""`trigpoint heights`: levelling on control that has errors, or as a free network."""

import argparse

from trigpoint.analysis.adjustment import adjust
from trigpoint.cli.common import add_input_arguments, add_output_arguments, read_input
from trigpoint.cli.methods import emit_method
from trigpoint.methods.control.heights import heights_of
from trigpoint.methods.control.tie import control_from, tied
from trigpoint.output.classical.control import heights_sections
from trigpoint.output.data.heights import heights_data


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    datum = parser.add_mutually_exclusive_group()
    datum.add_argument("--tie-to", metavar="FILE", help="a higher-order job, whose adjusted heights are the control")
    datum.add_argument("--free", action="store_true", help="hold no benchmark, and compare the three routes")
    add_output_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    job = read_input(arguments)
    if arguments.tie_to:
        job = tied(job, control_from(adjust(read_input(arguments, files=[arguments.tie_to])), job))
    result = heights_of(job, free=arguments.free)
    emit_method(arguments, [job], "Heights", heights_data(result), lambda: heights_sections(result))
