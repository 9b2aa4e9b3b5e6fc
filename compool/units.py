"""The flight software's feet, pounds and slugs, in SI."""

FOOT, POUND, STANDARD_GRAVITY = 0.3048, 0.45359237, 9.80665
"""By definition, in m, kg and m/s²."""
POUND_FORCE = POUND * STANDARD_GRAVITY
EXACT_SLUG = POUND_FORCE / FOOT

# Stored flights were flown with these roundings, and would not repeat to the bit with others.
SLUG = round(EXACT_SLUG, 8)
POUNDS_PER_SLUG = round(STANDARD_GRAVITY / FOOT, 6)
MICRO_G = round(1e-6 * STANDARD_GRAVITY / FOOT, 12)
"""In ft/s²."""
ISP_GRAVITY = round(STANDARD_GRAVITY / FOOT, 3)
"""The ft/s of exhaust speed for each second of a point mass's specific impulse."""
