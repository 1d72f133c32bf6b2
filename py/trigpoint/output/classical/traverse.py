"""The traverse sheet."""

import math
from collections.abc import Sequence

import numpy as np

from trigpoint.methods.traverse.adjustment import Conditions, Rigorous, scale_sigma
from trigpoint.methods.traverse.sheet import METHODS, Check, Sheet, unit_length_error
from trigpoint.methods.traverse.traverse import chord_variance
from trigpoint.model.arrays import Floats
from trigpoint.model.faults import counted, listed
from trigpoint.model.units import Units
from trigpoint.output.classical.cells import NOTHING, proportion, small, small_angle, warning_paragraphs
from trigpoint.output.classical.traverse_picture import traverse_picture
from trigpoint.output.document import Block, Facts, Paragraph, Picture, Section, Table
from trigpoint.output.notation import Notation
from trigpoint.output.svg import WIDTH
from trigpoint.output.written import on_axes

CHECK_NAMES = {"angular": "angular misclosure", "linear": "linear misclosure", "ratio": "relative precision"}


def traverse_title(sheet: Sheet) -> str:
    names = sheet.traverse.names
    return " – ".join(names if len(names) <= 5 else [*names[:2], "…", *names[-2:]])


def traverse_sections(sheets: Sequence[Sheet], units: Units, method: str = "forstner") -> list[Section]:
    """Every sheet in turn, and what they say together."""
    return [section for sheet in sheets for section in sheet_sections(sheet, units, method)] + side_sections(
        sheets, units
    )


def sheet_sections(sheet: Sheet, units: Units, method: str, width: float = WIDTH) -> list[Section]:
    chosen = sheet.nearest_method(method)
    picture = traverse_picture(sheet, sheet.methods[chosen] if chosen else None, units, width)
    summary: list[Block] = [
        Paragraph(_verdict(sheet), warning=sheet.passed is False),
        *warning_paragraphs(sheet.remarks),
        Picture(picture, f"{METHODS[chosen]}: corrections to the provisional stations." if chosen else ""),
        Facts(_misclosures(sheet, units)),
    ]
    if sheet.checks:
        rows = [_check_row(sheet, check, units) for check in sheet.checks]
        failed = [at for at, check in enumerate(sheet.checks) if not check.passed]
        summary.append(Table(("Tolerance", "Found", "Allowed", "Verdict"), rows, marked=failed))
    sections = [Section(f"Traverse {traverse_title(sheet)}", summary), _provisional(sheet, units)]
    if sheet.conditions and chosen:
        rigorous = "forstner" if sheet.forstner and chosen != "eggert" else "eggert"
        sections.append(_conditions(sheet, sheet.conditions, getattr(sheet, rigorous), METHODS[rigorous], units))
        sections.append(_coordinates(sheet, chosen, units))
    return sections


def side_sections(sheets: Sequence[Sheet], units: Units) -> list[Section]:
    unit_error = unit_length_error(sheets)
    if unit_error is None:
        return []
    count = counted(sum(sheet.conditions is not None for sheet in sheets), "traverse")
    text = (
        f"From {count}, μ = fs/√[s] gives σ = μ√s = {units.small_text(unit_error * math.sqrt(1000))} for a side of "
        "one kilometre. The misclosures also hold the errors of the angles, the scale and the control."
    )
    return [Section("Accuracy of the sides", [Paragraph(text)])]


def _verdict(sheet: Sheet) -> str:
    traverse = sheet.traverse
    if sheet.passed is None:
        opening = ""
    elif sheet.passed:
        opening = "Within tolerance. "
    else:
        opening = f"Out of tolerance: {listed([CHECK_NAMES[it.kind] for it in sheet.checks if not it.passed])}. "
    ends = [(traverse.names[0], traverse.opening), (traverse.names[-1], traverse.closing)][
        : 1 if traverse.is_loop else 2
    ]
    oriented = [f"at {name} on {listed(it.sights, 3)}" for name, it in ends if it and it.sights]
    return (
        f"{opening}{counted(len(traverse.sides), 'side')}{', oriented ' if oriented else ''}{' and '.join(oriented)}."
    )


def _misclosures(sheet: Sheet, units: Units) -> list[tuple[str, str]]:
    traverse, provisional, conditions = sheet.traverse, sheet.run, sheet.conditions

    def length(value: float, sign: str = "+") -> str:
        return f"{value / units.metres:{sign}z.4f} {units.lengths}"

    facts = [("Length [s]", length(traverse.length, ""))]
    if not traverse.is_loop:
        sigma = units.small_text(math.sqrt(chord_variance(traverse)))
        facts.append(
            ("Chord, as an auxiliary traverse", f"{length(float(np.hypot(*provisional.chord)), '')} ± {sigma}")
        )
    if provisional.angular_misclosure is not None:
        angular = small_angle(units, units.sense * provisional.angular_misclosure) + units.small_angle[0]
        facts.append(("Angular misclosure", f"{angular} in {counted(traverse.angle_count, 'angle')}"))
    if conditions and provisional.misclosure is not None and sheet.linear_misclosure is not None:
        facts += [
            ("Misclosures fx, fy", ", ".join(map(length, on_axes(units, provisional.misclosure)))),
            ("Along and across, fl, fq", f"{length(conditions.longitudinal)}, {length(conditions.transverse)}"),
            ("Linear misclosure fs", length(sheet.linear_misclosure, "")),
            ("Relative precision", proportion(sheet.linear_misclosure / traverse.length)),
        ]
    if conditions and sheet.forstner:
        sigma_ppm = scale_sigma(traverse, conditions) * 1e6
        facts.append(("Scale error dm", f"{sheet.forstner.scale * 1e6:+z.2f} ppm ± {sigma_ppm:.1f} ppm"))
    return facts


def _check_row(sheet: Sheet, check: Check, units: Units) -> list[str]:
    sizes = check.misclosure, check.allowed
    if check.kind == "ratio":
        cells = [proportion(size / sheet.traverse.length) for size in sizes]
    else:
        cells = [units.small_text(size, angular=check.kind == "angular") for size in sizes]
    return [CHECK_NAMES[check.kind].capitalize(), *cells, "passed" if check.passed else "FAILED"]


def _by_station(*columns: Sequence[str]) -> list[list[str]]:
    """Columns for stations and for sides together: a side stands in the row of the station that it leaves."""
    return [[column[at] if at < len(column) else "" for column in columns] for at in range(len(columns[0]))]


def _lengths(units: Units, north_east: Floats) -> list[list[str]]:
    return [Notation(units).lengths(column) for column in on_axes(units, north_east).T]


def _provisional(sheet: Sheet, units: Units) -> Section:
    traverse, provisional = sheet.traverse, sheet.run
    angles = Notation(units).angles(units.sense * traverse.angles)
    for at, reference in ((0, traverse.opening), (-1, traverse.closing)):
        if not traverse.angle_variances[at] and not (reference and reference.sights):
            angles[at] = NOTHING
    columns = {
        "Station": traverse.names,
        "Angle β": angles,
        f"Spread ({units.small_angle[0]})": [small_angle(units, units.sense * it) for it in provisional.spread],
        "Bearing": Notation(units).angles(provisional.bearings),
        "Measured": Notation(units).lengths(traverse.measured),
        "Side s": Notation(units).lengths(traverse.sides),
    }
    if provisional.angular_misclosure is None:
        del columns[f"Spread ({units.small_angle[0]})"]
    if (traverse.sides == traverse.measured).all():
        del columns["Measured"]
    cells = _by_station(
        *columns.values(), *_lengths(units, provisional.differences), *_lengths(units, provisional.stations)
    )
    note = (
        "Misclosures are known minus computed. The angular one is spread by the angles' variances, so equally where "
        "those are equal. A side is in the row of the station it leaves, and is reduced as the job's settings say. "
        "Other sights from these stations count only in the network adjustment."
    )
    return Section(
        "Provisional coordinates", [Table([*columns, "Δx", "Δy", "x", "y"], cells), Paragraph(note, note=True)]
    )


def _conditions(sheet: Sheet, conditions: Conditions, rigorous: Rigorous, author: str, units: Units) -> Section:
    fine, angular, square = units.small_length[0], units.small_angle[0], units.metres**2
    sums = (conditions.aa, conditions.ab, conditions.bb)
    correlates = rigorous.correlates[: 1 if rigorous is sheet.forstner else 2]
    facts = [
        ("Bearing of the l axis, φ", units.angle_text(conditions.bearing)),
        ("Origin of l and q", ", ".join(units.length_text(it, 2) for it in on_axes(units, conditions.centre))),
        ("[aa], [ab], [bb]", f"{', '.join(f'{it / square:z.6g}' for it in sums)} {units.lengths}²"),
        (
            "Correlate k" if len(correlates) == 1 else "Correlates, across and along",
            f"{', '.join(f'{it * units.metres:+z.6g}' for it in correlates)} per {units.lengths}",
        ),
    ]
    rows = _by_station(
        sheet.traverse.names,
        *([units.length_text(value, 1) for value in column] for column in conditions.offsets.T),
        [small_angle(units, units.sense * angle) for angle in rigorous.angles],
        [small(units, side, signed=True) for side in rigorous.sides],
        [f"{stretch * 1e6:+z.2f}" for stretch in rigorous.stretches],
        [small_angle(units, swing) for swing in rigorous.swings],
        *([small(units, value, signed=True) for value in column] for column in on_axes(units, rigorous.corrections).T),
    )
    columns = ["Station", "l", "q", f"v ({angular})", f"λ ({fine})", "h (ppm)", f"g ({angular})"]
    table = Table([*columns, f"dΔx ({fine})", f"dΔy ({fine})"], rows)
    checks = Table(("Check", "Computed", "Should be"), _paper_checks(sheet, rigorous, units))
    return Section(f"Condition equations: {author}", [Facts(facts), table, checks])


def _paper_checks(sheet: Sheet, rigorous: Rigorous, units: Units) -> list[list[str]]:
    traverse, provisional = sheet.traverse, sheet.run
    misclosure = on_axes(units, np.asarray(provisional.misclosure))
    totals, chord = on_axes(units, rigorous.corrections.sum(axis=0)), on_axes(units, provisional.chord)
    rows = [
        [f"[dΔ{axis}] = f{axis}", units.small_text(total), units.small_text(wanted)]
        for axis, total, wanted in zip("xy", totals, misclosure, strict=True)
    ]
    if traverse.opening and traverse.closing:
        rows.append(["[v] = 0", *(units.small_text(it, angular=True) for it in (rigorous.angles.sum(), 0.0))])
    if rigorous is sheet.forstner:
        # The paper's (17): what h and g leave of each misclosure is the scale error's share.
        left = misclosure - (totals - rigorous.scale * chord)
        rows += [
            [f"dm from {axis}", f"{rest / span * 1e6:+z.2f} ppm", f"{rigorous.scale * 1e6:+z.2f} ppm"]
            for axis, rest, span in zip("xy", left, chord, strict=True)
            if abs(span) > 1e-6 * traverse.length
        ]
    return rows


def _coordinates(sheet: Sheet, chosen: str, units: Units) -> Section:
    names, base = sheet.traverse.names, sheet.methods[chosen].stations
    others = {METHODS[key].removesuffix(" rule"): it.stations for key, it in sheet.methods.items() if key != chosen}
    every = {METHODS[chosen].removesuffix(" rule"): base, **others}
    coordinates = Table(
        ["Station", *(f"{name} {axis}" for name in every for axis in "xy")],
        _by_station(names, *(column for stations in every.values() for column in _lengths(units, stations))),
    )
    gaps = [on_axes(units, stations - base) for stations in others.values()]
    cells = [[small(units, it, signed=True) for it in column] for gap in gaps for column in gap.T]
    differences = Table(
        ["Station", *(f"{name} d{axis}" for name in others for axis in "xy")],
        _by_station(names, *cells)[1:-1],
        caption=f"Each method minus {next(iter(every))}, in {units.small_length[0]}",
    )
    return Section("Final coordinates by each method", [coordinates, differences])
