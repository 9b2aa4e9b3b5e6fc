"""What a flight leaves behind: its history, summary, verdict, files and report."""
