"""Loads alone: a spectrum's events, or the cycles of a signal."""
