"""The ground's phasing plan: the burns that bring the Orbiter from any orbit to the Ti point."""
