"""The on-orbit digital autopilot (DAP), after Draper report CSDL-R-1562."""
