"""What the subcommands share: reading files, and writing results."""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from trigpoint.formats import ReadOptions
from trigpoint.formats.field.choices import OPTIONS, Choices
from trigpoint.model.faults import Fault, JobError
from trigpoint.model.job import Job
from trigpoint.output.data.stream import Record, json_pieces
from trigpoint.output.document import Section
from trigpoint.output.printable import document_html, document_text
from trigpoint.public.reading import read_paths


def add_input_arguments(parser: argparse.ArgumentParser, several: bool = True) -> None:
    """The files of a job, and the choices that override what is guessed from them."""
    joined = "; several make one job" if several else ""
    about = f"a file in any known format, or - for standard input{joined}"
    parser.add_argument("files", nargs="+" if several else 1, metavar="FILE", help=about)
    group = parser.add_argument_group("reading (all are found from the content unless given)")
    group.add_argument("--encoding", metavar="NAME", help="of the files' text, such as cp1250")
    group.add_argument(
        "--same", nargs=2, action="append", default=[], metavar=("NAME", "OTHER"), help="two names of one point"
    )
    for option in OPTIONS:
        group.add_argument(
            f"--{option.name.replace('_', '-')}",
            default="",
            choices=option.values or None,
            metavar=option.metavar or None,
            help=option.help.replace("%", "%%"),
        )


def read_input(arguments: argparse.Namespace, files: Sequence[str] | None = None) -> Job:
    """The job in all the files named, or in these alone."""
    choices = Choices(**{option.name: getattr(arguments, option.name) for option in OPTIONS})
    return read_paths(
        files or arguments.files, ReadOptions(arguments.encoding, choices, tuple(map(tuple, arguments.same)))
    )


def add_output_arguments(parser: argparse.ArgumentParser) -> None:
    """A report in plain text, unless JSON or HTML is asked for."""
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print the results as JSON")
    form.add_argument("--html", action="store_true", help="print the report as one HTML file")
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file; .json or .html chooses the form")


def output_form(arguments: argparse.Namespace) -> str:
    """One of json, html and text."""
    if arguments.json or arguments.html:
        return "json" if arguments.json else "html"
    return {".json": "json", ".html": "html", ".htm": "html"}.get(Path(arguments.output or "").suffix.lower(), "text")


def emit(
    arguments: argparse.Namespace, title: str, data: Callable[[], Record], sections: Callable[[], Sequence[Section]]
) -> None:
    """Write a result in the form asked for. Only what is needed for that form is called."""
    form = output_form(arguments)
    if form == "json":
        write(arguments, json_pieces(data()))
    else:
        write(arguments, [(document_html if form == "html" else document_text)(title, sections())])


def write(arguments: argparse.Namespace, pieces: Iterable[str]) -> None:
    """To the file that `-o` names, or else to standard output."""
    if arguments.output in (None, "-"):
        sys.stdout.writelines(pieces)
        return
    path = Path(arguments.output)
    if path.exists() and any(Path(file).exists() and path.samefile(file) for file in arguments.files):
        raise JobError(Fault("This is one of the input files. Give the output another name.", str(path)))
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        file.writelines(pieces)
