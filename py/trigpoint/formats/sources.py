"""What the user opens, as files with their formats: archives are unpacked, and workbooks taken sheet by sheet."""

from dataclasses import dataclass, replace

from trigpoint.formats.catalogue import ARCHIVE, FORMATS, GAMA, GEOID_GRID, JOB_TEXT, TABLE, Format
from trigpoint.formats.decode import NOT_TEXT, Decoded, decode
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.limits import LONGEST_LINE, MOST_BYTES, MOST_WORKBOOK_BYTES, check_lines, check_size
from trigpoint.formats.tally import check_counts
from trigpoint.formats.unread import refuse_unread
from trigpoint.model.faults import Fault, JobError, finding

ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
NOT_DATA = ("file-not-text", "file-empty", "document-not-read", *NOT_TEXT.values())
"""Why a file in an archive may be passed over without a doubt: photographs and reports are kept beside the data."""
TOP_ROWS = 250
"""Of a sheet, to see whether it is a table."""


@dataclass(frozen=True)
class Source:
    """A file. Its encoding and choices outrank those of `ReadOptions`."""

    name: str
    content: bytes | str
    encoding: str | None = None
    choices: Choices | None = None


@dataclass(frozen=True)
class ReadOptions:
    """What the user says about all the files."""

    encoding: str | None = None
    choices: Choices | None = None
    same: tuple[tuple[str, str], ...] = ()
    """Pairs of names for one point. The first is kept."""


@dataclass(frozen=True, eq=False)
class File:
    name: str
    decoded: Decoded
    form: Format
    choices: Choices
    content: bytes = b""
    """Of one that is not text."""
    findings: tuple[Fault, ...] = ()


def identify(source: Source, options: ReadOptions = ReadOptions()) -> tuple[Decoded, Format]:
    """A file's text and its format, or a `JobError` that says why it has none. A workbook gives its chosen sheet."""
    if _is_zip(source) and not ARCHIVE.reader.is_workbook(source.content, source.name):
        return Decoded("", ""), ARCHIVE
    first = files_of(source, options)[0]
    return first.decoded, first.form


def files_of(source: Source, options: ReadOptions) -> list[File]:
    """One or more."""
    name, content, choices = source.name, source.content, source.choices or options.choices or Choices()
    check_size(len(content), MOST_BYTES, "bytes", name)
    if isinstance(content, bytes) and _is_zip(source):
        workbook = ARCHIVE.reader.is_workbook(content, name)
        return _sheets(content, name, choices) if workbook else _members(source, options)
    if isinstance(content, bytes) and not content.startswith(b"<?xml") and GEOID_GRID.reader.recognise(content, name):
        return [File(name, Decoded("", ""), GEOID_GRID, choices, content)]
    decoded = decode(content, name, source.encoding or options.encoding)
    form = _format_of(decoded.text, name)
    check_counts(decoded.text, form, choices, name)
    return [File(name, decoded, form, choices, b"", (decoded.doubt,) if decoded.doubt else ())]


def _is_zip(source: Source) -> bool:
    return isinstance(source.content, bytes) and source.content.startswith(ZIP_MARKS)


def _format_of(text: str, name: str) -> Format:
    if not text or text.isspace():
        raise JobError(finding("file-empty", name))
    if not (xml := text[:1000].lstrip().startswith("<")):  # programs write XML on one line
        if not JOB_TEXT.reader.recognise(text[:LONGEST_LINE]):
            refuse_unread(text, name)
        check_lines(text, name)
    if xml and "<gama-local" in text[:200]:  # which spares loading every other reader of XML
        return GAMA
    for each in FORMATS:
        if not (xml and each is JOB_TEXT) and each.reader.recognise(text):
            return each
    if JOB_TEXT.reader.resembles(text):
        return JOB_TEXT
    titles = ", ".join(each.title for each in FORMATS if "table" not in each.title)
    raise JobError(finding("format-unknown", name, 0, text.lstrip()[:60].partition("\n")[0], formats=titles))


def _members(source: Source, options: ReadOptions) -> list[File]:
    files: list[File] = []
    documents, findings, room = [], [], MOST_WORKBOOK_BYTES
    for name, content in ARCHIVE.reader.members_of(source.content, source.name):
        member = replace(source, name=name, content=content)
        try:
            if _is_zip(member):
                if not ARCHIVE.reader.is_workbook(content, name):
                    raise JobError(finding("archive-within-archive", name))
                with ARCHIVE.reader.opened(content, name) as inner:
                    room -= sum(each.file_size for each in inner.infolist())
            files += files_of(member, options) if room >= 0 else []
        except JobError as error:
            if error.faults[0].code in NOT_DATA:
                documents.append(name)
            else:
                reason = error.faults[0].message
                findings.append(finding("archive-file-passed-over", source.name, name=name, reason=reason))
        if room < 0:
            raise JobError(finding("archive-too-large", source.name, most=MOST_WORKBOOK_BYTES // 1_000_000))
    if not files:
        raise JobError([finding("archive-holds-nothing", source.name), *findings])
    findings.append(finding("archive-read", source.name, names=[file.name for file in files]))
    findings += [finding("archive-documents-passed-over", source.name, names=documents)] if documents else []
    return [replace(files[0], findings=(*findings, *files[0].findings)), *files[1:]]


def _sheets(content: bytes, name: str, choices: Choices) -> list[File]:
    """The chosen sheets, or else the first that is a table."""
    from trigpoint.formats.tables.workbook import Workbook

    book = Workbook(content, name)
    tops = {title: book.text(title, TOP_ROWS) for title in book.sheets if title not in book.hidden}
    tables = [title for title, top in tops.items() if TABLE.reader.is_readable(top)]
    titles = {title.casefold(): title for title in book.sheets}
    wanted = [choices.sheet] if choices.sheet.casefold() in titles else choices.sheet.split(",")
    chosen = [titles.get(each.strip().casefold(), each.strip()) for each in wanted if each.strip()]
    if not chosen or (chosen == ["all"] and "all" not in titles):
        chosen = (tables if chosen else tables[:1]) or [title for title, top in tops.items() if top.strip()][:1]
    if not chosen:
        raise JobError(finding("file-empty", name))
    if unknown := [title for title in chosen if title not in book.sheets]:
        raise JobError(finding("sheet-unknown", name, name=unknown[0], sheets=book.sheets))
    others = [title for title in tables if title not in chosen and not choices.sheet]
    findings = [finding("sheets-not-read", name, name=chosen[0], others=others)] if others else []
    if rest := [title for title in book.sheets if title not in (*chosen, *others) and tops.get(title, "?").strip()]:
        findings.append(finding("sheets-without-tables", name, names=rest))
    files: list[File] = []
    for title in dict.fromkeys(chosen):
        own = name if len(book.sheets) == 1 else f"{name} ({title})"
        decoded = replace(decode(book.text(title), own), encoding="", sheets=book.sheets, sheet=title)
        form = next((each for each in FORMATS if each.kind == "method" and each.reader.recognise(decoded.text)), TABLE)
        files.append(File(own, decoded, form, choices, b"", () if files else tuple(findings)))
    return files
