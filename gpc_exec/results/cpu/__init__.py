"""How the CPU was shared: deadlines proved and measured, and timelines."""
