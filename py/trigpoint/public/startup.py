"""A quicker start for the command line and the page, which have the process to themselves."""

import gc
import os
from importlib import import_module

UNUSED = {"char", "core", "ctypeslib", "f2py", "fft", "ma", "polynomial", "random", "rec", "strings", "testing"}
"""Parts of NumPy that SciPy copies into a namespace and never uses for us: half of its import time."""


def load_libraries() -> None:
    """Import NumPy and SciPy."""
    # The solver's fronts are small, and waking threads for each costs more than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing and reading make many objects and no cycles, so the collector need seldom look.
    gc.set_threshold(100_000, 20, 20)
    numpy = vars(import_module("numpy"))
    whole = {name: numpy[name] for name in ("__all__", "__dir__")}
    names = [name for name in whole["__dir__"]() if name not in UNUSED]
    numpy.update(__all__=[name for name in whole["__all__"] if name not in UNUSED], __dir__=lambda: names)
    try:
        import_module("scipy.linalg")
    finally:
        numpy.update(whole)
