"""Cycles that lie so near a jump in the rules that single precision cannot tell their side.

The damage jumps at the ends of a curve's range of R, at a mean of zero, and at the curve's limit.
A measured signal seldom has a large cycle there. A designed one often has all of them there.
"""

from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.counted_damage import Counts, Lives
from fatigue_cli.methods.elementary import either, higher
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.resistance import Resistance

NEAR = 1e-6
"""Of a point's largest stress."""
_STRESS_OF_A_CYCLE = 4
"""An equivalent stress moves by up to so many times as much as the ends of its cycle."""
_RATIOS_END_AT = -1e3, 1e3


class Jumps(NamedTuple):
    """Three stress ratios, and the curve's `limit` with the 1/N that lies just above it.

    A rule with no such jumps has ratios of 2, which no cycle with any tension has.
    """

    lowest_ratio: float
    highest_ratio: float
    reversed_ratio: float
    limit: float
    at_limit: float
    kf: float
    residual_stress: float


def jumps_of(resistance: Resistance) -> Jumps:
    tested, law = resistance.tested, resistance.law
    ratios = np.clip([tested.lowest_ratio, tested.highest_ratio, -1], *_RATIOS_END_AT)
    lowest, highest, reversed_ = np.where(resistance.rule.uses_tested_ratios, ratios, 2.0).tolist()
    at_limit = damage_per_cycle(np.array([(1 + NEAR) * law.limit]), law)[0]
    factors = float(resistance.kf), float(resistance.residual_stress)
    return Jumps(lowest, highest, reversed_, float(law.limit), float(at_limit), *factors)


def damage_at_stake(cycles: Counts, lives: Lives, sizes: Floats, jumps: Jumps) -> Floats:
    """Roughly, of the cycles near a jump in one pass of each signal. `sizes` are their largest."""
    at_stake = np.empty(len(sizes))
    columns = cycles.maximum, cycles.minimum, lives.equivalent, lives.per_cycle
    _at_stake(cycles.offsets, *columns, NEAR * jumps.kf * sizes, jumps, at_stake)
    return at_stake


@kernel
def _at_stake(
    offsets: Integers,
    maximum: Floats,
    minimum: Floats,
    equivalent: Floats,
    per_cycle: Floats,
    margins: Floats,
    jumps: Jumps,
    at_stake: Floats,
) -> None:
    for signal in range(len(margins)):
        first, margin, count, most = offsets[signal], margins[signal], 0, 0.0
        highs, lows = maximum[first : offsets[signal + 1]], minimum[first:]
        stresses, damages = equivalent[first:], per_cycle[first:]
        for k in range(len(highs)):
            high = jumps.kf * highs[k] + jumps.residual_stress
            low = jumps.kf * lows[k] + jumps.residual_stress
            is_near = abs(low - jumps.lowest_ratio * high) < margin
            is_near |= abs(low - jumps.highest_ratio * high) < margin
            is_near |= abs(low - jumps.reversed_ratio * high) < margin
            is_near |= abs(stresses[k] - jumps.limit) < _STRESS_OF_A_CYCLE * margin
            could_do = higher(
                damages[k], either(2 * stresses[k] > jumps.limit, jumps.at_limit, 0.0)
            )
            most, count = higher(most, either(is_near, could_do, 0.0)), count + is_near
        at_stake[signal] = most * count
