"""A flight's computers: their faults, and how several keep step and vote."""
