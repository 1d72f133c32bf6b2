"""`python serve.py` sets up what is missing, builds Trigpoint, serves it on this computer and opens it."""

from tooling.commands import serve

if __name__ == "__main__":
    serve()
