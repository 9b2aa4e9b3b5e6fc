"""Compiled geometry of a video docking."""
