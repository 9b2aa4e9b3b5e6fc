"""The `gpc` command."""
