"""run.mcap, the log of a flight. docs/replay.md describes its format."""
