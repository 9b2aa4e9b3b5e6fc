"""What a user's own program meets: `Mission`, `lambert` and the predictor."""
