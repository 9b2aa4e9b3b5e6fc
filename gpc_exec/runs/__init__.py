"""A flight under way, as the command line, the debugger and Python all drive it."""
