"""The Palmgren-Miner sum."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fatigue_cli.compiled import kernel
from fatigue_cli.model.arrays import Array, Floats, Integers

STATIC_LIFE = 0.5
"""A static failure comes on the first loading: half a cycle."""


class PointDamage(NamedTuple):
    """One value a point. `governing` is the row of the event that adds most, or -1.

    `worst_cycle` is the highest 1/N. The last two are None unless they were worked out.
    """

    damage: Floats
    governing: Integers
    static_failure: Array
    peak_stress: Floats
    worst_cycle: Floats
    non_proportionality: Floats | None = None
    swing: Floats | None = None


def static_damage(occurrences: ArrayLike) -> Floats:
    """What stands for 1/N. A load that is expected less than once must still fail the part."""
    return 1 / (STATIC_LIFE * np.minimum(occurrences, 1))


@kernel
def _sum(
    per_cycle: Floats, occurrences: Floats, damage: Floats, most: Floats, governing: Integers
) -> None:
    for cycle in range(len(occurrences)):
        once, times = per_cycle[cycle], occurrences[cycle]
        for i in range(len(damage)):
            share, so_far, leader = times * once[i], most[i], governing[i]
            damage[i] += share
            governing[i] = cycle if share > so_far else leader
            most[i] = max(share, so_far)


def miner_sum(per_cycle: Floats, occurrences: Floats) -> tuple[Floats, Integers]:
    """Sum of occurrences / N from 1/N (cycles, points), and the cycle that adds most, or -1."""
    damage, most = np.zeros((2, per_cycle.shape[1]))
    governing = np.full(len(damage), -1, np.int64)
    _sum(per_cycle, occurrences, damage, most, governing)
    return damage, governing
