"""Autonomous video docking (NASA CR-162076), in SI units and target-centred M50 axes."""
