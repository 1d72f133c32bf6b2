"""The quick start leaves parts of NumPy and SciPy unloaded, and they still work."""

import subprocess
import sys
from pathlib import Path

SCRIPT = """
import sys
from trigpoint.public.startup import load_libraries
load_libraries()
from trigpoint.bridge.job import solve
assert solve(open("../examples/01-plane-network.trig", encoding="utf-8").read()).result.status == "passed"
assert not {"scipy.sparse.linalg", "scipy.linalg._basic", "numpy.ma"} & sys.modules.keys()

import numpy as np
from scipy.sparse.csgraph import laplacian, minimum_spanning_tree
lengths = np.array([[0, 1, 5], [1, 0, 2], [5, 2, 0]])
assert minimum_spanning_tree(lengths).sum() == 3
assert laplacian(lengths).diagonal().tolist() == [6, 3, 7]
from scipy.linalg import det
assert round(det(lengths)) == 20
assert np.ma.is_masked(np.ma.masked_equal([1, 2], 2))
"""


def test_what_is_put_off_loads_when_it_is_used():
    subprocess.run([sys.executable, "-c", SCRIPT], cwd=Path(__file__).parents[1] / "py", check=True)
