"""What the subcommands share: reading files, and writing results."""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from trigpoint.formats import ReadOptions
from trigpoint.formats.field.choices import OPTIONS, Choices
from trigpoint.formats.numbers import Unreadable
from trigpoint.model.faults import JobError, finding
from trigpoint.output.data.stream import json_pieces
from trigpoint.public.job import Job
from trigpoint.public.reading import read_paths
from trigpoint.public.report import Report

Value = TypeVar("Value")


def add_input_arguments(parser: argparse.ArgumentParser, *, network: bool = True) -> None:
    """The files of a job, and the choices that override what is guessed from them. Most are only for a network."""
    about = "in any known format, or - for standard input; settings such as 'crs EPSG:3765' may be a file of their own"
    parser.add_argument("files", nargs="+", metavar="FILE", help=about)
    group = parser.add_argument_group("reading (all are found from the content unless given)")
    group.add_argument("--encoding", metavar="NAME", help="of the files' text, such as cp1250")
    if not network:
        parser.set_defaults(same=[], **vars(Choices()))
        return
    group.add_argument(
        "--same", nargs=2, action="append", default=[], metavar=("NAME", "OTHER"), help="two names of one point"
    )
    for choice in OPTIONS:
        group.add_argument(
            f"--{choice.name.replace('_', '-')}",
            default="",
            choices=choice.values or None,
            metavar=choice.metavar or None,
            help=choice.help.replace("%", "%%"),
        )


def read_input(arguments: argparse.Namespace, files: Sequence[str] | None = None) -> Job:
    """The job in all the files named, or in these alone."""
    choices = Choices(**{choice.name: getattr(arguments, choice.name) for choice in OPTIONS})
    options = ReadOptions(arguments.encoding, choices, tuple(map(tuple, arguments.same)))
    return Job(read_paths(files or arguments.files, options))


def add_output_arguments(parser: argparse.ArgumentParser, drawings: Sequence[str] = ()) -> None:
    """A report in plain text, unless JSON, HTML or one of these drawings is asked for."""
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print the results as JSON")
    form.add_argument("--html", action="store_true", help="print the report as one HTML file")
    if drawings:
        form.add_argument("--svg", choices=drawings, help=f"print a drawing; -o NAME.svg alone gives the {drawings[0]}")
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file; .json or .html chooses the form")


def output_form(arguments: argparse.Namespace) -> str:
    """One of json, html and text. A name that promises anything else is refused."""
    name = (arguments.output or "").lower()
    if name.endswith(".pdf"):
        raise JobError(finding("report-as-pdf", arguments.output))
    if name:
        from trigpoint.output.exports import WRITERS

        if name.endswith(tuple(suffix for writer in WRITERS for suffix in writer.suffixes)):
            raise JobError(finding("report-named-as-export", arguments.output))
    if arguments.json or arguments.html:
        return "json" if arguments.json else "html"
    return {".json": "json", ".html": "html", ".htm": "html"}.get(Path(name).suffix, "text")


def emit(arguments: argparse.Namespace, report: Report) -> None:
    """Write a result in the form asked for."""
    form = output_form(arguments)
    if form == "json":
        write(arguments, json_pieces(report.to_dict()))
    else:
        write(arguments, [report.to_html() if form == "html" else report.to_text()])


def option(parse: Callable[[str], Value]) -> Callable[[str], Value]:
    """A reader of job text as the type of an option, so that its complaint is one of usage."""

    def parsed(text: str) -> Value:
        try:
            return parse(text)
        except Unreadable as error:
            raise argparse.ArgumentTypeError(f"'{text}': {error.message}") from None

    return parsed


def write(arguments: argparse.Namespace, pieces: Iterable[str] | bytes) -> None:
    """To the file that `-o` names, or else to standard output."""
    if arguments.output in (None, "-") and not isinstance(pieces, bytes):
        sys.stdout.writelines(pieces)
        return
    path = Path(arguments.output)
    if path.exists() and any(Path(file).exists() and path.samefile(file) for file in arguments.files):
        raise JobError(finding("output-is-input", str(path)))
    if isinstance(pieces, bytes):
        path.write_bytes(pieces)
        return
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        file.writelines(pieces)
