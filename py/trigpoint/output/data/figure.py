"""The error figure as JSON: metres and degrees, on the job's own axes."""

import math
from typing import Any

import numpy as np

from trigpoint.methods.figure.constructions import constructions
from trigpoint.methods.figure.figure import AGREEMENT, Ellipse, Entry, ErrorFigure, Stage
from trigpoint.methods.figure.marks import Line, Mark, Position
from trigpoint.model.angles import TURN, positive
from trigpoint.model.arrays import Floats
from trigpoint.model.kinds import ANGULAR
from trigpoint.output.written import on_axes


def figure_data(figure: ErrorFigure) -> dict[str, Any]:
    """Where the observations do not fix the point, `x`, `y`, `dx`, `dy` and `ellipse` are null."""
    fixed, final = figure.ellipse is not None, figure.rigorous
    found = _place(figure, final.point)
    return {
        "point": figure.name,
        **(found if fixed else dict.fromkeys(found)),
        "start": dict(zip("xy", on_axes(figure.units, figure.origin).tolist(), strict=True)),
        "ellipse": figure.ellipse and _ellipse(figure.ellipse),
        "sigma_ratio": figure.sigma_ratio,
        "degrees_of_freedom": figure.degrees_of_freedom,
        "pvv": final.square_sum(),
        "warnings": list(figure.warnings),
        "notes": list(figure.notes),
        "stages": {stage.name: _stage(figure, stage) for stage in figure.stages if fixed},
        "lines": [_line(figure, mark) for mark in final.marks if isinstance(mark, Line)],
        "traverses": [_traverse(figure, mark) for mark in final.marks if isinstance(mark, Position)],
        "observations": [_observation(figure, entry) for entry in figure.entries],
        "constructions": {
            built.name: {
                **_place(figure, built.result),
                "reached": math.dist(built.result, final.point) < AGREEMENT,
                "steps": [step.text for step in built.steps],
            }
            for built in constructions(figure, final)
        },
    }


def _place(figure: ErrorFigure, place: Floats) -> dict[str, float]:
    values = on_axes(figure.units, np.array([figure.origin + place, place])).ravel().tolist()
    return dict(zip(("x", "y", "dx", "dy"), values, strict=True))


def _ellipse(ellipse: Ellipse) -> dict[str, float]:
    return {"major": ellipse.major, "minor": ellipse.minor, "bearing": math.degrees(ellipse.bearing)}


def _stage(figure: ErrorFigure, stage: Stage) -> dict[str, object]:
    return {**_place(figure, stage.point), "do": [figure.units.sense * math.degrees(turn) for turn in stage.turns]}


def _mark(mark: Mark) -> dict[str, object]:
    return {"label": mark.source.label, "numbers": list(mark.source.numbers), "state": mark.state.value}


def _line(figure: ErrorFigure, line: Line) -> dict[str, object]:
    return {
        **_mark(line),
        **_place(figure, line.foot(figure.rigorous.point)),
        "bearing": math.degrees(positive(math.atan2(line.along[1], line.along[0]), TURN / 2)),
        "sigma": line.sigma,
    }


def _traverse(figure: ErrorFigure, position: Position) -> dict[str, object]:
    names = figure.adjustment.job.points.names
    return {
        **_mark(position),
        **_place(figure, position.place),
        "stations": [names[station] for station in position.source.route],
        "ellipse": _ellipse(Ellipse.of_weights(position.weights)),
    }


def _observation(figure: ErrorFigure, entry: Entry) -> dict[str, object]:
    job = figure.adjustment.job
    observations, row = job.observations, entry.row
    factor = float(job.written_signs()[row]) * (math.degrees(1) if observations.kind[row] in ANGULAR else 1)
    return {
        "number": entry.number,
        "kind": job.kind_name(row),
        "from": job.points.names[observations.station[row]],
        "to": job.points.names[observations.target[row]],
        "line": int(observations.line[row]),
        "misclosure": factor * entry.misclosure,
        "residual": factor * entry.residual,
    }
