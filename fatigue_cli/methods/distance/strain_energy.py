"""Lazzarin and Zambardi's mean strain energy density W, as the uniaxial stress sqrt(2 E W)."""

import numpy as np

from fatigue_cli.methods.low_cycle.states import dyads, principal_axes
from fatigue_cli.methods.opposite_principal import LEAST_OPPOSITE
from fatigue_cli.model.arrays import Floats


def of_equal_energy(tensors: Floats, weights: Floats, swing: Floats, poisson: Floats) -> Floats:
    """Two readings of each step's tensor (2, points, steps, 6), from its samples.

    The samples are (points, samples, steps, 6). The loads `swing` (points, steps) give the range
    whose energy is matched. The part of a step that is in proportion to that range becomes
    uniaxial, and any other part gives its plain mean. The first reading is along the largest
    principal range. The second is along that of the opposite sign, or else repeats the first.
    """
    swung = np.einsum("pqsc,ps->pqc", tensors, swing)
    nu = poisson[:, None, None]
    strained = (1 + nu) * swung * [1, 1, 1, 2, 2, 2]
    strained[..., :3] -= nu * swung[..., :3].sum(axis=2, keepdims=True)
    products = np.einsum("pqsc,pqc->ps", tensors, strained * weights[..., None])
    squared = np.maximum((products * swing).sum(axis=1, keepdims=True), 1e-200)
    means = np.einsum("pqsc,pq->psc", tensors, weights)
    mean_range = np.einsum("psc,ps->pc", means, swing)
    values, axes = principal_axes(mean_range)
    size = np.copysign(np.sqrt(squared), values[:, :1])
    first = size * dyads(axes)[..., 0]
    shares = values / np.where(values[:, :1] == 0, 1, values[:, :1])
    rows, opposite = np.arange(len(values)), shares.argmin(axis=1)
    share = shares[rows, opposite, None]
    second = np.where(share < -LEAST_OPPOSITE, share * size * dyads(axes)[rows, :, opposite], first)
    changes = np.array([first, second]) - mean_range
    return means + (products / squared)[..., None] * changes[:, :, None]


def control_radius(critical_distance: float, poisson: float) -> float:
    """That which gives a crack in plane strain its threshold: (1 + nu)(5 - 8 nu) L / 4."""
    return (1 + poisson) * (5 - 8 * poisson) / 4 * critical_distance
