"""The differences between two flights, estimates or ephemerides."""
