"""The compiled arithmetic of the world. In it, `env` and `state` are the records of layout.py."""
