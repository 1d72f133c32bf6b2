"""The least-squares engine: from a job to a solution."""
