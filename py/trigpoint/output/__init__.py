"""Results as JSON, reports and drawings."""
