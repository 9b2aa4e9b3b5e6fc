"""What a flight leaves behind: telemetry as it goes, and the results drawn from it."""
