"""A quicker start for the command line and the page, which have the process to themselves.

Whatever is put off here is imported when it is first used, unless `tooling/runtime.py` has cut it from the page.
"""

import gc
import os
import sys
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import Any

UNUSED = {"char", "core", "ctypeslib", "f2py", "fft", "ma", "polynomial", "random", "rec", "strings", "testing"}
"""Parts of NumPy that SciPy copies into a namespace and never uses for us: half of its import time."""
DEFERRED = {
    "pydoc",
    *(f"scipy.{home}.array_api_compat.numpy.fft" for home in ("_lib", "_external")),
    *(
        f"scipy.sparse.csgraph.{part}"
        for part in ("_laplacian", "_flow", "_matching", "_reordering", "_min_spanning_tree")
    ),
}
"""Modules from which SciPy takes only functions, which few jobs call."""
IN_THE_BROWSER = {"scipy._lib._array_api", "scipy._lib._docscrape"}
"""The same is known of these only in the version that the page ships."""


def load_libraries() -> None:
    """Import NumPy, and of SciPy the sparse matrices, the graphs, BLAS and LAPACK."""
    # The solver's fronts are small, and waking threads for each costs more than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing and reading make many objects and no cycles, so the collector need seldom look.
    gc.set_threshold(100_000, 20, 20)
    numpy = vars(import_module("numpy"))
    numpy.setdefault("ma", _NoMasks("numpy.ma"))
    whole = {name: numpy[name] for name in ("__all__", "__dir__")}
    names = [name for name in whole["__dir__"]() if name not in UNUSED]
    numpy.update(__all__=[name for name in whole["__all__"] if name not in UNUSED], __dir__=lambda: names)
    deferred = (DEFERRED | (IN_THE_BROWSER if sys.platform == "emscripten" else set())) - sys.modules.keys()
    sys.modules.update({name: _Deferred(name) for name in deferred})
    try:
        _enter_without_running("scipy.linalg")
        import_module("scipy.linalg.lapack")
        import_module("scipy.sparse.csgraph")
    finally:
        numpy.update(whole)
        for name in deferred:
            _withdraw(name)


class _Deferred(ModuleType):
    """Stands in for a module while others take its functions. Each imports the module when it is called."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)

        def call(*given: Any, **named: Any) -> Any:
            _withdraw(self.__name__)
            return getattr(import_module(self.__name__), name)(*given, **named)

        return call


def _withdraw(name: str) -> None:
    if isinstance(sys.modules.get(name), _Deferred):
        del sys.modules[name]


class _NoMasks(ModuleType):
    """NumPy's `unique` and `median` ask `numpy.ma` whether an array is masked. None is, until that is imported."""

    def __getattr__(self, name: str) -> Any:
        if name in ("is_masked", "isMaskedArray"):
            return lambda _: False
        return getattr(import_module(self.__name__), name)


def _enter_without_running(name: str) -> None:
    """Make a package's modules importable singly. Its own `__init__` runs when one of its names is first asked for."""
    if name in sys.modules or not (spec := find_spec(name)) or not (loader := spec.loader):
        return
    package = sys.modules[name] = module_from_spec(spec)

    def complete(attribute: str) -> Any:
        # `from package import module` asks for the name first, and imports the module only if it is missing.
        if attribute != "__all__" and (attribute.startswith("_") or attribute in ("blas", "lapack")):
            raise AttributeError(attribute)
        del vars(package)["__getattr__"]
        loader.exec_module(package)
        return getattr(package, attribute)

    vars(package)["__getattr__"] = complete
