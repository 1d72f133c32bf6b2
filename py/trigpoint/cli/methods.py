"""What the commands of the classical methods share."""

import argparse
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from trigpoint.cli.common import emit
from trigpoint.formats.numbers import Unreadable
from trigpoint.model.job import Job
from trigpoint.output.classical.cells import reading_sections, with_reading
from trigpoint.output.document import Section

Value = TypeVar("Value")


def option(parse: Callable[[str], Value]) -> Callable[[str], Value]:
    """A reader of job text as the type of an option, so that its complaint is one of usage."""

    def parsed(text: str) -> Value:
        try:
            return parse(text)
        except Unreadable as error:
            raise argparse.ArgumentTypeError(f"'{text}': {error.message}") from None

    return parsed


def emit_method(
    arguments: argparse.Namespace,
    jobs: Sequence[Job],
    title: str,
    data: dict[str, Any],
    sections: Callable[[], list[Section]],
) -> None:
    """A method's result, with whatever was assumed or skipped in reading its files."""
    title = title if len(jobs) > 1 else jobs[0].settings.title or title
    emit(arguments, title, lambda: with_reading(data, jobs), lambda: reading_sections(jobs) + sections())
