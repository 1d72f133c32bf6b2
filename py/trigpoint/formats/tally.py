"""Refuses a file that is past the limits from a quick count, before the long work of reading it.

Each count is a lower bound of what the file holds, in which an instrument's stored points count even if never sighted.
What it misses is refused after reading.
"""

import re
from collections.abc import Iterator

from trigpoint.formats.catalogue import JOB_TEXT, TABLE, Format
from trigpoint.formats.field.choices import Choices
from trigpoint.formats.limits import MOST_OBSERVATIONS, MOST_POINTS, check_size
from trigpoint.model.kinds import SIGHT_KINDS

SIGHTS = "|".join(SIGHT_KINDS)
NAMES = {
    JOB_TEXT.module: rf"\n[ \t]*(?:(?:level|vector|baseline) +\S+|point|height|station|geographic|{SIGHTS}) +(\S+)",
    "gama.read": r"<(?:point id|[a-z-]+ to)=(\"[^\"]*)",
    "field.gsi": r"\n\*?11....[+-](\S+)",
    "field.sdr": r"\n(?:08..|09...{16})(.{16})",
    "field.rw5": r"\n(?:SP,PN|(?:SS|TR),OP[^,\n]*,FP)([^,\n]*)",
    "field.m5": r"\|PI1 .{15}([^|]{12})\|",
    "field.nikon": r"\n(?:SS|F[12]|UP|MP|CC|MC)[,;\t]([^,;\t\n]+)",
    "field.gts7": r"\n[ \t]*(?:FS|SS)[ \t]+([^,\n]+)",
    "field.dini": r"\n *[0-9]{1,5} (.{8})[^#\n]{6,32} (?:R[bfz]|L[rvz]) ",
    "field.jobxml": r"<Point(?:Record[^<>]*)?>\s*(?:<ID>[^<]*</ID>\s*)?<Name>([^<]+)",
    "field.landxml": r"<(?:CgPoint|TargetPoint)\s(?:[^<>]*?\s)?name=\"([^\"<]+)",
    "gnss.tdef": r"\n(?:Station=|Vector=[^:\n]*:)[^:\n]*:[^:\n]*:([^:\n]+):[-0-9]",
    "gnss.gvx": r"<POINT>\s*<ID>[^<]*</ID>\s*<NAME>([^<]+)",
    "gnss.dynadjust.read": r"(?:<DnaStation>\s*<Name>|<Second>|\n(?=\w.{19}[CF]{3})|\n[GLSX] .{20})([^<\n]{1,20})",
    "starnet.read": r"\n[ \t]*(?:C|E|DM|DN|T|(?:SS|M|D|L) +[^\s-]+-(?:[^\s-]+-)?) *([^\s-]+) ",
}
"""By format, a pattern whose group is the name of a point."""
ROWS = {**dict.fromkeys((*SIGHT_KINDS, "level"), 1), "vector": 2, "baseline": 3}
"""The observations that a statement of job text gives at least."""
VECTORS = {"gnss.tdef": "\nVector=", "gnss.gvx": "<GNSS_VECTOR>", "gnss.dynadjust.read": "<GPSBaseline>"}
"""By format, what begins a baseline."""
CHUNK = 2_000_000
"""Characters that are searched at a time, so that the count stops soon after the limit."""


def check_counts(text: str, form: Format, choices: Choices, name: str) -> None:
    """Shorter files are read in a few seconds anyway, and are spared the count."""
    mark = "<" if re.match(r"\s*<", text) and form is not TABLE else "\n"
    if len(text) <= 4 * MOST_POINTS or text.count(mark) <= MOST_POINTS:
        return
    pattern = NAMES.get(form.module)
    if form is JOB_TEXT:
        check_size(_statements(text), MOST_OBSERVATIONS, "observations", name)
    elif form is TABLE:
        pattern, observations = TABLE.reader.tally(text, choices)
        check_size(observations, MOST_OBSERVATIONS, "observations", name)
    elif form.module in VECTORS:
        check_size(ROWS["baseline"] * text.count(VECTORS[form.module]), MOST_OBSERVATIONS, "observations", name)
    names: set[str] = set()
    # Turning points that are summed leave the job.
    for chunk in _chunks(text, mark) if pattern and choices.benchmarks in ("", "all") else ():
        names.update(re.findall(pattern or "", chunk))
        check_size(len(names), MOST_POINTS, "points", name)


def _statements(text: str) -> int:
    starts = ("\n", "\n  ", "\n    ", "\n\t")
    present = [keyword for keyword in ROWS if keyword in text]
    return sum(ROWS[keyword] * text.count(f"{start}{keyword} ") for keyword in present for start in starts)


def _chunks(text: str, mark: str) -> Iterator[str]:
    """Each begins with the mark that begins a record: XML may be all on one line."""
    start = 0
    while start < len(text):
        end = found if (found := text.find(mark, start + CHUNK)) > 0 else len(text)
        yield text[start:end]
        start = end
