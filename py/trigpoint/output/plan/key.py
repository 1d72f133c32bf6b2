"""The north arrow, the scale bars and the key under the plan."""

from collections.abc import Iterator

from trigpoint.model.units import Units
from trigpoint.output.notation import percent, round_down
from trigpoint.output.plan.labels import LETTER
from trigpoint.output.plan.layers import LINE_STYLES, line_styles, symbol, symbol_names
from trigpoint.output.plan.sheet import ACCENT, CAUTION, INK, MUTED, SIGHT, SUSPECT, WIDTH, Sheet
from trigpoint.output.svg import Markup, element, placed, polyline

KEY_HEIGHT = 84
LONGEST_BAR = 130
EDGE = 16
SYMBOL_WORDS = {
    "control": "control",
    "datum": "datum point",
    "new": "new point",
    "side shot": "side shot",
    "loose": "not adjusted",
}


def key(sheet: Sheet, units: Units) -> Markup:
    """Only what the plan shows is listed."""
    scene = sheet.scene
    rule = element("path", d=polyline([(0, 0), (WIDTH, 0)]), stroke=SIGHT, stroke_width=0.5)
    if scene.schematic:
        ground, north = element("text", "Diagram, not to scale", x=EDGE, y=24), None
    else:
        ground = _bar(EDGE, sheet.scale, units.lengths, units.metres, "on the ground", INK)
        arrow = element("path", d="M0 -14L5 6L0 2L-5 6Z"), element("text", "N", y=20, text_anchor="middle")
        north = element("g", arrow, fill=INK, transform=placed(WIDTH - 20, 24 - sheet.height))
    drawn = [word for word, marks in (("ellipses", scene.ellipses), ("height bars", scene.bars)) if len(marks.point)]
    what = f"for {percent(scene.confidence)} {' and '.join(drawn)}"
    unit = units.small_length if LONGEST_BAR / sheet.error_scale < 1 else (units.lengths, units.metres)
    errors = _bar(WIDTH / 2 - 30, sheet.error_scale, *unit, what, ACCENT) if drawn else None
    entries = []
    x, y = float(EDGE), 50
    for sample, words in _entries(sheet):
        width = 40 + 0.85 * LETTER * len(words)
        if x + width > WIDTH:
            x, y = EDGE, y + 20
        entries.append(element("g", sample, element("text", words, x=14, y=4), transform=placed(x + 9, y)))
        x += width
    return element(
        "g", rule, north, ground, errors, entries, class_="key", fill=MUTED, transform=placed(0, sheet.height)
    )


def _bar(x: float, scale: float, unit: str, size: float, what: str, colour: str) -> Markup:
    length = round_down(LONGEST_BAR / scale / size)
    end = length * size * scale
    path = element("path", d=polyline([(0, -4), (0, 0), (end, 0), (end, -4)]), fill="none", stroke=colour)
    return element("g", path, element("text", f"{length:.10g} {unit} {what}", x=end + 7, y=1), transform=placed(x, 23))


def _entries(sheet: Sheet) -> Iterator[tuple[Markup, str]]:
    scene = sheet.scene
    used = {*symbol_names(sheet), *(["loose"] if len(sheet.alternatives) else [])}
    yield from ((symbol(name, 0, 0, 4), words) for name, words in SYMBOL_WORDS.items() if name in used)
    for name in line_styles(sheet):
        if name != "side shot":
            yield element("path", d="M-9 0H9", **LINE_STYLES[name]), name
    if scene.points.suspect.any():
        yield element("circle", r=6, fill="none", stroke=SUSPECT, stroke_width=2), "suspect control"
    if sheet.thinned:
        yield element("ellipse", rx=9, ry=5, fill="none", stroke=ACCENT), "only the largest error in each area"
    relative = scene.relative
    for rows, colour, words in (
        (relative.asked & ~relative.failed, ACCENT, "relative ellipse"),
        (relative.failed, SUSPECT, "relative ellipse beyond tolerance"),
    ):
        if rows.any():
            yield element("ellipse", rx=9, ry=5, fill="none", stroke=colour, stroke_dasharray="4 2"), words
    if len(scene.motions.point):
        yield element("path", d="M-9 0H9M-5 -3L-9 0L-5 3M5 -3L9 0L5 3", fill="none", stroke=CAUTION), "can still move"
