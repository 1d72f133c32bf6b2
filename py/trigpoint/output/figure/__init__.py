"""The error figure as drawings and as a computation sheet."""
