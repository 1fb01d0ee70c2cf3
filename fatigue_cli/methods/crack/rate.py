"""How far one cycle grows a crack, and how the plastic zone of an earlier peak slows it.

`intensity` is Y sqrt(pi a): the stress intensity of a unit stress, in sqrt(mm). The reset stress
is the stress whose plastic zone would just reach the boundary of the zone that is there.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.model.arrays import Floats

MODELS = ("none", "reset-stress", "wheeler", "willenborg")
NONE, RESET_STRESS, WHEELER, WILLENBORG = range(len(MODELS))
_NEAREST_TO_KF = 1e-3
"""Of Kf. Nearer than this the rate stays as it is: no life is left, and at Kf the part breaks."""
_VALUES_AT_ONCE = 2**20


class Law(NamedTuple):
    """da/dN = c (Kmax^(1 - walker) dK^walker)^m, in mm and MPa sqrt(mm). Paris has walker = 1.

    Stress below `floor` is no part of a range: it is 0, or -inf if compression counts. Forman's
    law has a finite `forman`, its Kf, and divides by (1 - R) (Kf - Kmax).
    """

    c: float
    m: float
    walker: float = 1.0
    threshold: float = 0.0
    toughness: float = inf
    floor: float = -inf
    forman: float = inf


class Retardation(NamedTuple):
    """A peak leaves a plastic zone of `zone` Kmax^2.

    `constant` is Wheeler's exponent, or Willenborg's shut-off ratio. For the reset stress Sr, the
    crack opens at `closures` times Sr, given at the `ratios` Smin / Sr.
    """

    model: int = NONE
    zone: float = 0.0
    constant: float = 0.0
    ratios: Floats = np.zeros(1)
    closures: Floats = np.zeros(1)


UNRETARDED = Retardation()


@inlined
def driving_range(high: float, low: float, law: Law) -> float:
    """The stress range at R = 0 that grows the crack as fast."""
    span = high - max(low, law.floor)
    if law.walker == 1:
        return max(span, 0.0)
    return high * (span / high) ** law.walker if high > 0 and span > 0 else 0.0


@inlined
def _closure(ratio: float, ratios: Floats, closures: Floats) -> float:
    closure = closures[0]
    for i in range(1, len(ratios)):
        share = (ratio - ratios[i - 1]) / (ratios[i] - ratios[i - 1])
        closure += min(max(share, 0.0), 1.0) * (closures[i] - closures[i - 1])
    return closure


@inlined
def growth(
    high: float, low: float, reset: float, intensity: float, law: Law, retardation: Retardation
) -> float:
    """In mm, for a cycle between two stresses."""
    model, constant = retardation.model, retardation.constant
    factor, reset = 1.0, max(reset, high)
    if model == RESET_STRESS and reset > 0:
        low = max(low, reset * _closure(low / reset, retardation.ratios, retardation.closures))
    elif model != NONE and reset > max(high, 0.0):
        if high <= 0:
            return 0.0
        if model == WHEELER:
            factor = (high / reset) ** (2 * constant)
        else:
            share = max(1 - law.threshold / (high * intensity), 0.0) / (constant - 1)
            residual = share * (reset - high)
            high, low = high - residual, max(low - residual, min(low, 0.0))
            if high <= 0:
                return 0.0
    driving = driving_range(high, low, law) * intensity
    if not driving > law.threshold:
        return 0.0
    if law.forman < inf:
        peak = high * intensity
        factor *= peak / driving / max(law.forman - peak, _NEAREST_TO_KF * law.forman)
    return factor * law.c * driving**law.m


@kernel
def _driving_ranges(highs: Floats, lows: Floats, law: Law, ranges: Floats) -> None:
    for i in range(len(highs)):
        ranges[i] = driving_range(highs[i], lows[i], law)


def mean_growth(
    highs: Floats, lows: Floats, shares: Floats, intensities: Floats, law: Law
) -> Floats:
    """With no retardation, (intensities, mixes), for `shares` (cycles, mixes) of these cycles."""
    ranges = np.empty(len(highs))
    _driving_ranges(highs, lows, law, ranges)
    if law.forman < inf:
        return _by_forman(highs, ranges, shares, intensities, law)
    order = np.argsort(-ranges)
    sums = np.cumsum(shares[order] * ranges[order, None] ** law.m, axis=0)
    above_threshold = np.searchsorted(-ranges[order], -law.threshold / intensities)
    sums = np.vstack([np.zeros(shares.shape[1]), sums])
    return law.c * intensities[:, None] ** law.m * sums[above_threshold]


def _by_forman(
    highs: Floats, ranges: Floats, shares: Floats, intensities: Floats, law: Law
) -> Floats:
    """Its rate is no product of a cycle's part and a size's part, so each pair is worked out."""
    tensile = ranges > 0
    highs, ranges = highs[tensile], ranges[tensile]
    weights, sums = shares[tensile] * (ranges ** (law.m - 1) * highs)[:, None], []
    passes = len(intensities) * len(highs) // _VALUES_AT_ONCE + 1
    for some in np.array_split(intensities[:, None], min(passes, len(intensities))):
        margins = np.maximum(law.forman - some * highs, _NEAREST_TO_KF * law.forman)
        sums.append((some * ranges > law.threshold) / margins @ weights)
    return law.c * intensities[:, None] ** law.m * np.vstack(sums)
