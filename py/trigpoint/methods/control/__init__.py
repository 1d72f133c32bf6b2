"""Heights when the control has errors, after Molnar."""
