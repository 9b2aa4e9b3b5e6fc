"""What can stand outside the GPC: the simulation, a log, or someone else's tracking."""
