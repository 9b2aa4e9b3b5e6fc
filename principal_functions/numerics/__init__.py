"""Arithmetic support shared by every kernel. It holds no dynamics."""
