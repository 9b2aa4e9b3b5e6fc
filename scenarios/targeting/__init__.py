"""The flight software's targeting, used before a flight: one transfer, or a route of them."""
