"""What every computation returns."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from trigpoint.output.document import Section


class Report:
    """A result in the three forms that the command line gives. Each is made when it is asked for."""

    def __init__(
        self, title: str, data: Callable[[], dict[str, Any]], sections: Callable[[bool], Sequence["Section"]]
    ) -> None:
        """`sections` is told whether pictures are wanted."""
        self._title, self._data, self._sections = title, data, sections

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._title!r}>"

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        from trigpoint.output.data.stream import VERSION, collected

        return {"version": VERSION} | collected(self._data())

    def to_text(self) -> str:
        """The report as plain text."""
        from trigpoint.output.printable import document_text

        return document_text(self._title, self._sections(False))

    def to_html(self) -> str:
        """The report as one HTML file, with its pictures."""
        from trigpoint.output.printable import document_html

        return document_html(self._title, self._sections(True))
