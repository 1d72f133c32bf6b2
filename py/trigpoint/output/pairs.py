"""The pairs of points about which a job asks."""

from trigpoint.analysis.relative import Between, between
from trigpoint.analysis.results import Adjustment


def asked_pairs(adjustment: Adjustment) -> Between:
    """Its `between` statements, each once."""
    return between(adjustment, list(dict.fromkeys(adjustment.job.settings.pairs)))
