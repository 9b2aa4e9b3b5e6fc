"""Fly the flight software with no simulated world: on our own logs, or on other people's data."""
