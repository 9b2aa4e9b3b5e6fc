"""Another simulator as the GPC's surroundings. It owns the motion; we supply sensors and crew."""
