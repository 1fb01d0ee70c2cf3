"""The damage of one cycle, 1/N, under any curve and mean-stress rule, and the way back.

Stresses are in MPa and must be finite. A static failure has an infinite damage, which a caller
must flag and not sum.
"""

from collections.abc import Callable
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from fatigue_cli.methods.mean_stress import STATIC_FAILURE, equivalent_stress
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.resistance import Resistance, mean_over_amplitude
from fatigue_cli.model.units import STRONGEST_MPA


def cycle_damage(maximum: ArrayLike, minimum: ArrayLike, resistance: Resistance) -> Floats:
    """Uniaxial cycles, of any shapes that broadcast."""
    highs, lows = (np.array(ends, np.float64) for ends in np.broadcast_arrays(maximum, minimum))
    equivalent, branches = equivalent_stress(highs, lows, resistance)
    peak_stress = np.maximum(highs, -lows)
    is_broken = (branches == STATIC_FAILURE) | breaks(peak_stress, resistance.ultimate_strength)
    return np.where(is_broken, inf, damage_per_cycle(equivalent, resistance.law))


def amplitude_damage(amplitude: ArrayLike, resistance: Resistance, mean: ArrayLike = 0) -> Floats:
    return cycle_damage(np.add(mean, amplitude), np.subtract(mean, amplitude), resistance)


def amplitude_at_ratio(cycles: ArrayLike, ratio: float, resistance: Resistance) -> Floats:
    """An S-N curve: the largest amplitude that lasts for each number of cycles, at R < 1."""
    slant, limit = mean_over_amplitude(ratio), 1 / np.asarray(cycles, float)
    return _largest(lambda sa: amplitude_damage(sa, resistance, slant * sa) <= limit, limit.shape)


def amplitude_at_mean(cycles: float, mean: ArrayLike, resistance: Resistance) -> Floats:
    """A line of the Haigh diagram. Where a rule jumps, it is the amplitude that first fails."""
    return _largest(lambda sa: amplitude_damage(sa, resistance, mean) <= 1 / cycles, np.shape(mean))


def _largest(lasts: Callable[[Floats], Array], shape: tuple[int, ...]) -> Floats:
    """Scan upward for the first amplitude that fails, then halve that step."""
    grid = np.append(0, np.geomspace(1e-3, STRONGEST_MPA, 800))
    lasting = lasts(grid.reshape(-1, *[1] * len(shape)))
    first = np.where(lasting.all(axis=0), len(grid) - 1, lasting.argmin(axis=0))
    low, high = grid[np.maximum(first - 1, 0)], grid[first]
    for _ in range(40):
        middle = (low + high) / 2
        passes = lasts(middle)
        low, high = np.where(passes, middle, low), np.where(passes, high, middle)
    return low
