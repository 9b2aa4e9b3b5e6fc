"""The autopilot's clock."""

CYCLE = 0.08
"""Seconds. It is also the shortest firing."""
