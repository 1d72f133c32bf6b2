"""`trigpoint adjust`."""

import argparse

from trigpoint.analysis.adjustment import adjust
from trigpoint.cli.common import add_input_arguments, add_output_arguments, emit, output_form, read_input
from trigpoint.output.data.adjustment import adjustment_data
from trigpoint.output.report import report_sections, report_title


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_output_arguments(parser)
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    adjustment = adjust(read_input(arguments))
    emit(
        arguments,
        report_title(adjustment.job),
        lambda: adjustment_data(adjustment),
        lambda: report_sections(adjustment, pictures=output_form(arguments) == "html"),
    )
