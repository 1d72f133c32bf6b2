"""Least-squares adjustment of survey networks."""

__version__ = "0.1.0"
