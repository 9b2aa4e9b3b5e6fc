"""Compiled arithmetic on plain values."""
