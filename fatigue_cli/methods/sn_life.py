"""Life on an S-N curve."""

from math import log2 as exact_log2

import numpy as np

from fatigue_cli.methods.compiled import kernel
from fatigue_cli.methods.elementary import exp2, log2
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.curves import LifeLaw


@kernel
def _damage(equivalent: Floats, log2_life: float, b: float, c: float, damage: Floats) -> None:
    for i in range(len(equivalent)):
        damage[i] = b * log2(equivalent[i] - c) - log2_life
    for i in range(len(equivalent)):
        once = exp2(damage[i])
        damage[i] = once if equivalent[i] > c else 0.0


def damage_per_cycle(equivalent: Floats, law: LifeLaw) -> Floats:
    """1/N, from log10 N = a - b log10(Seq - c). It is zero where Seq <= c."""
    damage = np.empty(equivalent.shape)
    _damage(equivalent.ravel(), law.a * exact_log2(10), law.b, law.c, damage.ravel())
    return damage
