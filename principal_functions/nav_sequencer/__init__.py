"""The navigation sequencer: principal function 4.148 (STS 83-0006 §4.1)."""
