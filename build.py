"""`python build.py` builds the site and the single file into dist/. `python build.py test` also runs the checks."""

from tooling.commands import build

if __name__ == "__main__":
    build()
