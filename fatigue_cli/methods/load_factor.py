"""The factor on all loads at which a point reaches its limit."""

from collections.abc import Callable

import numpy as np

from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.rules import LOAD_FACTORS

_HALVINGS = 24


def load_factor(passes_at: Callable[[Floats], Array], passes_now: Array) -> Floats:
    """By bisection, from below. `passes_at` takes one factor for each point."""
    least, most = LOAD_FACTORS
    low, high = np.where(passes_now, 1.0, least), np.where(passes_now, most, 1.0)
    for _ in range(_HALVINGS):
        middle = np.sqrt(low * high)
        passes = passes_at(middle)
        low, high = np.where(passes, middle, low), np.where(passes, high, middle)
    return np.where(high == most, most, np.where(low == least, 0.0, low))
