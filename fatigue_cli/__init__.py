"""Fatigue damage maps and a verdict from finite-element stresses and a load spectrum."""

__version__ = "0.1.0"
