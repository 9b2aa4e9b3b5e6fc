"""The people in a flight: the scripted crew and mission control, and the checks on their work."""
