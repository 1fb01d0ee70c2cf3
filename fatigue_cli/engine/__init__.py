"""Cuts points into blocks and runs a function on each."""
