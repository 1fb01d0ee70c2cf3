"""The one cycle that stands for those that do a loading's damage, and the stresses in it.

Its amplitude and mean are those of the counted cycles, weighted by their damage. Another stress
follows by its regression on the counted ones. That is exact under proportional load and for sine
waves. Plain averages over time would not do: a long rest would hide the mean of a rare peak.
"""

from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.plane.counting.signals import Counts
from fatigue_cli.methods.tensors import ROUNDING
from fatigue_cli.model.arrays import Floats


class Typical(NamedTuple):
    """Of the counted signals together (points), and of each other stress (points, others)."""

    amplitude: Floats
    mean: Floats
    other_amplitudes: Floats
    other_means: Floats


def noise_of(means: Floats, covariances: Floats) -> Floats:
    """The stress at each point below which there is only rounding."""
    return ROUNDING * np.sqrt((means**2).sum(axis=1) + np.trace(covariances, axis1=1, axis2=2))


def typical_cycle(
    cycles: Counts,
    slope: float,
    counted: Floats,
    others: Floats,
    means: Floats,
    covariances: Floats,
) -> Typical:
    """`counted` (points, signals, 6) resolve uncorrelated signals, and `others` the rest."""
    weights = (cycles.amplitudes / cycles.spread(cycles.largest + 1e-300)) ** slope
    amplitudes, middles = (
        _ratio(cycles.total(weights * column), cycles.total(weights)).reshape(counted.shape[:2])
        for column in (cycles.amplitudes, cycles.middles)
    )
    with_counted, floor = counted @ covariances, noise_of(means, covariances)[:, None] ** 2
    variances = (with_counted * counted).sum(axis=2)
    on_average = (counted @ means[..., None])[..., 0]
    middles = np.where(amplitudes > 0, middles, on_average)
    shifts = _ratio(middles - on_average, variances, floor)
    state = means + (shifts[..., None] * with_counted).sum(axis=1)
    amplitude = np.linalg.norm(amplitudes, axis=1)
    whole = variances.sum(axis=1, keepdims=True)
    crest_squared = np.where(whole > floor, _ratio(amplitude[:, None] ** 2, whole), 2.0)
    swings = np.sqrt(crest_squared * np.abs(((others @ covariances) * others).sum(axis=2)))
    return Typical(
        amplitude, np.linalg.norm(middles, axis=1), swings, (others * state[:, None]).sum(2)
    )


def _ratio(above: Floats, denominator: Floats, floor: Floats | float = 0.0) -> Floats:
    return np.divide(above, denominator, out=np.zeros(above.shape), where=denominator > floor)
