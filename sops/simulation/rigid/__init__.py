"""A vehicle as a rigid body with single jets. Which vehicle it is, is data."""
