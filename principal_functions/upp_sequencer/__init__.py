"""The user parameter processing sequencer: principal function 4.198 (STS 83-0006 §4.4)."""
