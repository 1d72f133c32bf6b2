"""The job text as the page's forms show it, and what filling them in does to it. The text may hold faults."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from trigpoint.bridge import _baselines, _layouts
from trigpoint.bridge._layouts import SHOT, Form, Layout, Setting
from trigpoint.bridge._sheets import Sheets, sheets_of
from trigpoint.bridge._shots import Shot, shots_of
from trigpoint.bridge.session import job_of
from trigpoint.formats.assumed import marked_sigmas
from trigpoint.formats.jobtext import edit
from trigpoint.formats.jobtext.accuracy import format_accuracy
from trigpoint.formats.jobtext.remedies import without_findings
from trigpoint.formats.jobtext.rows import NAMES, Row, line_of, row_of
from trigpoint.formats.jobtext.settings import units_of
from trigpoint.formats.jobtext.words import split
from trigpoint.model.faults import JobError, finding
from trigpoint.model.kinds import FAMILIES, SIGHT_KINDS

PAGE = 30
"""Rows of one form at a time."""
REWORDED = ("sigma", "role")
"""Cells that may read back in other words."""


@dataclass(frozen=True)
class Sheet:
    page: int
    pages: int
    rows: Sequence[Row]


@dataclass(frozen=True)
class Reading:
    settings: dict[str, str]
    weights: list[Setting]
    title_block: list[Setting]
    layouts: dict[Form, Layout]
    sheets: dict[Form, Sheet]
    shots: dict[str, list[int]] | None
    """The lines of each shot on show, by its first; None if the set-up cannot be shown as shots."""
    grid: str
    geoid: str
    """The names of the map grid, and of the geoid's file, if it has them."""


def read(text: str, pages: Mapping[str, int], line: int = 0) -> Reading:
    """One page of each form: that which holds `line`, or else that asked for. Page -1 is the last."""
    sheets, units = sheets_of(text), units_of(text)
    setups = sheets.setups
    holding = (at for at, setup in enumerate(setups) if any(row.line == line for row in setup))
    chosen = next(holding, _within(pages.get("setups", 0), len(setups)))
    setup = setups[chosen] if setups else []
    shots = shots_of(setup[1:])
    lines = {shot.row.line: [row.line for row in shot.readings.values()] for shot in shots or []}
    forms: dict[Form, list[Row]] = {**sheets.forms, "sights": setup[1:]}
    shown = {name: _page(rows, pages.get(name, 0), line) for name, rows in forms.items()}
    shown["setups"] = Sheet(chosen, len(setups), setup[:1])
    first = next((first for first, each in lines.items() if line in each), 0)
    shown["shots"] = _page([shot.row for shot in shots or []], pages.get("shots", 0), first)
    spans = None if shots is None else {str(row.line): lines[row.line] for row in shown["shots"].rows}
    on_grid = "crs" in sheets.settings or bool(forms["baselines"] or forms["geographic"])
    layouts = _layouts.layouts(units, on_grid=on_grid)
    weights, title_block = _layouts.weights(units), _layouts.title_block()
    return Reading(sheets.settings, weights, title_block, layouts, shown, spans, *_grid_names(text, sheets))


def _grid_names(text: str, sheets: Sheets) -> tuple[str, str]:
    if not {"crs", "geoid"} & sheets.settings.keys():
        return "", ""
    words = split(sheets.settings["geoid"])[0] if sheets.settings.get("geoid", "").startswith("grid ") else ["", ""]
    try:
        crs = job_of(text).settings.reductions.crs
    except JobError:
        crs = None
    return crs.name if crs else "", str(words[1])


def _within(page: int, pages: int) -> int:
    return max(0, pages - 1 if page < 0 else min(page, pages - 1))


def _page(rows: Sequence[Row], page: int, line: int) -> Sheet:
    pages = -(-len(rows) // PAGE)
    page = next((at // PAGE for at, row in enumerate(rows) if row.line == line), _within(page, pages))
    return Sheet(page, pages, rows[page * PAGE : (page + 1) * PAGE])


def add(text: str, form: Form, keyword: str, cells: dict[str, str], line: int = 0) -> str:
    """Add a row after the others of its form. A sight goes to the set-up whose `station` is on `line`."""
    sheets = sheets_of(text)
    if form in ("shots", "sights"):
        setup = next(setup for setup in sheets.setups if setup[0].line == line)
        sights = _readings(cells) if form == "shots" else [_statement(keyword, cells)]
        return edit.insert_lines(text, [f"  {sight}" for sight in sights], sheets.end_of(setup[-1]))
    new = _statements(keyword, cells)
    if rows := sheets.forms.get(form):
        return edit.insert_lines(text, new, sheets.end_of(rows[-1]))
    if form in ("points", "geographic") and sheets.first_observation:
        return edit.insert_lines(text, [*new, ""], _above_comments(text, sheets))
    return edit.insert_lines(text, new if text.endswith("\n\n") or not text else ["", *new])


def _above_comments(text: str, sheets: Sheets) -> int:
    lines, at = text.split("\n"), sheets.first_observation - 1
    while at and lines[at - 1].lstrip().startswith("#"):
        at -= 1
    return at


def change(text: str, line: int, cells: dict[str, str]) -> str:
    """Change some cells of the row on a line."""
    row = row_of(text.split("\n")[line - 1])
    if row is None:
        raise JobError(finding("form-row-gone", "", line))
    if row.keyword == "baseline" and not row.fault:
        return _change_baseline(text, row, line, cells)
    return edit.replace_line(text, line, _statement(row.keyword, row.cells | cells, row))


def _change_baseline(text: str, written: Row, line: int, cells: dict[str, str]) -> str:
    row, (first, last) = _baseline(text, line)
    new = _statements(written.keyword, row.cells | cells, written)
    if not cells.keys() & _baselines.CELLS:
        return edit.replace_line(text, line, new[len(new) > 1])
    if first != last and "covariance" not in row.cells:
        raise JobError(finding("form-covariance-shared"))
    return edit.remove_lines(edit.insert_lines(text, new, last), range(first, last + 1))


def _baseline(text: str, line: int) -> tuple[Row, tuple[int, int]]:
    """With any covariance that the form shows, and the lines of its block."""
    sheets = sheets_of(text)
    return next(row for row in sheets.forms["baselines"] if row.line == line), sheets.block_of(line)


def remove(text: str, line: int) -> str:
    """Remove a row; a set-up takes its sights with it, and a baseline its covariance."""
    if any(row.line == line and "covariance" in row.cells for row in sheets_of(text).forms["baselines"]):
        first, last = sheets_of(text).block_of(line)
        return edit.remove_lines(text, range(first, last + 1))
    return edit.remove_lines(text, [line])


def change_shot(text: str, line: int, cells: dict[str, str]) -> str:
    """Change one cell of the shot that begins on a line. A reading that is emptied goes, and a new one is added."""
    shot, ((key, value),) = _shot(text, line), cells.items()
    if key in SHOT and key not in shot.readings:
        *_, last = shot.readings.values()
        kept = {"to": shot.row.cells["to"]}
        kept |= {"ht": shot.row.cells.get("ht", "")} if SIGHT_KINDS[key].about.raised else {}
        new = [f"  {'off ' * last.off}{_statement(key, kept | {'value': value})}"] if value.strip() else []
        return edit.insert_lines(text, new, sheets_of(text).end_of(last))
    if key in SHOT:
        at = shot.readings[key].line
        return change(text, at, {"value": value}) if value.strip() else remove(text, at)
    if key == "ht" and not shot.raised:
        raise JobError(finding("form-height-idle"))
    for row in shot.raised if key == "ht" else shot.readings.values():
        text = change(text, row.line, cells)
    return text


def remove_shot(text: str, line: int) -> str:
    return edit.remove_lines(text, [row.line for row in _shot(text, line).readings.values()])


def sigmas(text: str) -> dict[str, str]:
    """The default standard deviations, as settings that mean the same in a job of any units."""
    job = job_of(text)
    if not (stated := job.groups[0].sigmas):
        raise JobError(finding("profile-empty"))
    return {f"sigma {family}": format_accuracy(each, family, job.settings.units) for family, each in stated.items()}


def instrument(text: str, name: str, sigmas: dict[str, str]) -> str:
    """Give the job an instrument's default standard deviations, and its name for the title block."""
    # What an import assumed is now stated, even where the instrument happens to have the very same values.
    with suppress(JobError):
        marks = {
            each: {f"sigma {family}" for family, _ in marked_sigmas(each) if family in FAMILIES}
            for each in job_of(text).findings
        }
        text = without_findings(text, [each for each, keys in marks.items() if keys and keys <= sigmas.keys()])
    # A sigma that the job states would outweigh the one that is meant to stand in for it.
    followers = {f"sigma {family}": f"sigma {kind.follows[0]}" for family, kind in FAMILIES.items() if kind.follows}
    for key in sheets_of(text).settings.keys() - sigmas.keys():
        if followers.get(key, key.rpartition(" ")[0]) in sigmas:
            text = edit.set_setting(text, key, None)
    for key, value in sigmas.items():
        text = edit.set_setting(text, key, value)
    return edit.set_setting(text, "about instrument", name)


def _shot(text: str, line: int) -> Shot:
    setup = next((each for each in reversed(sheets_of(text).setups) if each[0].line < line), [])
    for shot in shots_of(setup[1:]) or []:
        if line in (row.line for row in shot.readings.values()):
            return shot
    raise JobError(finding("form-row-gone", "", line))


def _readings(cells: dict[str, str]) -> list[str]:
    """The statements of a new shot."""
    read = [keyword for keyword in SHOT if cells.get(keyword, "").strip()]
    raised = [keyword for keyword in read if SIGHT_KINDS[keyword].about.raised]
    height = {"ht": cells.get("ht", "")}
    if not read:
        raise JobError(finding("form-shot-empty"))
    if height["ht"].strip() and not raised:
        raise JobError(finding("form-height-idle"))
    return [
        _statement(keyword, {"to": cells["to"], "value": cells[keyword]} | (height if keyword in raised else {}))
        for keyword in read
    ]


def setting(text: str, key: str, value: str | None) -> str:
    """State a setting, or return to its default with None."""
    return edit.set_setting(text, key, value)


def _statements(keyword: str, cells: dict[str, str], old: Row | None = None) -> list[str]:
    own = {key: text for key, text in cells.items() if key not in _baselines.CELLS}
    return _baselines.block_lines(_statement(keyword, own, old), cells)


def _statement(keyword: str, cells: dict[str, str], old: Row | None = None) -> str:
    """The line for these cells, if it reads back as they are: "1 000" must not spill into the next column."""
    if any(not cells.get(key, "?").strip() for key in NAMES):
        raise JobError(finding("form-name-missing"))
    statement = line_of(keyword, cells, off=bool(old and old.off), comment=old.comment if old else "")
    row = row_of(statement)
    if row and "text" not in cells:
        for key, text in cells.items():
            if not row.fault and key not in REWORDED and row.cells.get(key, "").split() not in (text.split(), ["?"]):
                raise JobError(finding("form-cell-split", "", 0, text))
        if row.fault:
            raise JobError(finding("form-row-unreadable", "", 0, statement, reason=row.fault))
    return statement
