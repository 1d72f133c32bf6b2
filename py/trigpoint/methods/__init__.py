"""The five classical methods."""
