"""DiNi files from chosen true heights, and what becomes of them."""

from tests.field.books import dini, m5_line, places_of


def line(stops, entered=None, closing=None):
    """Stops are written name=height, and an intermediate sight in brackets. `entered` replaces the first height."""
    (start, first), *rest = [(name, float(height)) for name, height in (each.split("=") for each in stops.split())]
    shift = 0.0 if entered is None else entered - first
    text, back, height = m5_line("TO", "Start-Line         BF     1") + dini(start, "Z", first + shift), start, first
    collimation = None
    for name, level in rest:
        if collimation is None:
            collimation = height + 1.51234
            text += dini(back, "Rb", collimation - height)
        if name.startswith("("):
            text += dini(name.strip("()"), "Rz", collimation - level)
        else:
            text += dini(name, "Rf", collimation - level) + dini(name, "Z", level + shift)
            back, height, collimation = name, level, None
    if closing is not None:
        values = ("Sh", height - first), ("dz", closing - height - shift), ("Z", closing)
        text += m5_line("KD1", f"{back:>8}{1:>19}", *((tag, f"{value:.5f}", "m") for tag, value in values))
    return text


def heights_of(job):
    return {name: place[2] for name, place in places_of(job).items()}


def codes(job, severity="doubt"):
    return [each.code for each in job.findings if each.severity == severity]
