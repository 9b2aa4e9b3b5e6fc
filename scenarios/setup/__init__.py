"""From a valid scenario to what a flight starts from."""
