"""Compiled arithmetic of guidance and pointing."""
