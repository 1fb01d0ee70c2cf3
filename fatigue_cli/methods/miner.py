"""The Palmgren-Miner sum."""

import numpy as np

from fatigue_cli.methods.compiled import kernel
from fatigue_cli.model.arrays import Floats, Integers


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
