"""`trigpoint blunders`."""

import argparse

from trigpoint import find_blunders
from trigpoint.cli.common import add_input_arguments, add_output_arguments, emit, read_input


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_output_arguments(parser)
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    emit(arguments, find_blunders(read_input(arguments)))
