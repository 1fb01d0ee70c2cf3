"""Cycles that lie so near a jump in the rules that single precision cannot tell their side.

The damage jumps at the ends of a curve's range of R, at a mean of zero, and at the curve's limit.
A measured signal seldom has a large cycle there. A designed one often has all of them there.
"""

from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.counted_damage import Counts, Lives
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.resistance import Resistance

NEAR = 1e-6
"""Of a point's largest stress."""
_STRESS_OF_A_CYCLE = 4
"""An equivalent stress moves by up to so many times as much as the ends of its cycle."""
_STRETCH = 512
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


@inlined
def _is_near(maximum: float, minimum: float, stress: float, margin: float, jumps: Jumps) -> bool:
    high = jumps.kf * maximum + jumps.residual_stress
    low = jumps.kf * minimum + jumps.residual_stress
    is_near = abs(low - jumps.lowest_ratio * high) < margin
    is_near |= abs(low - jumps.highest_ratio * high) < margin
    is_near |= abs(low - jumps.reversed_ratio * high) < margin
    is_near |= abs(stress - jumps.limit) < _STRESS_OF_A_CYCLE * margin
    return is_near & (2 * stress > jumps.limit)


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
    """To count the near ones of a stretch vectorises. Few stretches have any to add up."""
    for signal in range(len(margins)):
        margin, at_stake[signal] = margins[signal], 0.0
        for first in range(offsets[signal], offsets[signal + 1], _STRETCH):
            highs = maximum[first : min(first + _STRETCH, offsets[signal + 1])]
            lows, stresses, count = minimum[first:], equivalent[first:], 0
            for k in range(len(highs)):
                count += _is_near(highs[k], lows[k], stresses[k], margin, jumps)
            for k in range(len(highs) if count else 0):
                if _is_near(highs[k], lows[k], stresses[k], margin, jumps):
                    at_stake[signal] += max(per_cycle[first + k], jumps.at_limit)
