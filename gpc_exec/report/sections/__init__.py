"""The parts of the flight report. Each takes a Result, and gives None if it has nothing to show."""
