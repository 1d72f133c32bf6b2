"""`trigpoint ellipses`: the statistics of error ellipses."""

import argparse

from trigpoint import ellipse_statistics
from trigpoint.cli.common import add_input_arguments, add_output_arguments, emit, option, read_input
from trigpoint.formats.jobtext.values import Values
from trigpoint.model.units import Units


def _side(text: str) -> tuple[str, float]:
    order, _, length = text.rpartition("=")
    return order.strip(), Values(Units()).positive_length(length.strip())


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Here each file is a job of its own, and is adjusted on its own."
    add_input_arguments(parser)
    about = "the mean side of a class, as in IV=1.8km; repeat it for each"
    parser.add_argument("--side", type=option(_side), action="append", default=[], metavar="CLASS=LENGTH", help=about)
    add_output_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    jobs = [read_input(arguments, files=[file]) for file in arguments.files]
    emit(arguments, ellipse_statistics(*jobs, sides=dict(arguments.side)))
