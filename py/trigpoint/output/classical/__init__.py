"""The traverse, control with errors, ellipse statistics and datum orientation: as sections and pictures."""
