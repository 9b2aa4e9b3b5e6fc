"""Other people's files: states, tracking and gravity fields."""
