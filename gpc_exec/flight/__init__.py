"""The GPC and any surroundings on one clock, with telemetry and the timeline."""
