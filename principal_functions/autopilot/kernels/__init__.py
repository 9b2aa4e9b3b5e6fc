"""Compiled arithmetic of the autopilot."""
