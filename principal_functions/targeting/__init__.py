"""Orbit targeting (JSC-14393). Start reading at prox_exec.py."""
