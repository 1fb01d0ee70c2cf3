"""A cycle between two states needs no search: its planes of most shear are Tresca's."""

import numpy as np

from fatigue_cli.methods.plane.ties import TIE
from fatigue_cli.methods.plane.vectors import resolvers
from fatigue_cli.methods.tensors import ROUNDING
from fatigue_cli.model.arrays import AS_MATRIX, Array, Floats

_DISTINCT = 10 * TIE


def tresca_planes(history: Floats) -> tuple[Floats, Floats, Array]:
    """Normals and directions for a history (points, 6, 2), and where they leave ties open.

    Of the two conjugate planes, the normal is that with the higher mean stress. Where two principal
    ranges are equal, a whole cone ties, and only a search will do.
    """
    roots, axes = np.linalg.eigh((history[:, :, 0] - history[:, :, 1])[:, AS_MATRIX])
    first, third = axes[:, :, 2] / np.sqrt(2), axes[:, :, 0] / np.sqrt(2)
    third[(resolvers(first, third) * history.sum(axis=2)).sum(axis=1) < 0] *= -1
    least_gap = _DISTINCT * np.ptp(roots, axis=1) + ROUNDING * np.abs(history).max(axis=(1, 2))
    return first + third, first - third, np.diff(roots).min(axis=1) <= least_gap
