"""Sights and levelled lines as job text, composed a column at a time."""

import numpy as np

from trigpoint.formats.numbers import format_number
from trigpoint.formats.written import Written
from trigpoint.model.arrays import Flags, Ints, Texts
from trigpoint.model.job import NONE
from trigpoint.model.kinds import SIGHT_KINDS, Kind

NO_HEIGHT = "0.000"
WORDS = {kind: f"{keyword:<9} " for keyword, kind in SIGHT_KINDS.items()} | {Kind.LEVEL: "level "}
OPENINGS = np.array(
    [[[f"\n{indent}{off}{WORDS.get(kind, '')}" for kind in Kind] for off in ("", "off ")] for indent in ("", "  ")],
    dtype=object,
)
"""By whether the sight is from the current station, whether it is excluded, and its kind."""
SIGHT_WIDTH, LEVEL_WIDTH = 12, 10
"""Values are set to the right in so many characters."""
PADDING = np.array([" " * (count + 1) for count in range(SIGHT_WIDTH + 1)], dtype=object)


class SightLines:
    """The pieces of each line, for the observations in the order in which they are written."""

    def __init__(self, written: Written, names: list[str], values: Texts, sigmas: Texts, heights: Texts) -> None:
        order, each, units = written.order, written.job.observations, written.job.settings.units
        kind, station, back = each.kind[order], each.station[order], each.back[order]
        name, values, (instrument, target) = np.array(names, dtype=object), values[order], heights[:, order]
        level = kind == Kind.LEVEL
        self._headings = np.full(len(order), "", dtype=object)
        self.set_ups: list[tuple[int, str, int]] = []
        """The point, instrument height and label of each `station` line."""
        self.current = self._set_ups(written, names, instrument)
        """Which of those is in force on each row."""
        standing = np.array([*(point for point, _, _ in self.set_ups), NONE])[self.current]
        standing_height = np.array([*(height for _, height, _ in self.set_ups), NO_HEIGHT], dtype=object)[self.current]
        here = (station == standing) & ~level

        ends = name[each.target[order]]
        for rows, point in ((back != NONE, back), (~here, station)):
            ends[rows] = (name + " ")[point[rows]] + ends[rows] if rows.any() else ends[rows]
        values[level] = [text if text[0] in "-?" else "+" + text for text in values[level].tolist()]
        room = np.where(level, LEVEL_WIDTH, SIGHT_WIDTH) - np.fromiter(map(len, values.tolist()), np.intp, len(order))

        tails = sigmas[order]
        rows = np.flatnonzero(level & (each.length[order] > 0))
        unit, size = ("km", 1000.0) if units.lengths == "m" else (units.lengths, units.metres)
        lengths = [f"  {format_number(length / size)}{unit}" for length in each.length[order[rows]].tolist()]
        tails[rows] = np.array(lengths, dtype=object) + tails[rows]
        raised = np.flatnonzero(instrument.astype(bool))
        rows = raised[instrument[raised] != np.where(here[raised], standing_height[raised], NO_HEIGHT)]
        tails[rows] += "  hi " + instrument[rows]
        rows = raised[target[raised] != NO_HEIGHT]
        tails[rows] += "  ht " + target[rows]

        openings = OPENINGS[here.astype(np.intp), each.excluded[order].astype(np.intp), kind]
        self.here, self.values, self.options = here, values, tails
        self._pieces = np.column_stack([self._headings, openings, ends, PADDING[np.maximum(room, 0)], values, tails])

    def text(self, first: int, last: int) -> str:
        """The lines from the first up to the last, with a `station` line wherever a set-up begins."""
        return "".join(self._pieces[first:last].ravel().tolist())[1:]

    def _set_ups(self, written: Written, names: list[str], instrument: Texts) -> Ints:
        """Write the `station` lines, and give that in force on each row."""
        order = written.order
        setup, station = written.setups[order], written.job.observations.station[order]
        sights = np.flatnonzero(setup != NONE)
        starts = sights[_changes(setup[sights]) | _changes(station[sights])]
        # The height is that of the first sight that needs one, before anything else comes between.
        run = np.cumsum(_changes(setup) | _changes(written.block[order]))
        raised = np.flatnonzero(instrument.astype(bool))
        following = np.append(raised, NONE)[np.searchsorted(raised, starts)]
        heights = np.where((following != NONE) & (run[following] == run[starts]), instrument[following], NO_HEIGHT)
        keys = setup[starts].astype(np.int64) * len(names) + station[starts]
        _, which, counts = np.unique(keys, return_inverse=True, return_counts=True)
        labels = np.where(counts[which] > 1, setup[starts] + 1, 0)
        self.set_ups = list(zip(station[starts].tolist(), heights.tolist(), labels.tolist(), strict=True))
        self._headings[starts] = [
            f"\n\nstation {names[point].rstrip()}{'' if height == NO_HEIGHT else f'  hi {height}'}"
            + (f"  set {label}" if label else "")
            for point, height, label in self.set_ups
        ]
        return np.asarray(np.cumsum(np.bincount(starts, minlength=len(order))) - 1)


def _changes(column: Ints) -> Flags:
    return np.asarray(np.diff(column, prepend=NONE - 1) != 0)
