"""The GPC: the flight load on the executive."""
