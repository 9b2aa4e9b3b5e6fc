"""The best estimate of a trajectory, from every mark. It works in metres, seconds and M50."""
