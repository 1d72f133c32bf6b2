"""`trigpoint blunders`."""

import argparse

from trigpoint.analysis.blunders import find_blunders
from trigpoint.cli.common import add_input_arguments, add_output_arguments, emit, read_input
from trigpoint.output.blunders import blunder_data, blunder_sections
from trigpoint.output.report import report_title


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_output_arguments(parser)
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    job = read_input(arguments)
    search = find_blunders(job)
    emit(arguments, report_title(job), lambda: blunder_data(job, search), lambda: blunder_sections(search))
