"""Whether a mesh resolves the stress at a point, from that one solution alone."""
