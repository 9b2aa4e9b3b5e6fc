"""Other people's sensor data, as the GPC's surroundings."""
