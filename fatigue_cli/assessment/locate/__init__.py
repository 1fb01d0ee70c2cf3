"""Says where the stress of a point is taken."""
