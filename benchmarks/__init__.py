"""Measurements too slow, or too dependent on the host, for the tests."""
