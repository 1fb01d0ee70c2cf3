"""The main job: exports and a spectrum in, a damage map and a verdict out."""
