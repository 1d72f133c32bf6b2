"""Arrays and dataclasses as the plain values that strict JSON can hold."""

import math
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


def column(values: NDArray[Any]) -> list[Any]:
    """An array as a list, with None for what is not finite.

    >>> column(np.array([1.0, np.nan]))
    [1.0, None]
    """
    if values.dtype.kind == "f" and not np.isfinite(values).all():
        values = np.where(np.isfinite(values), values, np.array(None))
    return list(values.tolist())


def plain(value: object) -> Any:
    """Any nesting of dataclasses, mappings, sequences and arrays, as dicts and lists."""
    if isinstance(value, np.ndarray):
        return column(value)
    if isinstance(value, np.generic):
        return plain(value.item())
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return [item if isinstance(item, str) else plain(item) for item in value]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    return value
