"""What is flown: the scenario schema and loader, the scripted crew, and input formats."""
