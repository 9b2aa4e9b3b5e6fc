"""The SOPs' arithmetic."""
