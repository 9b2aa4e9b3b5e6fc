"""User parameter processing: principal function 4.22 (STS 83-0006 §4.5)."""
