"""From tracking data and two states to what their replay starts from."""
