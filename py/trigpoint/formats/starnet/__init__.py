"""STAR*NET's .dat input files."""
