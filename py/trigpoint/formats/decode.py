"""Bytes to text, however the file was saved."""

import codecs
import re
import unicodedata
from dataclasses import dataclass

from trigpoint.formats.limits import MOST_BYTES, MOST_LINES, check_size
from trigpoint.model.faults import Fault, JobError, finding

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16's, with which it begins
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "file-is-old-office",
    b"%PDF-": "file-is-pdf",
    b"\x1f\x8b": "file-is-compressed",
}
ALPHABETS = {
    "cp1250": ("čćđšž", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "äöüß"),
    "cp1252": ("àâçéèêëîïôùûüœ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åæøé", "åäöé", "áðéíóúýþæö", "äöüß"),
    "cp1251": ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяђјљњћџѓќѕєіїґў",),
}
"""The Windows code pages that are tried, with the letters of each language that uses them. The first wins a tie."""
DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]+)[\"']")
BLANKS = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
THIN_GROUPS = re.compile(r"[\u2009\u202f](?<=\d.)(?=\d{3}(?!\d))")
"""A thin space in 1 040.061 only ever groups digits. As a blank, it would make two words of them."""
HARD_GROUPS = re.compile(r"(?<![^ \t;=])[+\-−]?[1-9]\d{0,2}(?:\xa0\d{3})+(?=[.,]\d|[ \t;]|$)")
STRAY = re.compile("[\udc80-\udcff]")
INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\ud800-\udfff]")


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    doubt: Fault | None = None
    """Set where the code page is a guess on which the spelling of some word depends."""
    sheets: tuple[str, ...] = ()
    """Of a workbook."""
    sheet: str = ""
    """The one that this text is."""


def decode(content: bytes | str, name: str = "", encoding: str | None = None) -> Decoded:
    """The tidied text of a file. A byte-order mark outranks `encoding`, which outranks any guess.

    >>> decode("Čukarica\\r\\n".encode("cp1250")).text, decode("Авала".encode("cp1251")).text
    ('Čukarica\\n', 'Авала')
    """
    check_size(len(content), MOST_BYTES, "bytes", name)
    decoded = Decoded(content, "utf-8") if isinstance(content, str) else _decode_bytes(content, name, encoding)
    _check_lines(decoded.text, name)  # tidying takes longer
    text = tidy(decoded.text)
    if "\0" in text:
        raise JobError(finding("file-not-text", name))
    if text is not decoded.text:
        _check_lines(text, name)
    return Decoded(text, decoded.encoding, decoded.doubt)


def _check_lines(text: str, name: str) -> None:
    if len(text) > MOST_LINES:
        check_size(text.count("\n"), MOST_LINES, "lines", name)


def tidy(text: str) -> str:
    """One kind of line end and of blank, and no invisible marks. Lines, and columns of blanks, stay as they were."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        if "\xa0" in text:
            text = "\n".join(map(_ungrouped, text.split("\n")))
        # macOS writes Č as C and a combining mark, which would be another point's name.
        text = unicodedata.normalize("NFC", BLANKS.sub(" ", THIN_GROUPS.sub("", INVISIBLE.sub("", text))))
    return text.rstrip("\x1a\0")  # DOS and data loggers pad the end


def _ungrouped(line: str) -> str:
    """Non-breaking spaces group digits where they do nothing else on a line, whose words other blanks separate."""
    if "\xa0" not in line or not re.search(r"\S[ \t;]+\S", line):
        return line
    joined = HARD_GROUPS.sub(lambda number: number[0].replace("\xa0", ""), line)
    return line if "\xa0" in joined else joined


def _decode_bytes(data: bytes, name: str, encoding: str | None) -> Decoded:
    for start, code in NOT_TEXT.items():
        if data.startswith(start):
            raise JobError(finding(code, name))
    marked = next((codec for mark, codec in BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    if stated := marked or encoding or _unmarked_utf16(data):
        return _decode_as(data, stated, name)
    try:
        # Even against a declaration: editors re-save as UTF-8, and other text is almost never valid as such.
        return Decoded(data.decode("utf-8"), "utf-8")
    except UnicodeDecodeError:
        declared = DECLARED.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _decode_as(data, declared[1].decode().replace("cp-", "cp"), name)
    return _mostly_utf8(data, name) or _guess(data, name)


def _decode_as(data: bytes, encoding: str, name: str) -> Decoded:
    try:
        return Decoded(data.decode(encoding), codecs.lookup(encoding).name)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise JobError(finding("encoding-wrong", name, line, encoding=encoding)) from None
    except (LookupError, ValueError):
        raise JobError(finding("encoding-unknown", name, 0, encoding)) from None


def _unmarked_utf16(data: bytes) -> str | None:
    """Survey data is mostly digits, so in UTF-16 every other byte is zero."""
    even, odd = data[0:2000:2], data[1:2000:2]
    for codec, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 20:
            return codec
    return None


def _mostly_utf8(data: bytes, name: str) -> Decoded | None:
    """UTF-8 into which a few bytes of a code page have been pasted."""
    text = data.decode("utf-8", "surrogateescape")
    sample = re.sub(r"[\0-\x7f]+", "", text)[:5000]
    if 2 * len(STRAY.findall(sample)) >= len(sample):
        return None
    line = tidy(text[: next(STRAY.finditer(text)).start()]).count("\n") + 1
    text = STRAY.sub(lambda byte: byte[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"), text)
    return Decoded(text, "utf-8", finding("encoding-mixed", name, line))


def _guess(data: bytes, name: str) -> Decoded:
    start = next(re.finditer(rb"[\x80-\xff]", data)).start()
    sample = data[max(0, start - 40) : start + 200_000]
    # Instruments glue a tag of two capitals to a name.
    words = [
        word for word in re.findall(rb"(?:[A-Z]{2}(?=[\x80-\xff]))?([A-Za-z\x80-\xff]+)", sample) if not word.isascii()
    ][:2000]
    best = min(ALPHABETS, key=lambda page: _oddness([word.decode(page, "replace") for word in words], page))
    text = data.decode(best, "replace")
    differing = bytes(
        byte for byte in range(128, 256) if len({bytes([byte]).decode(page, "replace") for page in ALPHABETS}) > 1
    )
    doubtful = re.search(b"[" + differing + b"]", data)
    if not doubtful:
        return Decoded(text, best)
    at = doubtful.start()
    word = re.split(r"[\s,;\"<>]", text[max(0, at - 30) : at])[-1] + re.split(r"[ \t\r\n,;\"<>]", text[at : at + 30])[0]
    one, other = (page for page in ALPHABETS if page != best)
    line = tidy(text[:at]).count("\n") + 1
    return Decoded(text, best, finding("encoding-guessed", name, line, word, encoding=best, one=one, other=other))


def _oddness(words: list[str], page: str) -> int:
    """How unlike any one language these words are."""
    letters = [letter for word in words for letter in word.lower() if not letter.isascii() and letter not in "°±\xa0"]
    foreign = min(sum(letter not in alphabet for letter in letters) for alphabet in ALPHABETS[page])
    # Cyrillic words hold no Latin letters, and Latin words seldom hold accents alone. Spanish ñ reads as a ń
    # before a vowel, which Polish never has.
    unlikely = (
        "[A-Za-z][Ѐ-ӿ]|[Ѐ-ӿ][A-Za-z]" if page == "cp1251" else r"ń[aeiou]|^[^A-Za-z°±\xa0]{2}$|[^A-Za-z°±\xa0]{3}"
    )
    return foreign + 2 * sum(bool(re.search(unlikely, word)) for word in words)
