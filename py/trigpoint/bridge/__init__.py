"""What the page may ask of Python: the public functions of this package's modules, with JSON both ways."""

import base64
import dataclasses
import enum
import importlib
import json
import traceback
from collections.abc import Callable
from contextvars import ContextVar
from types import FunctionType
from typing import Any, cast

import numpy as np

from trigpoint.bridge._packing import Packed, packed
from trigpoint.model.faults import JobError, finding
from trigpoint.model.wording import phrase

_listener: ContextVar[Callable[[str, float], None] | None] = ContextVar("listener", default=None)


def progress(stage: str, fraction: float) -> None:
    """Tell the page how far the running call has come."""
    if listener := _listener.get():
        listener(stage, float(fraction))


def dispatch(
    name: str,
    parameters: str,
    listener: Callable[[str, float], None] | None = None,
    fetch: Callable[[Any], bytes | str] = base64.b64decode,
    send: Callable[[bytes], object] = bytes,
) -> str:
    """Call `module.function` with the keyword arguments in the JSON object `parameters`. Never raises.

    The answer is a JSON object holding `result`, or `faults` where the job is at fault, or `failure` where we are.
    Files and packed arrays are in the JSON as base64, unless `fetch` and `send` carry them beside it.
    `fetch` may give long texts too.
    """
    token = _listener.set(listener)
    try:
        function = _function(name)
        return _encode({"result": function(**_arguments(function, parameters, fetch))}, send)
    except JobError as error:
        return _encode({"faults": error.faults})
    except MemoryError:
        return _encode({"faults": [finding("browser-memory")]})
    except Exception as error:
        message = phrase("own-fault", kind=type(error).__name__, detail=error)
        return _encode({"failure": {"message": message, "detail": traceback.format_exc()}})
    finally:
        _listener.reset(token)


def _function(name: str) -> FunctionType:
    module_name, _, function_name = name.partition(".")
    module = importlib.import_module(f"{__name__}.{module_name}")
    function = getattr(module, function_name, None)
    if function_name.startswith("_") or getattr(function, "__module__", None) != module.__name__:
        raise LookupError(f"the bridge has no function {name}")
    return cast(FunctionType, function)


def _arguments(function: FunctionType, parameters: str, fetch: Callable[[Any], bytes | str]) -> dict[str, Any]:
    """Bytes are marked as such at any depth, or are bare base64 where the parameter is declared as bytes."""
    arguments: dict[str, Any] = json.loads(
        parameters, object_hook=lambda value: fetch(value["$bytes"]) if value.keys() == {"$bytes"} else value
    )
    for key, value in arguments.items():
        if isinstance(value, str) and function.__annotations__.get(key) in (bytes, "bytes"):
            arguments[key] = base64.b64decode(value)
    return arguments


def _encode(answer: object, send: Callable[[bytes], object] = bytes) -> str:
    def plain(value: object) -> object:
        return packed(value.content, send) if isinstance(value, Packed) else _plain(value)

    try:
        return json.dumps(answer, default=plain, allow_nan=False, separators=(",", ":"))
    except ValueError:  # a bare NaN or infinity: rare, so it may take the slow way
        return json.dumps(json.loads(json.dumps(answer, default=plain), parse_constant=lambda _: None))


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype.kind == "f" and not (finite := np.isfinite(value)).all():
            return np.where(finite, value, np.array(None)).tolist()
        return value.tolist()
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, enum.Enum):
        return value.value
    if isinstance(value, bytes):
        return base64.b64encode(value).decode("ascii")
    raise TypeError(f"{type(value).__name__} cannot be sent to the page")
