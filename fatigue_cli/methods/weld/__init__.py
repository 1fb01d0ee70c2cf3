"""Welded joints: the stress at a toe, the ranges that a code counts, and their damage."""
