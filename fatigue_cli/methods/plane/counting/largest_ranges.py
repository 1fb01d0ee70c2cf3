"""The planes of a path's largest ranges, on which a rare cycle does damage that variance misses."""

from collections.abc import Iterator

import numpy as np

from fatigue_cli.methods.low_cycle.states import deviator, inner, widest_range
from fatigue_cli.methods.plane.two_states import tresca_planes
from fatigue_cli.methods.plane.variance import maximum_variance_plane
from fatigue_cli.methods.plane.vectors import resolvers
from fatigue_cli.model.arrays import AS_MATRIX, Floats, Integers

_ALREADY_SEEN = 0.97
"""A plane that has this share of a range needs no other for it."""
_LEAST_SECOND = 0.4
"""Of the largest range. Smaller cycles matter only by the hundred, and variance sees those."""


def planes_of_largest_ranges(
    outline: Floats, normals: Floats, directions: Floats
) -> Iterator[tuple[Integers, Floats, Floats]]:
    """The points that need another plane than the given one, with its normals and directions.

    The first is that of the widest range of the paths (points, 6, samples). The second is that of
    the widest range that is left across the first.
    """
    points, left, given = np.arange(len(outline)), deviator(outline), resolvers(normals, directions)
    least = np.zeros(len(points))
    for _ in range(2):
        first, second = widest_range(left)
        change = left[points, :, first] - left[points, :, second]
        shear = np.ptp(np.linalg.eigvalsh(change[:, AS_MATRIX]), axis=1) / 2
        is_missed = abs((given * change).sum(axis=1)) < _ALREADY_SEEN * shear
        if len(rows := np.flatnonzero(is_missed & (shear > least))):
            mean = (outline[rows, :, first[rows]] + outline[rows, :, second[rows]]) / 2
            yield rows, *_plane_of(change[rows], mean)
        least, unit = _LEAST_SECOND * shear, change[:, :, None]
        left = left - unit * (inner(left, unit) / (inner(unit, unit) + 1e-300))[:, None]


def _plane_of(change: Floats, mean: Floats) -> tuple[Floats, Floats]:
    """Of the planes that tie, that with the highest normal stress."""
    normals, directions, tied = tresca_planes(np.stack([mean + change / 2, mean - change / 2], 2))
    if tied.any():
        covariances = change[tied, :, None] * change[tied, None, :] / 8
        normals[tied], directions[tied] = maximum_variance_plane(covariances, mean[tied])[:2]
    return normals, directions
