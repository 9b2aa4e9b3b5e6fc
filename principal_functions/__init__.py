"""The flight software. It works in feet, seconds, slugs and radians, in the M50 frame."""
