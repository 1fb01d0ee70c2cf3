"""The effective distance of Pluvinage and Qylafku: the first minimum of chi = (dS/dx) / S."""

import numpy as np

from fatigue_cli.model.arrays import Array, Floats

_DISTINCT = 0.1
"""A minimum lies this share below chi on either side. The ripples of a mesh do not."""
_FALLEN = 0.95
"""Until the stress is below this share of its peak, it is level, and chi is all ripple."""
_FADED = 0.1
"""Chi has no bound where the stress goes through zero, so the search ends at this share of it."""


def depths(samples: int = 48, growth: float = 1.06) -> Floats:
    """In node spacings at the surface. They grow apart as the cells of a graded mesh do."""
    return (growth ** np.arange(samples) - 1) / (growth - 1)


def effective_distance(depth: Floats, stress: Floats, inside: Array) -> Floats:
    """From profiles (points, samples). It is 0 where chi has no minimum below the surface."""
    stress = stress * np.sign(stress[:, :1])
    peak = np.maximum.accumulate(stress, axis=1)
    usable = np.logical_and.accumulate(inside & (stress > _FADED * peak), axis=1)
    # Over two samples, since the corner and midside nodes of a real model err in turn.
    level = np.log(np.where(usable, stress, 1))
    chi = (level[:, 2:] - level[:, :-2]) / (depth[:, 2:] - depth[:, :-2])
    middle, rows = (depth[:, 2:] + depth[:, :-2]) / 2, np.arange(len(depth))
    fallen = np.logical_or.accumulate(stress < _FALLEN * peak, axis=1)[:, 2:]
    lowest = np.minimum.accumulate(np.where(fallen, chi, 0), axis=1)
    risen = usable[:, 2:] & (lowest < 0) & (chi > (1 - _DISTINCT) * lowest)
    least = lowest[rows, risen.argmax(axis=1)]
    has_minimum = risen.any(axis=1) & (chi[:, 0] > (1 - _DISTINCT) * least)
    around = (chi == least[:, None]).argmax(axis=1)[has_minimum, None] + np.array([-1, 0, 1])
    x, y = (np.take_along_axis(series[has_minimum], around, 1) for series in (middle, chi))
    # The vertex of the parabola through these three is where the slope between them is zero.
    (falling, rising), (before, after) = (np.diff(y) / np.diff(x)).T, (x[:, 1:] + x[:, :-1]).T / 2
    distance = np.zeros(len(depth))
    share = np.clip(-falling / np.maximum(rising - falling, 1e-100), 0, 1)
    distance[has_minimum] = before + share * (after - before)
    return distance


def weighted(mean: Floats, at_the_end: Floats) -> Floats:
    """The mean of S (1 - x chi) = S - x dS/dx. By parts, it needs no derivative."""
    return 2 * mean - at_the_end
