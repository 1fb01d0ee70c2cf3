"""Reads exports into one field of stresses, with its units and its selection."""
