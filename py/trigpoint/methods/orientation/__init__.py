"""Orienting a triangulation on its Laplace stations, after Muminagić."""
