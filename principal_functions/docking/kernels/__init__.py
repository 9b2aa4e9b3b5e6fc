"""Video docking's compiled arithmetic."""
