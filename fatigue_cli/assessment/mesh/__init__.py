"""Whether the mesh can be trusted: at each hot spot, and at the sharp corners of the model."""
