"""What each optional capability adds to a flight's results."""
