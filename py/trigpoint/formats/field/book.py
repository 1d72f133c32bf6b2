"""The field book: collects a file's records before any reduction, and what must be said about them."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from trigpoint.formats.field.choices import Choices
from trigpoint.formats.field.fixes import Fix
from trigpoint.formats.field.records import NOWHERE, Place, Run, Setup, Shot, known
from trigpoint.formats.limits import LARGEST_LENGTH, LONGEST_LINE, note_fault
from trigpoint.formats.numbers import Unreadable, parse_number
from trigpoint.model.accuracy import Accuracy
from trigpoint.model.angles import TURN, positive
from trigpoint.model.builder import NAN, JobBuilder
from trigpoint.model.faults import Edit, Fault, finding, remedy
from trigpoint.model.job import Job
from trigpoint.model.kinds import Kind
from trigpoint.model.units import LENGTH_UNITS, Units

TALLEST = 1000.0
"""Metres. No instrument or target stands so far from its mark, even down a shaft."""


@dataclass(frozen=True)
class Change:
    """An edit of a remedy, on shots that have yet to become observations."""

    verb: str
    words: tuple[str, ...] = ()
    points: tuple[str, ...] = ()
    shots: Sequence[Shot] = ()
    kinds: tuple[Kind, ...] = tuple(Kind)


class FieldBook:
    """What every instrument's reader fills."""

    def __init__(self, file: str, source: str, choices: Choices) -> None:
        self.source = source
        """The format, in words."""
        self.choices = choices
        self.builder = JobBuilder(file)
        self.title = ""
        self.units = Units()
        self.grid_scale = 1.0
        self.setups: list[Setup] = []
        self.runs: list[Run] = []
        self.fixes: list[Fix] = []
        self.positioned = False
        """GNSS points give the job its place."""
        self.stored: dict[str, tuple[Place, int]] = {}
        """Coordinates held in the instrument, with their lines."""
        self.control: dict[str, Place] = {}
        """The control points of the files opened with this one. Their names always join."""
        self.elsewhere: set[str] = set()
        """The names of all the points in those files."""
        self.earlier: list[Job] = []
        """The files that are already read, against whose level runs this one's numbers are tried."""
        self.made_up: set[str] = set()
        """Names that are not in the file, and mean nothing in another."""
        self.lacks_ppm: bool | None = False
        """What to assume of `Shot.ppm` where no coordinates tell; None if the format leaves it open."""
        self.sigmas: dict[str, Accuracy] = {}
        """The accuracies that the file states, by family."""
        self.observed_directly = False
        """The reader made observations that are not shots, and may tie the set-ups together."""
        self.rows: dict[Shot, list[tuple[Kind, int]]] = {}
        """The observations that each shot went into."""
        self._decisions: list[tuple[int, str, str, list[Change], dict[str, Any]]] = []
        self.notes: dict[str, Fault] = {}
        self._skipped: dict[tuple[Any, ...], dict[int, str]] = {}
        self._restored: list[tuple[str, int, float]] = []

    def read_lines(self, lines: Iterable[str], read_line: Callable[[str, int], None]) -> None:
        """Pass on each line that is not blank, with its number, and collect the faults that it raises."""
        for number, line in enumerate(lines, 1):
            try:
                if len(line) > LONGEST_LINE:
                    raise Unreadable("record-too-long", format=self.source)
                if line.strip(" \t,;"):
                    read_line(line, number)
            except Unreadable as error:
                self.refuse(number, error)

    def refuse(self, line: int, error: Unreadable) -> None:
        note_fault(self.builder.faults, replace(error.at(self.builder.file, line), text=error.text[:80]))

    def note(self, code: str, /, **blanks: Any) -> None:
        """Say, once, what was read or assumed."""
        said = finding(code, self.builder.file, **blanks)
        self.notes.setdefault(said.message, said)

    def warn(self, line: int, code: str, /, **blanks: Any) -> None:
        self.builder.report(line, code, **blanks)

    def decide(self, line: int, code: str, label: str, changes: list[Change], /, **blanks: Any) -> None:
        """Say how something was decided, with the changes to the job that would decide it the other way."""
        self._decisions.append((line, code, label, changes, blanks))

    def report_decisions(self) -> None:
        """Turn the decisions into findings, now that their shots are observations."""
        for line, code, label, changes, blanks in self._decisions:
            edits = []
            for each in changes:
                rows = {row for shot in each.shots for kind, row in self.rows.get(shot, ()) if kind in each.kinds}
                if rows or not each.shots:
                    edits.append(Edit(each.verb, each.words, each.points, tuple(sorted(rows))))
            self.warn(line, code, remedies=[remedy(label, *edits, **blanks)] if edits else [], **blanks)

    def skip(self, line: int, code: str, point: str = "", /, **blanks: str) -> None:
        """Leave a line out. All that share a code and its blanks make one finding, with `lines` and `points`."""
        self._skipped.setdefault((code, *blanks.items()), {})[line] = point

    def describe(self, name: str, description: str) -> None:
        """Keep a point's code or description. The first counts."""
        if description := " ".join(description.split()):
            self.builder.descriptions.setdefault(name, description)

    def length(self, text: str, unit: str = "") -> float:
        """Metres from a number in this unit, or else the file's; NaN from a blank."""
        if not text.strip():
            return NAN
        metres = parse_number(text) * LENGTH_UNITS[unit or self.units.lengths]
        if abs(metres) > LARGEST_LENGTH:
            raise Unreadable("record-length-too-large", text)
        return metres

    def zenith(self, reading: float) -> float:
        """The zenith angle of a vertical circle reading whose zero the file does not vouch for."""
        return positive(math.pi / 2 - reading) if self.choices.vertical == "horizon" else reading

    def use_feet(self) -> str:
        """The unit for a file that says "feet" without saying which."""
        if not self.choices.lengths:
            self.note("foot-assumed")
        return self.choices.foot

    def use_units(self, *, angles: str = "", lengths: str = "") -> None:
        """Write the job in these units, but packed degrees with their dashes."""
        angles = angles.replace("ddd.mmss", "dms")
        if angles and angles != self.units.angles:
            self.units = replace(self.units, angles=angles)
        if lengths and lengths != self.units.lengths:
            self.units = replace(self.units, lengths=lengths)

    def use_scale(self, text: str, line: int) -> None:
        """Take the scale factor that the instrument applies in computing coordinates."""
        scale = parse_number(text) if text.strip() else 1.0
        # No map grid stretches by a tenth, so this is another field or unit.
        if not 0.9 < scale < 1.1:
            raise Unreadable("record-scale-impossible", text)
        if scale != self.grid_scale and any(setup.shots for setup in self.setups):
            self.warn(line, "scale-changes", old=self.grid_scale, new=scale)
        self.grid_scale = scale

    def store(self, name: str, place: Place, line: int, description: str = "") -> None:
        """Keep a point's coordinates. As in the instrument, the latest count."""
        self.describe(name, description)
        before, _ = self.stored.get(name, (NOWHERE, 0))
        # A tenth of a millimetre is the last digit that instruments write.
        if moves := [abs(new - old) for new, old in zip(place, before, strict=True) if abs(new - old) > 1e-4]:
            self._restored.append((name, line, max(moves)))
        north, east, up = (new if known(new) else old for new, old in zip(place, before, strict=True))
        if name and (known(north + east) or known(up)):
            self.stored[name] = (north, east, up), line

    def shoot(self, setup: Setup, shot: Shot) -> bool:
        """Add a shot to a set-up, unless it cannot be right."""
        # Instruments write zero for a distance that they did not measure.
        shot.slope, shot.distance = shot.slope or NAN, shot.distance or NAN
        if shot.zenith < 0 or shot.zenith > TURN or abs(shot.direction) > 2 * TURN:
            self.skip(shot.line, "shot-angle-impossible", shot.target)
        elif shot.slope < 0 or shot.distance < 0:
            self.skip(shot.line, "shot-distance-negative", shot.target)
        elif not shot.target:
            self.skip(shot.line, "shot-unnamed")
        elif not any(map(known, (shot.direction, shot.zenith, shot.slope, shot.distance))):
            self.skip(shot.line, "shot-empty")
        else:
            # A plumb sight's horizontal distance tells nothing of its length.
            if not known(shot.slope) and known(shot.distance) and abs(math.sin(shot.zenith)) > 1e-3:
                shot.slope = shot.distance / abs(math.sin(shot.zenith))
            shot.instrument_height = self._possible(shot.instrument_height, shot)
            shot.target_height = self._possible(shot.target_height, shot)
            setup.shots.append(shot)
            return True
        return False

    def _possible(self, height: float, shot: Shot) -> float:
        if not abs(height) >= TALLEST:
            return height
        # Up to 10 m, it is a pole's height that was keyed in millimetres.
        in_millimetres = abs(height) < 10 * TALLEST
        self.skip(shot.line, "height-in-millimetres" if in_millimetres else "height-impossible", shot.target)
        return height / 1000 if in_millimetres else 0.0

    def report_skipped(self) -> None:
        """Turn the skipped lines into warnings."""
        for (code, *blanks), skipped in self._skipped.items():
            lines, points = sorted(skipped), dict.fromkeys(filter(None, skipped.values()))
            self.warn(lines[0], code, lines=lines, points=points, **dict(blanks))

    def report_restored(self) -> None:
        """Warn of points that were stored again with other coordinates."""
        if self._restored:
            names, lines, moves = zip(*self._restored, strict=True)
            apart = self.units.small_text(max(moves))
            self.warn(lines[0], "stored-twice", points=dict.fromkeys(names), apart=apart)
