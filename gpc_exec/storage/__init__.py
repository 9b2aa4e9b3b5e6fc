"""Logs and checkpoints, and how any file is written safely."""
