"""Long stretches of the plainest elements, which are nearly all of a large file, read a column at a time.

They are lifted out of the text before expat sees it. No fault is reported here: at anything unusual the whole
document is read again element by element, and this reader's results must equal those.
"""

import re
from collections.abc import Callable

import numpy as np

from trigpoint.formats.gama.parameters import Parameters, standard_deviation
from trigpoint.formats.gama.points import PointReader
from trigpoint.formats.limits import LARGEST_LENGTH
from trigpoint.formats.numbers import Unreadable
from trigpoint.model.angles import CC, GON
from trigpoint.model.arrays import Floats, Ints, Texts, numbered
from trigpoint.model.builder import NAN, JobBuilder
from trigpoint.model.job import NONE
from trigpoint.model.kinds import Kind

KINDS = {
    "direction": Kind.DIRECTION,
    "azimuth": Kind.AZIMUTH,
    "distance": Kind.DISTANCE,
    "s-distance": Kind.SLOPE,
    "z-angle": Kind.ZENITH,
    "dh": Kind.LEVEL,
}
MILLIMETRE = 0.001
SHORTEST = 10_000
"""Characters. Setting up the columns costs as much as reading a hundred elements singly."""
MARK = "trigpoint-stretch"

_BLANK = r"[ \t\n]"
_NAME = r'"[^\s"<>&\x00-\x1f\ud800-\udfff\ufffe\uffff]++"'
_NUMBER = r'"-?+[0-9]{1,8}+(?:\.[0-9]*+)?+"'  # eight digits keep it on the earth
_END = rf"{_BLANK}*+/>{_BLANK}*+"


def _perhaps(*keys: str, value: str = _NUMBER) -> str:
    return "".join(rf"(?:{_BLANK}++{key}={value})?+" for key in keys)


_ROLES = _perhaps("fix", "adj", value='"[xyzXYZ]++"')
_POINT = rf"<point{_BLANK}++id={_NAME}{_perhaps('x', 'y', 'z')}{_ROLES}{_END}"
_MEASURED = rf"{_BLANK}++to={_NAME}{_BLANK}++val={_NUMBER}{_perhaps('stdev')}"
_SIGHT = rf"<(?:direction|distance|s-distance|z-angle|azimuth){_MEASURED}{_perhaps('from_dh', 'to_dh')}{_END}"
_SETUP = rf"<obs{_BLANK}++from={_NAME}{_perhaps('from_dh')}{_BLANK}*+>{_BLANK}*+(?:{_SIGHT})++</obs>{_BLANK}*+"
"""With a sight at least, since a station that has none is no point."""
_LEVEL = rf"<dh{_BLANK}++from={_NAME}{_MEASURED}{_perhaps('dist')}{_END}"
_LEVELS = rf"<height-differences>{_BLANK}*+(?:{_LEVEL})++</height-differences>{_BLANK}*+"
# Comments and the like are matched only to be passed over. The limits bound the memory that a stretch takes.
_STRETCH = (
    rf"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?(?:\?>|\Z)"
    rf"|((?:{_POINT}){{1,10000}}+|(?:{_SETUP}){{1,2000}}+|(?:{_LEVELS}){{1,5000}}+)"
)


class Unusual(Exception):
    """Something in a stretch needs the full reader."""


def lifted(text: str) -> tuple[str, list[Callable[[], str]]]:
    """The document with an instruction `<?MARK number?>` for each stretch, on the same lines, and the stretches."""
    stretches: list[Callable[[], str]] = []

    def lift(match: re.Match[str]) -> str:
        start, end = match.span(1)
        if end - start < SHORTEST:
            return match[0]
        stretches.append(match.group)
        return f"<?{MARK} {len(stretches) - 1}?>" + "\n" * text.count("\n", start, end)

    if len(text) < SHORTEST or MARK in text or "\r" in text:
        return text, []
    return re.sub(_STRETCH, lift, text), stretches


class _Table:
    """The elements of a stretch that have attributes, a row each."""

    def __init__(self, stretch: str, line: int) -> None:
        pieces = stretch.split('"')
        self._values = np.array(pieces[1::2], dtype=object)
        # What leads up to a value, such as `/>\n<distance to=`, comes in very few forms.
        forms, form = numbered(pieces[:-1:2])
        self._form, self._keys = form, np.array([lead.split()[-1][:-1] for lead in forms])
        opens = np.array(["<" in lead for lead in forms])[form]
        self._row = np.cumsum(opens) - 1
        tails = [lead.rpartition("<")[2] for lead in forms]
        self.kinds: Ints = np.array([KINDS.get(tail.split()[0], NONE) for tail in tails])[form[opens]]
        passed = np.cumsum(np.array([lead.count("\n") for lead in forms])[form])
        self.lines: Ints = line + passed[opens] - np.array([tail.count("\n") for tail in tails])[form[opens]]

    def _having(self, key: str) -> Ints:
        """The values that belong to this attribute."""
        forms = self._keys == key
        return np.flatnonzero(forms[self._form] if forms.any() else ())

    def texts(self, key: str) -> Texts:
        """An attribute of each element, or an empty string."""
        texts, chosen = np.full(len(self.lines), "", dtype=object), self._having(key)
        texts[self._row[chosen]] = self._values[chosen]
        return texts

    def numbers(self, key: str, missing: float = NAN) -> Floats:
        numbers, chosen = np.full(len(self.lines), missing), self._having(key)
        numbers[self._row[chosen]] = self._values[chosen].astype(float)
        return numbers

    def points(self, builder: JobBuilder, *keys: str) -> Ints:
        """A column for each of these attributes, with the point that it names. They are numbered as they come."""
        chosen = np.flatnonzero(np.isin(self._keys, keys)[self._form])
        points = np.full((len(self.lines), len(keys)), NONE)
        columns = np.array([keys.index(key) if key in keys else NONE for key in self._keys.tolist()])
        points[self._row[chosen], columns[self._form[chosen]]] = builder.points(self._values[chosen].tolist())
        return points


def read_stretch(stretch: str, line: int, parameters: Parameters, points: PointReader) -> None:
    """Take in a stretch that stands directly in <points-observations>, and begins on this line."""
    table = _Table(stretch, line)
    try:
        if stretch.startswith("<point"):
            places = np.column_stack([table.numbers(key) for key in "xyz"])
            names, adjusted, fixed = (table.texts(key).tolist() for key in ("id", "adj", "fix"))
            points.read_many(names, places, list(zip(adjusted, fixed, strict=True)), table.lines)
        elif stretch.startswith("<obs"):
            _sights(table, parameters)
        else:
            _levels(table, parameters)
    except Unreadable:
        raise Unusual from None


def _sigmas(table: _Table) -> Floats:
    sigmas = table.numbers("stdev")
    if len(stated := sigmas[~np.isnan(sigmas)]):
        for extreme in (stated.min(), stated.max()):
            standard_deviation(str(extreme))
    return sigmas


def _sights(table: _Table, parameters: Parameters) -> None:
    builder, sights = parameters.builder, table.kinds != NONE
    kinds, values = table.kinds[sights], table.numbers("val")[sights]
    head = np.flatnonzero(~sights)[cluster := np.cumsum(~sights)[sights] - 1]
    stations, targets = table.points(builder, "from", "to").T
    stations, targets = stations[head], targets[sights]
    length, zenith = (kinds == Kind.DISTANCE) | (kinds == Kind.SLOPE), kinds == Kind.ZENITH
    sound = np.where(length, values > 0, np.where(zenith, (values >= 0) & (values < 200), np.abs(values) <= 400))
    if not length.all():
        parameters.angle_unit = parameters.angle_unit or CC
        sound &= parameters.angle_unit == CC
    if not sound.all() or (stations == targets).any():
        raise Unusual
    heights = table.numbers("from_dh")
    builder.observe_columns(
        kind=kinds,
        station=stations,
        target=targets,
        value=values * np.where(length, 1.0, np.where(zenith | parameters.clockwise, GON, -GON)),
        sigma=_sigmas(table)[sights] * np.where(length, MILLIMETRE, CC),
        setup=builder.new_setup(len(sights) - len(kinds)) + cluster,
        instrument_height=np.nan_to_num(np.where(np.isnan(heights[sights]), heights[head], heights[sights])),
        target_height=table.numbers("to_dh", 0.0)[sights],
        group=parameters.group,
        line=table.lines[sights],
    )


def _levels(table: _Table, parameters: Parameters) -> None:
    stations, targets = table.points(parameters.builder, "from", "to").T
    sigmas, lengths = _sigmas(table) * MILLIMETRE, 1000 * table.numbers("dist", 0.0)
    if (stations == targets).any() or not ((lengths >= 0) & (lengths < LARGEST_LENGTH)).all():
        raise Unusual
    parameters.weighs_levels |= bool(((lengths > 0) & np.isnan(sigmas)).any())
    parameters.builder.observe_columns(
        kind=table.kinds,
        station=stations,
        target=targets,
        value=table.numbers("val"),
        sigma=sigmas,
        length=np.where(lengths > 0, lengths, NAN),
        group=parameters.group,
        line=table.lines,
    )
