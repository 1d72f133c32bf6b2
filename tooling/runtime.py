"""Python for the browser: cut to what Trigpoint uses, compiled ahead, and compressed. See web/runtime/worker.ts."""

import gzip
import io
import json
import re
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path

from tooling.cache import cached
from tooling.environment import ROOT, SetupError, run_script, say
from tooling.wheels import PYODIDE

Files = dict[str, bytes]

_PACKAGE = ROOT / "py" / "trigpoint"

_FOR_WORKBOOKS = ("openpyxl/", "et_xmlfile/")
"""A part of its own, loaded when a job first needs it."""
_UNUSED_LIBRARY = re.compile(
    r"""
      scipy/(?!(linalg|sparse|_lib|_external)/)\w+/
    | scipy/linalg/(?!(__init__|blas|lapack|_fblas|_flapack)\.)
    | scipy/sparse/(linalg/|csgraph/(_flow|_matching|_reordering|_laplacian)\.)
    | scipy/(_lib|_external)/(cobyqa|pyprima)/
    | .*/(tests?|_test_[^/]*)(/|$)
    | numpy/(_core/include|_core/lib|_pyinstaller|random/lib|random/_examples|f2py|testing|linalg/lapack_lite)\b
    | .*\.dist-info/
    """,
    re.VERBOSE,
)
_UNUSED_STANDARD = re.compile(
    r"""(
      multiprocessing | unittest | doctest | pdb | bdb | optparse | configparser | tomllib | plistlib | pickletools
    | mailbox | imaplib | poplib | smtplib | ftplib | http | wsgiref | xmlrpc | socketserver | urllib/request
    | _pydatetime | _pyio | _pyrepl/(?!__init__|pager)\w+
    )\b""",
    re.VERBOSE,
)
"""Network clients and servers, and tools for a terminal. A test imports every module of ours without them."""
_EMPTIED = re.compile(r"numpy/_core/_add_newdocs\w*\.py|trigpoint/__init__\.py")
"""Modules that only add docstrings, or gather the public API, for which the page has no use."""
_QUICKER_DATACLASSES = {
    b"    if not getattr(cls, '__doc__'):": b"    if False:",
    b"        _frozen_get_del_attr(cls, field_list, func_builder)": b"        pass",
}
"""Making our dataclasses is a quarter of the first solve. Half of that goes to writing their docstrings, and to the
methods that refuse a change to a frozen one, which have done their work in the tests."""


def runtime_parts(wheels: list[Path]) -> dict[str, Path]:
    """The compressed parts of the runtime, but for the worker's script, by the names in web/runtime/protocol.ts."""
    recipe = [path.read_bytes() for path in (Path(__file__), Path(__file__).with_name("compile.mjs"))]
    recipe += [(PYODIDE / "package.json").read_bytes(), *(wheel.name.encode() for wheel in wheels)]
    base = cached("runtime", recipe, lambda folder: _make_base(folder, wheels))
    package = _package_files()

    def make_package(folder: Path) -> None:
        compiled = _compiled(package, standard=base / "standard.zip")
        (folder / "trigpoint").write_bytes(compress(_archive(compiled)))

    own = cached("package", [*recipe, _archive(package)], make_package)
    return {name: base / name for name in ("interpreter", "standard", "libraries", "workbooks")} | {
        "trigpoint": own / "trigpoint"
    }


def compress(content: bytes) -> bytes:
    return gzip.compress(content, compresslevel=6, mtime=0)


def _make_base(folder: Path, wheels: list[Path]) -> None:
    say("Compiling Python's libraries for the browser (once)")
    stock = PYODIDE / "python_stdlib.zip"
    standard = {name: content for name, content in _unzip([stock]).items() if not _UNUSED_STANDARD.match(name)}
    for before, after in _QUICKER_DATACLASSES.items():
        if standard["dataclasses.py"].count(before) != 1:
            raise SetupError("Python's dataclasses have changed: review tooling/runtime.py.")
        standard["dataclasses.py"] = standard["dataclasses.py"].replace(before, after)
    (folder / "standard.zip").write_bytes(_zip(_compiled(standard, standard=stock)))
    libraries = {
        name: content
        for name, content in _unzip(wheels).items()
        if name.endswith((".py", ".so")) and not _UNUSED_LIBRARY.match(name)
    }
    compiled = _compiled(libraries, standard=folder / "standard.zip")
    workbooks = {name: compiled.pop(name) for name in list(compiled) if name.startswith(_FOR_WORKBOOKS)}
    parts = {
        "interpreter": (PYODIDE / "pyodide.asm.wasm").read_bytes(),
        "standard": (folder / "standard.zip").read_bytes(),
        "libraries": _archive(compiled),
        "workbooks": _archive(workbooks),
    }
    for name, content in parts.items():
        (folder / name).write_bytes(compress(content))


def _package_files() -> Files:
    paths = sorted(path for path in _PACKAGE.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(_PACKAGE.parent).as_posix(): path.read_bytes() for path in paths}


def _compiled(files: Files, *, standard: Path) -> Files:
    """Replace each .py by its .pyc. Pyodide does it, since bytecode belongs to one version of Python.

    Without docstrings the download is smaller, and SciPy skips rewriting them at every import.
    """
    with tempfile.TemporaryDirectory() as scratch:
        source, target = Path(scratch, "source.zip"), Path(scratch, "target.zip")
        source.write_bytes(_zip({name: b"" if _EMPTIED.match(name) else files[name] for name in files}))
        task = {"source": source, "target": target, "standard": standard}
        run_script("compile.mjs", task, failure="The Python code could not be compiled for the browser.")
        return _unzip([target])


def _unzip(paths: Iterable[Path]) -> Files:
    files: Files = {}
    for path in paths:
        with zipfile.ZipFile(path) as archive:
            files |= {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}
    return files


def _zip(files: Files) -> bytes:
    """Stored, not deflated: the browser inflates the whole much faster than Python would its members."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data)
    return content.getvalue()


def _archive(files: Files) -> bytes:
    index = json.dumps([(name, len(content)) for name, content in files.items()])
    return b"".join([index.encode(), b"\n", *files.values()])
