"""Sensor subsystem operating programs (SOPs), and the simulated world that feeds them."""
