"""What every computation returns."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from trigpoint.public.job import Job

if TYPE_CHECKING:
    from trigpoint.output.document import Section


class Report:
    """A result in the three forms that the command line gives. Each is made when it is asked for."""

    def __init__(
        self,
        title: str,
        data: Callable[[], dict[str, Any]],
        sections: Callable[[bool], Sequence["Section"]],
        jobs: Sequence[Job] = (),
    ) -> None:
        """`sections` is told whether pictures are wanted. What was assumed or skipped in reading `jobs` is added."""
        self._title, self._data, self._sections = title, data, sections
        self._read = [warning for job in jobs for warning in job.warnings]

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._title!r}>"

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        from trigpoint.output.data.stream import VERSION, collected

        data = collected(self._data())
        return {"version": VERSION, **data, "warnings": [*self._read, *data.get("warnings", ())]}

    def to_text(self) -> str:
        """The report as plain text."""
        from trigpoint.output.printable import document_text

        return document_text(self._title, self._all_sections(False))

    def to_html(self) -> str:
        """The report as one HTML file, with its pictures."""
        from trigpoint.output.printable import document_html

        return document_html(self._title, self._all_sections(True))

    def _all_sections(self, pictures: bool) -> list["Section"]:
        from trigpoint.output.document import warning_sections

        return [*warning_sections(self._read), *self._sections(pictures)]
