"""The invariant method: a von Mises amplitude, and a mean from the trace, for any stress state."""
