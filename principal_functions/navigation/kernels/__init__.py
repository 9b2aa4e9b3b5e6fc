"""What navigation does on every cycle, compiled."""
