"""Several IMUs: one velocity selected from them, and a failed one found."""
