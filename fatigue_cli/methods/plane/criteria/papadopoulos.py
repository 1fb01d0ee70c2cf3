"""Papadopoulos: sqrt(5 <Ta^2>) + (3t/f - sqrt 3) SH,max <= t.

Ta is half the range of the shear along one direction of one plane, and <> the mean over all of
both. The 5 makes the root equal sqrt(J2)a under proportional load.
"""

from functools import cache

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.plane.arithmetic import larger, smaller
from fatigue_cli.methods.plane.criteria.crossland import RATIOS, WHY, with_hydrostatic
from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values
from fatigue_cli.methods.plane.deviator import DEVIATOR, FROM_DEVIATOR
from fatigue_cli.methods.plane.vectors import normals_at, plane_axes, resolvers
from fatigue_cli.model.arrays import Floats

_LATITUDES, _LONGITUDES, _DIRECTIONS = 8, 24, 9


@cache
def _slip_systems() -> tuple[Floats, Floats]:
    """Resolvers of the deviator (5, systems) and their weights: exact for sine waves."""
    heights, weights = (
        half[_LATITUDES:] for half in np.polynomial.legendre.leggauss(2 * _LATITUDES)
    )
    ring, place = np.divmod(np.arange(_LATITUDES * _LONGITUDES), _LONGITUDES)
    # Staggered by the golden ratio, so that no crease of a path lines up with the samples.
    stagger = 0.618034 * np.arange(len(ring)) % 1
    normals = normals_at(
        np.degrees(np.arccos(heights[ring])), 360 * (place + stagger[ring]) / _LONGITUDES
    )
    angles = np.pi * (np.arange(_DIRECTIONS)[:, None] + stagger)[..., None] / _DIRECTIONS
    u, v = plane_axes(normals)
    systems = resolvers(normals, np.cos(angles) * u + np.sin(angles) * v).reshape(-1, 6)
    shares = np.tile(weights[ring], _DIRECTIONS)
    return np.ascontiguousarray((systems @ FROM_DEVIATOR).T), shares / shares.sum()


@kernel
def _mean_squared_ranges(
    paths: Floats, systems: Floats, shares: Floats, high: Floats, low: Floats, means: Floats
) -> None:
    for point in range(len(paths)):
        for k in range(len(shares)):
            high[k], low[k] = -np.inf, np.inf
        for step in range(paths.shape[2]):
            a, b, c = paths[point, 0, step], paths[point, 1, step], paths[point, 2, step]
            d, e = paths[point, 3, step], paths[point, 4, step]
            for k in range(len(shares)):
                shear = a * systems[0, k] + b * systems[1, k] + c * systems[2, k]
                shear += d * systems[3, k] + e * systems[4, k]
                high[k], low[k] = larger(high[k], shear), smaller(low[k], shear)
        total = 0.0
        for k in range(len(shares)):
            total += shares[k] * (high[k] - low[k]) * (high[k] - low[k])
        means[point] = total


def assess(cycle: Cycle, strength: Strength) -> Values:
    systems, shares = _slip_systems()
    high, low, ranges = np.empty(len(shares)), np.empty(len(shares)), np.empty(len(cycle.history))
    _mean_squared_ranges(DEVIATOR @ cycle.history, systems, shares, high, low, ranges)
    return with_hydrostatic(np.sqrt(5 * ranges) / 2, cycle, strength.limits)


CRITERION = Criterion("Papadopoulos", assess, RATIOS, WHY)
