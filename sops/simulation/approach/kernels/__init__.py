"""The compiled arithmetic of contact. Only a flight with an approach imports it."""
