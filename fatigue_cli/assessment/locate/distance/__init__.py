"""Stress at a critical distance below the surface."""
