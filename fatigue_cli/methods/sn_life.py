"""Life on an S-N curve."""

from math import log2 as exact_log2

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.elementary import exp2, log2
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.resistance import LifeLaw

_LOG2_OF_10 = exact_log2(10)


@inlined
def _straightened(level: float, knees: Floats) -> float:
    """The log2 of the stress that has the same life on the curve's first slope."""
    straight = level
    for k in range(len(knees)):
        straight += knees[k, 1] * min(level - knees[k, 0], 0.0)
    return straight


@kernel
def _damage(equivalent: Floats, law: LifeLaw, damage: Floats) -> None:
    for i in range(len(equivalent)):
        damage[i] = log2(equivalent[i] - law.c)
    if len(law.knees):
        for i in range(len(equivalent)):
            damage[i] = _straightened(damage[i], law.knees)
    for i in range(len(equivalent)):
        once = exp2(law.b * damage[i] - law.a * _LOG2_OF_10)
        damage[i] = once if equivalent[i] > law.limit else 0.0


def damage_per_cycle(equivalent: Floats, law: LifeLaw) -> Floats:
    """1/N at a finite Seq. It is zero at and below the curve's limit."""
    damage = np.empty(equivalent.shape)
    _damage(equivalent.ravel(), law, damage.ravel())
    return damage
