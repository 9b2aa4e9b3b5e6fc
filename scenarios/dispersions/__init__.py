"""What a campaign varies from case to case."""
