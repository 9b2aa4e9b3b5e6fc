"""run.mcap, the log of a flight. docs/log.md describes its format."""
