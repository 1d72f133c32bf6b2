"""`python -m trigpoint` is the `trigpoint` command."""

import sys

from trigpoint.cli import main

if __name__ == "__main__":
    sys.exit(main())
