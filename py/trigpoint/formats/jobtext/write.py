"""A job as job text."""

from collections.abc import Iterator

import numpy as np

from trigpoint.formats.jobtext import classical, grids, recorded
from trigpoint.formats.jobtext.accuracy import format_accuracy
from trigpoint.formats.jobtext.findings import accept_line, finding_lines
from trigpoint.formats.jobtext.keywords import VERSION
from trigpoint.formats.jobtext.words import quote, quote_text
from trigpoint.formats.jobtext.write_network import NetworkWriter
from trigpoint.formats.numbers import format_lengths, format_number
from trigpoint.model.accuracy import Group
from trigpoint.model.faults import warnings_of
from trigpoint.model.geodesy.baselines import as_measured
from trigpoint.model.job import Job
from trigpoint.model.settings import Reductions, Settings
from trigpoint.model.units import Units


def write_job(job: Job) -> str:
    """Text that reads back as the same job, in the job's own units and axes."""
    return "".join(pieces_of(NetworkWriter(as_measured(job))))


def pieces_of(writer: NetworkWriter) -> tuple[str, str, str]:
    """What stands above the observations, their own lines, and what stands below."""
    job, settings, (points, observations) = writer.job, writer.job.settings, writer.parts()
    above = [
        [
            f"trigpoint {VERSION}",
            *_settings(settings),
            *grids.setting_lines(job),
            *_weights(job.groups[0], settings.units),
        ],
        [f"note {quote_text(note)}".rstrip() for note in settings.notes],
        [accept_line(*each) for each in settings.accepted],
        [line for group in job.groups[1:] for line in (f"group {quote(group.name)}", *_weights(group, settings.units))]
        + ["group"] * (len(job.groups) > 1),
        points,
    ]
    below = [
        [f"between {quote(first)} {quote(second)}" for first, second in settings.pairs],
        [" ".join(["reference", *map(quote, settings.references)])] if settings.references else [],
        classical.write(job.classical, settings.units),
        list(finding_lines(job, warnings_of(job.findings))),
        list(finding_lines(job, (each for each in job.findings if each.severity == "note"))),
        list(recorded.write(job)),
        [f"{keyword} {quote_text(text)}".rstrip() for keyword, text in settings.comparison],
        list(grids.node_lines(job)),
    ]
    return _paragraphs(above).removeprefix("\n\n"), _paragraphs([observations]), _paragraphs(below) + "\n"


def _paragraphs(parts: list[list[str]]) -> str:
    return "".join("\n\n" + "\n".join(part).strip("\n") for part in parts if part)


def _settings(settings: Settings) -> Iterator[str]:
    units = settings.units
    if settings.title:
        yield f"title   {quote_text(settings.title)}"
    for name, value in settings.about:
        yield f"about   {quote_text(f'{name} {value}'.strip())}"
    if settings.ground:
        name, *place = settings.ground
        xy = units.xyz(np.array([*place, 0.0]))[:2] / units.metres
        yield " ".join([f"ground  {quote(name)}", *format_lengths(xy[np.isfinite(xy)].tolist())])
    if settings.report:
        yield f"report  {' '.join(settings.report)}"
    yield f"angles  {units.angles}{'' if units.clockwise else ' anticlockwise'}"
    yield f"lengths {units.lengths}"
    yield f"axes    {' '.join(units.axes)}"
    if settings.epsg is not None:
        yield f"epsg    {settings.epsg}"
    if settings.confidence != Settings.confidence:
        yield f"confidence {format_number(settings.confidence * 100)}%"
    if settings.a_priori:
        yield "precision a-priori"
    if settings.tau_test:
        yield "test    tau"
    if settings.scale_unknown:
        yield "scale   unknown"
    yield from _reductions(settings.reductions, units)
    for name, tolerance in (("relative", settings.relative_tolerance), ("level", settings.level_tolerance)):
        if tolerance:
            yield f"tolerance {name} {format_accuracy(tolerance, 'distance', units)}"


def _reductions(reductions: Reductions, units: Units) -> Iterator[str]:
    if reductions.grid_scale != 1:
        yield f"scale   {format_number(reductions.grid_scale, 14)}"
    if reductions.mean_height is not None:
        yield f"elevation {format_number(reductions.mean_height / units.metres)}"
    if projection := reductions.projection:
        easting = projection.false_easting / units.metres
        yield f"projection {format_number(projection.central_scale, 14)} {format_number(easting, 14)}"
    if reductions.curvature:
        yield "curvature on"
    if reductions.refraction != Reductions.refraction:
        yield f"refraction {format_number(reductions.refraction)}"
    if reductions.radius != Reductions.radius:
        yield f"radius  {format_number(reductions.radius)}m"


def _weights(group: Group, units: Units) -> Iterator[str]:
    for family, accuracy in group.sigmas.items():
        yield f"sigma   {family} {format_accuracy(accuracy, family, units)}"
    for family, factor in group.factors.items():
        yield f"rescale {family} {format_number(factor)}"
    if group.prism:
        yield f"prism   {format_number(group.prism * 1000)}mm"
    if group.prism_unknown:
        yield "prism   unknown"
