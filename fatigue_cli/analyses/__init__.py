"""One folder a command: its job, its judges, and how its summary is made."""
