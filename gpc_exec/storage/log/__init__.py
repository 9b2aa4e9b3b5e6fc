"""run.mcap, the log of a flight. docs/reference/log.md describes its format."""
