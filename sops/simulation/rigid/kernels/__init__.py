"""Compiled arithmetic of the rigid body."""
