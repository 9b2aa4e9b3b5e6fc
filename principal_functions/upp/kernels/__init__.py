"""User parameter processing and its integrator, compiled."""
