"""The true world and the scripted crew, as the GPC's surroundings."""
