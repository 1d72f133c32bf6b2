"""The licences of all that the built site carries."""

import json
import re
import sys
import sysconfig
import zipfile
from collections.abc import Iterator
from pathlib import Path

from tooling.environment import NODE_MODULES, ROOT

_LICENCE = re.compile(r"LICEN[CS]E|COPYING", re.IGNORECASE)
_RULE = "=" * 78

# These arrive compiled into Pyodide's files, which bring no licence texts with them.
_PYODIDE = """\
Pyodide is under the Mozilla Public License 2.0, https://mozilla.org/MPL/2.0/.
Its source is at https://github.com/pyodide/pyodide. The one change made here,
to the linker that Emscripten generated, is in Trigpoint's tooling/linker.mjs.
It is built with Emscripten (MIT licence, copyright the Emscripten authors,
https://github.com/emscripten-core/emscripten) and contains CPython, with the
libraries named at https://docs.python.org/3/license.html."""
_OPENBLAS = """\
Copyright (c) The OpenBLAS Project, https://github.com/OpenMathLib/OpenBLAS.
Includes LAPACK, copyright (c) The University of Tennessee and The University
of Tennessee Research Foundation, The University of California Berkeley and The
University of Colorado Denver. Both are under the three-clause BSD licence,
whose conditions and disclaimer are given under SciPy."""
_CPYTHON = """\
Copyright (c) Python Software Foundation. Under the PSF License Version 2,
https://docs.python.org/3/license.html. Here the standard library, like NumPy
and SciPy, is compiled to bytecode, and modules that are not used are left out.
Two steps are taken out of dataclasses, and NumPy's modules of docstrings are
emptied: see Trigpoint's tooling/runtime.py."""


def notices(wheels: list[Path], packages: set[str]) -> str:
    entries = [
        ("Trigpoint", _text(ROOT / "LICENSE")),
        *map(_of_package, sorted(packages)),
        ("CPython", "\n\n".join([_CPYTHON, *map(_text, _python_licence())])),
        *(entry for wheel in wheels for entry in _of_wheel(wheel)),
        ("OpenBLAS", _OPENBLAS),
        ("EPSG Dataset", _text(ROOT / "py/trigpoint/model/geodesy/EPSG.txt")),
    ]
    return "\n".join(f"{_RULE}\n{title}\n{_RULE}\n\n{text.strip()}\n" for title, text in entries)


def _of_package(name: str) -> tuple[str, str]:
    folder = NODE_MODULES / name
    manifest = json.loads(_text(folder / "package.json"))
    texts = [_text(path) for path in sorted(folder.iterdir()) if _LICENCE.match(path.name)]
    title = f"{name} {manifest['version']} ({manifest['license']})"
    return title, _PYODIDE if name == "pyodide" else "\n\n".join(texts)


def _of_wheel(wheel: Path) -> Iterator[tuple[str, str]]:
    with zipfile.ZipFile(wheel) as archive:
        for name in archive.namelist():
            if ".dist-info/" in name and _LICENCE.search(name.rpartition("/")[2]):
                yield name.replace(".dist-info/", ": "), archive.read(name).decode(errors="replace")


def _python_licence() -> list[Path]:
    """The text that came with the Python that runs the build."""
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    return [path for folder in folders if (path := Path(folder, "LICENSE.txt")).exists()][:1]


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
