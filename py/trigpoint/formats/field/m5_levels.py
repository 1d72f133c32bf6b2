"""The records of a DiNi level, in either of its layouts, as runs."""

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.m5_records import CANCELLED, Record
from trigpoint.formats.field.records import Reading, Run, Sight, known
from trigpoint.model.builder import NAN

STAFF_TAGS = {
    "rb": Sight.BACK,
    "rf": Sight.FORE,
    "rz": Sight.SIDE,
    "lr": Sight.BACK,
    "lv": Sight.FORE,
    "lz": Sight.SIDE,
}


class Level:
    def __init__(self, book: FieldBook) -> None:
        self.book = book
        self.inverted = False
        self._cancelled = False
        self._latest: dict[str, Run] = {}
        """By the number of its line."""

    def passes_over(self, record: Record, line: int) -> bool:
        """Whether the record was cancelled."""
        if cancelled := CANCELLED in record.information:
            self.book.skip(line, "skipped-cancelled")
        self._cancelled = cancelled or (self._cancelled and record.is_text)
        return cancelled

    def read_text(self, record: Record) -> None:
        message = " ".join(record.information.lower().split())
        if message.startswith("start-line"):
            self.book.runs.append(Run())
        elif message.startswith(("inverted rod", "normal rod")):
            self.inverted = message.startswith("inverted")
        elif message.startswith("station repeated") and self.book.runs and not self._cancelled:
            readings = self.book.runs[-1].readings
            if any(known(reading.height) for reading in readings) or len(readings) <= 4:
                while readings and not known(readings[-1].height):
                    self.book.skip(readings.pop().line, "skipped-repeated-set-up")

    def read_point(self, record: Record, line: int) -> None:
        runs, (point, code) = self.book.runs, record.level_point()
        if tag := next(filter(record.has, STAFF_TAGS), None):
            value, sight = record.length(tag), STAFF_TAGS[tag]
            height = record.length("z") if sight != Sight.BACK else NAN
            value = -abs(value) if self.inverted else value
            reading = Reading(sight, point, value, record.length("hd", "e"), line, height, code)
            self._run(record.line_number(), sight).readings.append(reading)
        elif record.has("r", "l"):
            self._lone_reading(record, line)
        elif record.has("sh", "db", "df", "sr", "sv") or record.kind == "KD2":
            if runs and runs[-1].readings:
                self._end(runs[-1], record, line)
        elif record.has("z") and not record.has("dz"):
            self._height(point, record.length("z"))

    def _run(self, number: str, sight: Sight) -> Run:
        """A line may be taken up again after others, or after its end, and goes on from the height that it had."""
        runs, left = self.book.runs, self._latest.get(number)
        if not runs:
            runs.append(Run())
        elif sight == Sight.BACK and runs[-1].readings and left and (left is not runs[-1] or known(left.closing)):
            heights = (each.height for each in reversed(left.readings) if each.sight != Sight.SIDE)
            runs.append(Run(next(filter(known, heights), NAN), name=number))
        if number:
            self._latest[number] = runs[-1]
        return runs[-1]

    def _end(self, run: Run, record: Record, line: int) -> None:
        """Beside the closing difference stands the height that was keyed in, and beside the lengths that measured."""
        if record.has("dz") and record.has("z"):
            run.closing, run.closing_line = record.length("z"), line
        elif record.has("db", "df", "sr", "sv"):
            last = next((each for each in reversed(run.readings) if each.sight != Sight.SIDE), None)
            if last and not known(last.height):
                last.height = record.length("z")

    def _lone_reading(self, record: Record, line: int) -> None:
        """Outside a line, the backsight for intermediate sights is a lone reading that follows its point's height."""
        runs, (point, code) = self.book.runs, record.level_point()
        if runs and known(runs[-1].height) and not runs[-1].readings:
            value, distance = record.length("r", "l"), record.length("hd", "e")
            runs[-1].readings.append(Reading(Sight.BACK, point, value, distance, line, description=code))
        else:
            self.book.skip(line, "staff-reading-alone")

    def _height(self, point: str, height: float) -> None:
        """A height alone ends a set-up, or else starts a line, in whatever language that was announced."""
        runs = self.book.runs
        readings = runs[-1].readings if runs else []
        line_readings = [reading for reading in readings[-40:] if reading.sight != Sight.SIDE]
        fore = next((reading for reading in reversed(line_readings) if reading.sight == Sight.FORE), None)
        if fore and fore.point == point and not known(line_readings[-1].height):
            line_readings[-1].height = height
        elif runs and not readings:
            runs[-1].height = height
        elif not (fore and fore.point == point and line_readings[-1].height == height and not known(runs[-1].closing)):
            runs.append(Run(height))
