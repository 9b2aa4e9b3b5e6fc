"""The scripted pilot, who flies the manual phase by the instruments and the displays."""
