"""After the flight: the best estimate of the trajectory, a tuned filter, and comparisons."""
