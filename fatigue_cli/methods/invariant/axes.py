"""The axes along which a path of the deviatoric stress is counted.

They are the principal axes of the path. Where two of them nearly tie, the least change would turn
them anywhere in their plane, and the amplitudes of a square path with them. So such a pair is also
counted at three more angles, and the four pairs share its weight.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.plane.deviator import MISES
from fatigue_cli.model.arrays import Floats, Integers

TIE_STARTS = 0.6
"""The ratio of two axes' standard deviations above which the other angles begin to count."""
_MINOR = 0.15, 0.3
"""Of the widest range. Below the first, no turn of a pair can change A by over 2%."""
_NO_RANGE = 1e-6
_ANGLES = np.radians([22.5, 45, 67.5, 112.5, 135, 157.5])
_PAIRS = np.array(list(combinations(range(5), 2)))


def _directions() -> Floats:
    """In principal coordinates: the five axes, and then the other angles of each pair."""
    unit = np.eye(5)
    turned = [np.cos(a) * unit[i] + np.sin(a) * unit[j] for i, j in _PAIRS for a in _ANGLES]
    return np.vstack([unit, turned])


_DIRECTIONS = _directions()
_IN_PAIR = np.eye(5)[_PAIRS].sum(axis=1)


class Axes(NamedTuple):
    """Each axis has a point, a row of six factors on the tensor, and a weight in A^2.

    The axes of a point stand together, with the principal ones first, by falling variance.
    """

    points: Integers
    resolvers: Floats
    weights: Floats


def counting_axes(covariances: Floats, outlines: Floats) -> Axes:
    """From the covariances (points, 6, 6), and paths (points, 6, samples) with all extremes."""
    variances, vectors = np.linalg.eigh(MISES @ covariances @ MISES.T)
    principal = vectors[:, :, ::-1].transpose(0, 2, 1) @ MISES
    deviations, ranges = np.sqrt(abs(variances[:, ::-1])), np.ptp(principal @ outlines, axis=2)
    ranges /= ranges.max(axis=1, keepdims=True) + 1e-300
    shares = _shares_of_other_angles(deviations, ranges)
    of_principal = (1 - 0.75 * shares @ _IN_PAIR) * (ranges > _NO_RANGE)
    weights = np.hstack([of_principal, np.repeat(shares / 4, len(_ANGLES), axis=1)])
    points, directions = np.nonzero(weights)
    resolvers = np.einsum("ak,akc->ac", _DIRECTIONS[directions], principal[points])
    return Axes(points, resolvers, weights[points, directions])


def _shares_of_other_angles(deviations: Floats, ranges: Floats) -> Floats:
    """For each pair of axes, from 0 where they are distinct to 1 where they tie with no third."""
    larger, smaller = deviations[:, _PAIRS[:, 0]], deviations[:, _PAIRS[:, 1]]
    ties = np.interp(smaller / (larger + 1e-300), [TIE_STARTS, 1], [0, 1])
    ties *= np.interp(ranges[:, _PAIRS].max(axis=2), _MINOR, [0, 1])
    of_axes = np.maximum(ties @ _IN_PAIR, 1)
    return ties / of_axes[:, _PAIRS].max(axis=2)
