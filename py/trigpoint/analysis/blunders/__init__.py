"""Finds blunders and proposes exclusions."""

from trigpoint.analysis.blunders.proposals import Proposal
from trigpoint.analysis.blunders.search import BlunderSearch, find_blunders
from trigpoint.analysis.blunders.suspects import Suspect, without

__all__ = ["BlunderSearch", "Proposal", "Suspect", "find_blunders", "without"]
