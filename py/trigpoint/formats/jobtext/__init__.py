"""The job text: Trigpoint's own format, which docs/job-text.md describes."""
