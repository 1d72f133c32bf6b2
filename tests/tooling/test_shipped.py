"""The package may import only what it declares and what the browser is given, even in rarely used corners."""

import ast
import sys

from tooling.environment import ROOT

SHIPPED = (
    *("trigpoint.", "numpy.", "geographiclib.", "openpyxl."),
    *("scipy.linalg.blas.", "scipy.linalg.lapack.", "scipy.sparse."),
)
OPTIONAL = {("stream.py", "orjson")}
"""Used for speed where it is there."""


def imported_names(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_every_import_is_shipped():
    imports = {(path.name, name) for path in (ROOT / "py").rglob("*.py") for name in imported_names(path)}
    outside = {(file, name) for file, name in imports if name.partition(".")[0] not in sys.stdlib_module_names}
    assert outside
    assert {(file, name) for file, name in outside if not f"{name}.".startswith(SHIPPED)} == OPTIONAL
