"""Arithmetic that several principal functions share."""
