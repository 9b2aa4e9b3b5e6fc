"""One of our own logs, as the GPC's surroundings."""
