"""Put a user's navigator or targeter in the flight software, and load the file of `--with`."""
