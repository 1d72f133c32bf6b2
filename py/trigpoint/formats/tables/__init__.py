"""CSV, TSV and cells pasted from a spreadsheet: lists of points, observations and level books."""
