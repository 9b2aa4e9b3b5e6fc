"""On-orbit and rendezvous navigation: principal function 4.126 (STS 83-0006 §4.2).

Start reading at cycle.py.
"""
