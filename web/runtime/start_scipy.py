"""Import SciPy without the parts of NumPy that it copies into a namespace and never uses: half of its import time."""

import importlib

import numpy as np

unused = {"char", "core", "ctypeslib", "f2py", "fft", "ma", "polynomial", "random", "rec", "strings", "testing"}
names, listing = np.__all__, np.__dir__
np.__all__ = [name for name in names if name not in unused]
np.__dir__ = lambda: [name for name in listing() if name not in unused]
importlib.import_module("scipy.linalg")
np.__all__, np.__dir__ = names, listing
