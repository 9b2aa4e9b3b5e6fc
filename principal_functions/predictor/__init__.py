"""On-orbit precision state prediction: principal function 4.224 (STS 83-0006 §4.3)."""
