"""The steps of an export, and their extremes."""
