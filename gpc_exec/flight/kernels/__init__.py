"""The one part of recording that runs on every sensor cycle."""
