"""One flight: the GPC in its surroundings, and the timeline along which it can be moved."""
