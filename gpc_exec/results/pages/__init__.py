"""The parts from which offline HTML pages are built. They know nothing of flights."""
