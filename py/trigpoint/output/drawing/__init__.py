"""What every picture is drawn with: the plan, the error figure and those of the classical methods."""
