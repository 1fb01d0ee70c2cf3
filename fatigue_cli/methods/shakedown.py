"""The steady stress that first yielding leaves at a notch, if the metal does not harden."""

import numpy as np

from fatigue_cli.methods.low_cycle.states import widest_range
from fatigue_cli.methods.plane.deviator import MISES
from fatigue_cli.model.arrays import Floats


def residual_stress(paths: Floats, yield_strength: float) -> Floats:
    """(points, 6), for elastic paths (points, 6, samples).

    It takes away the least share of the path's mean that brings every state within the yield
    strength, by von Mises. A range that yields both ways loses its whole mean.
    """
    points, (first, second) = np.arange(len(paths)), widest_range(paths)
    mean = (paths[points, :, first] + paths[points, :, second]) / 2
    states, direction = MISES @ paths, mean @ MISES.T
    # For each state, the lower root of |state - share direction|^2 = yield_strength^2.
    size = np.sum(direction**2, axis=1, keepdims=True) + 1e-300
    along = np.einsum("pcs,pc->ps", states, direction)
    excess = np.sum(states**2, axis=1) - yield_strength**2
    room = along**2 - size * excess
    shares = np.where((room >= 0) & (along > 0), (along - np.sqrt(abs(room))) / size, 1.0)
    share = np.where(excess > 0, shares, 0.0).max(axis=1)
    return -np.minimum(share, 1)[:, None] * mean
