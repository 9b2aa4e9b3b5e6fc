"""Vectors, quaternions and protected arithmetic, for the flight software and the world alike."""
