"""What the comparisons compile for themselves."""
