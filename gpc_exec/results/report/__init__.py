"""The HTML report of a flight. Each section takes a Result, and is None if it has no content."""
