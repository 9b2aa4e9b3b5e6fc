"""The debugger: one interpreter of commands, behind scripts, `Mission.command` and the screen."""
