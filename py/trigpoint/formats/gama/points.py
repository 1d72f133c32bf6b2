"""Gama's <point> elements, several of which may add up to one point."""

import math
from dataclasses import dataclass, field

import numpy as np

from trigpoint.formats.gama.document import Attributes
from trigpoint.formats.jobtext.values import Values
from trigpoint.formats.numbers import Unreadable
from trigpoint.model.arrays import Flags
from trigpoint.model.builder import NAN, SAME_PLACE, JobBuilder
from trigpoint.model.job import Role

PARTS = {"xy": (0, 1), "z": (2,), "xyz": (0, 1, 2)}


@dataclass
class _Point:
    line: int
    declared: list[float] = field(default_factory=lambda: [NAN] * 3)
    observed: list[float] = field(default_factory=lambda: [NAN] * 3)
    roles: list[Role | None] = field(default_factory=lambda: [None] * 3)


class PointReader:
    """Coordinates stay on the file's axes until `declare`."""

    def __init__(self, builder: JobBuilder, values: Values) -> None:
        self.builder = builder
        self.values = values
        self.points: dict[str, _Point] = {}

    def read(self, name: str, attributes: Attributes, line: int, *, observed: bool) -> dict[int, float]:
        """Take in one element, and return the coordinates that it gives."""
        self.builder.point(name)
        point = self.points.get(name) or self.points.setdefault(name, _Point(line))
        for key in ("adj", "fix"):
            if letters := attributes.get(key, "").strip():
                if letters.lower() not in PARTS or letters[:2] in ("xY", "Xy"):
                    raise Unreadable("This must be xy, z or xyz, with capitals for datum points.", f'{key}="{letters}"')
                for axis, letter in zip(PARTS[letters.lower()], letters, strict=True):
                    point.roles[axis] = Role.FIXED if key == "fix" else Role.DATUM if letter.isupper() else Role.FREE
        given = {axis: self.values.length(attributes[key]) for axis, key in enumerate("xyz") if attributes.get(key)}
        if (0 in given) != (1 in given) or (observed and not given):
            raise Unreadable("This point needs both x and y, or z.", name)
        for axis, value in given.items():
            if not observed and abs(point.declared[axis] - value) > SAME_PLACE:
                raise Unreadable(
                    f"This point has other coordinates on line {point.line}. Remove one, or rename it.", name
                )
            (point.observed if observed else point.declared)[axis] = value
        return given

    def declare(self) -> tuple[Flags, Flags]:
        """Hand the points to the builder, and return which are fixed or adjusted in plan and in height."""
        units = self.builder.settings.units
        order, signs = units.axis_order, units.to_axes.sum(axis=1).tolist()
        active = np.zeros((2, len(self.builder.index)), dtype=bool)
        for name, point in self.points.items():
            given = [
                sign
                * (declared if math.isnan(observed) or (role == Role.FIXED and not math.isnan(declared)) else observed)
                for sign, declared, observed, role in zip(
                    signs, point.declared, point.observed, point.roles, strict=True
                )
            ]
            plan, _, height = point.roles
            if (plan == Role.FIXED and math.isnan(given[0])) or (height == Role.FIXED and math.isnan(given[2])):
                self.builder.refuse(
                    point.line, "A fixed coordinate needs its value. Give it, or change fix to adj.", name
                )
            roles = plan or Role.FREE, plan or Role.FREE, height or Role.FREE
            self.builder.declare(name, (given[order[0]], given[order[1]], given[2]), roles, point.line)
            active[:, self.builder.index[name]] = plan is not None, height is not None
        return active[0], active[1]
