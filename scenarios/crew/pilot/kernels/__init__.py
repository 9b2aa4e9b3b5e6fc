"""The compiled arithmetic of the laptop. Only a flight with an approach imports it."""
