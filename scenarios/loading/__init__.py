"""Find a scenario, apply what it extends and what the user overrides, and validate it."""
