"""What is to be drawn of a figure."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from trigpoint.methods.figure.constructions import Construction, Dot, Step
from trigpoint.methods.figure.figure import RIGOROUS, ErrorFigure, Stage
from trigpoint.model.arrays import Floats
from trigpoint.output.drawing.frame import Frame
from trigpoint.output.figure.framing import essentials, steady
from trigpoint.output.figure.hues import Hues


@dataclass(frozen=True, eq=False)
class Showing:
    """A figure, and the viewer's choices about it."""

    figure: ErrorFigure
    stage_name: str = RIGOROUS
    bands: bool = True
    contours: bool = False
    exercise: bool = False
    hidden: bool = False
    """Until an exercise is handed in: leave out the point and all that gives it away."""
    construction: Construction | None = None
    step_number: int = 0
    zoom: float = 1.0
    unaltered: ErrorFigure | None = None
    """The same figure with nothing switched off, whose frame is kept if it serves."""

    @property
    def stage(self) -> Stage:
        return self.figure.stage(self.stage_name)

    @property
    def step(self) -> Step | None:
        return self.construction.steps[self.step_number] if self.construction else None

    @property
    def answered(self) -> bool:
        """Whether the point is on show. A construction keeps it for its last step."""
        waiting = self.construction is not None and self.step is not self.construction.steps[-1]
        return self.figure.ellipse is not None and not self.hidden and not waiting

    @property
    def trial(self) -> Floats:
        """The place from which the weighted vectors are laid."""
        return self.stage.point if self.step is None or self.step.trial is None else self.step.trial

    @cached_property
    def hues(self) -> Hues:
        return Hues(self.figure)

    def frame(self, width: float, height: float) -> Frame:
        wanted: list[Floats] = []
        for step in self.construction.steps if self.construction else ():
            for shape in step.shapes:
                wanted += [shape.place] if isinstance(shape, Dot) else shape.places[:20]
        places = essentials(self.figure, wanted)
        margin = 0.09 * min(width, height)
        frame = Frame.around(places, width, height, margin)
        if self.unaltered:
            shift = self.unaltered.origin - self.figure.origin
            frame = steady(
                Frame.around(np.array(essentials(self.unaltered)) + shift, width, height, margin), frame, places
            )
        if self.exercise:
            # The middle of a frame drawn round the ellipse would be the answer, so it is pushed some odd way.
            turn = 1e5 * self.figure.rigorous.point.sum()
            push = 1.3 * margin / frame.scale * np.array([np.cos(turn), np.sin(turn)])
            return replace(frame, centre=frame.centre + push, scale=frame.scale * 0.85 * self.zoom)
        point = self.figure.rigorous.point
        return replace(
            frame, centre=point + (frame.centre - point) / max(1.0, self.zoom), scale=frame.scale * self.zoom
        )
