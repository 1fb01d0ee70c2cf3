"""A pin in bending."""
