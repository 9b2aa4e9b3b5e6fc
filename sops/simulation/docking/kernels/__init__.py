"""The docking truth's compiled arithmetic."""
