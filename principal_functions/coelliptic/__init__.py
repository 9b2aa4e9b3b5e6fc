"""Coelliptic targeting: the NCC and NSR burns of the Apollo Applications Program."""
