"""The error figure as drawings, as a computation sheet and as JSON."""
