"""The truth of the manual phase: the station, contact with it, and the crew's instruments."""
