"""How code is compiled by numba, cached, and joined into loops. It holds no mathematics."""
