"""Burn guidance and pointing. Neither spec covers them, so they are this project's own design."""
