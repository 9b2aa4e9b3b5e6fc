"""Passive safety: where the vehicles drift if a burn is missed, cut short, or is the last."""
