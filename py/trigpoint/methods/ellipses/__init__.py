"""The mean error ellipses of a triangulation, by class of point."""
