"""The arithmetic of GPS processing."""
