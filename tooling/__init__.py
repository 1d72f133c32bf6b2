"""The parts of build.py and serve.py. They need only the standard library."""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"This is Python {sys.version.split()[0]}. Trigpoint needs 3.11 or later.")
