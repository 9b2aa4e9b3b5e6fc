"""What the page shows. Each panel turns the flight into plain data, and changes nothing."""
