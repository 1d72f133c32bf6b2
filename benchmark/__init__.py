"""Measurements, not tests. `python -m benchmark --help` says how to run them."""
