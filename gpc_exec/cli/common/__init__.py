"""What the commands share: their options, the terminal, and flying with a debrief."""
