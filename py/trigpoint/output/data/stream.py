"""Strict JSON, written a record a line and a piece at a time, so that a large result is never held twice."""

import json
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from numpy.typing import NDArray

from trigpoint.output.plain import column

BATCH = 5000

Record = dict[str, Any]

# ASCII, with escapes for all else, reads the same whatever encoding the reader assumes.
_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def records(columns: Mapping[str, NDArray[Any]]) -> Iterator[Record]:
    """The rows of some columns, with None for what is not finite."""
    names = list(columns)
    for first in range(0, len(columns[names[0]]), BATCH):
        batch = [column(values[first : first + BATCH]) for values in columns.values()]
        for row in zip(*batch, strict=True):
            yield dict(zip(names, row, strict=True))


def collected(data: Record) -> Record:
    """The same data with a list for each iterator."""
    return {key: list(value) if isinstance(value, Iterator) else value for key, value in data.items()}


def json_pieces(data: Record) -> Iterator[str]:
    """An object as text. A value may be an iterator, which is written as a list.

    >>> print("".join(json_pieces({"a": iter([{"b": 1}, {"b": None}]), "c": []})), end="")
    {
     "a": [
      {"b": 1},
      {"b": null}
     ],
     "c": []
    }
    """
    yield "{"
    for at, (key, value) in enumerate(data.items()):
        yield f"{',' if at else ''}\n {_encode(key)}: "
        if isinstance(value, list | Iterator):
            yield from _lines("[]", map(_encode, value))
        elif isinstance(value, dict):
            yield from _lines("{}", (f"{_encode(str(name))}: {_encode(item)}" for name, item in value.items()))
        else:
            yield _encode(value)
    yield "\n}\n"


def _lines(brackets: str, items: Iterator[str]) -> Iterator[str]:
    yield brackets[0]
    comma = ""
    while batch := list(islice(items, BATCH)):
        yield comma + "\n  " + ",\n  ".join(batch)
        comma = ","
    yield ("\n " if comma else "") + brackets[1]
