"""Text coming in and going out: decoding, YAML, located errors and formatting."""
