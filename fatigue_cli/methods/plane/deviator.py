"""The deviator as a vector of five components, whose length is sqrt(J2)."""

from math import sqrt

import numpy as np

from fatigue_cli.model.arrays import Floats

DEVIATOR = np.array(
    [
        [1 / sqrt(3), -0.5 / sqrt(3), -0.5 / sqrt(3), 0, 0, 0],
        [0, 0.5, -0.5, 0, 0, 0],
        *np.eye(6)[3:],
    ]
)
MISES = sqrt(3) * DEVIATOR
"""The same, with the von Mises stress as the length."""
FROM_DEVIATOR = np.linalg.pinv(DEVIATOR)
HYDROSTATIC = np.array([1, 1, 1, 0, 0, 0]) / 3


def longest(deviators: Floats) -> Floats:
    """The largest sqrt(J2) over the steps of (points, 5, steps)."""
    return np.sqrt(np.einsum("pcs,pcs->ps", deviators, deviators).max(axis=1))
