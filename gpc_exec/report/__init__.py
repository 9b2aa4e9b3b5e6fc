"""The flight report: one HTML page that works offline."""
