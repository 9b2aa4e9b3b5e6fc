"""The work of the SOPs that is too much for Python every 0.16 s."""
