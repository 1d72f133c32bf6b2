"""Brukner's error figure: the adjustment of one point by vectors.

The rest of the network is held where the engine put it. The engine's solution is a minimum in
every unknown, so it is also the minimum in this point alone: the figure explains it exactly.
"""
