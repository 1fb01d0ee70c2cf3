"""From the invariants of a cycle to its life."""

from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.mean_stress import equivalent_stress
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.resistance import LifeLaw, Resistance

LEAST_WEIGHT = 1 / 3
"""That of a metal which is as strong in torsion as in tension. None is stronger."""
_LIVES = 1.0, 1e12
"""Beyond these, W stays as it is at the nearer one."""


class Invariants(NamedTuple):
    """Of each cycle, in MPa and before Kf: the amplitudes A and Ia, and the mean Sm."""

    mises: Floats
    trace: Floats
    mean: Floats

    def times(self, factor: Floats) -> "Invariants":
        return Invariants(*(factor * column for column in self))


class Lives(NamedTuple):
    """Of each cycle: W, Sa before Kf, Seq, the branch of the mean-stress rule, and 1/N."""

    weight: Floats
    amplitude: Floats
    equivalent: Floats
    branches: Array
    per_cycle: Floats


class ShearCurve(NamedTuple):
    """The amplitudes in fully reversed torsion, and those in tension to compare them with."""

    torsion: LifeLaw
    tension: LifeLaw


@dataclass(frozen=True)
class Strength:
    """`shear` is the material's curve in torsion, or else one W for every life."""

    resistance: Resistance
    shear: ShearCurve | float = 1.0

    def weights(self, mises: Floats) -> Floats:
        """W = (f/t)^2 / 3, with f and t at the life that torsion of this A would have."""
        if not isinstance(self.shear, ShearCurve):
            return np.full(mises.shape, max(self.shear, LEAST_WEIGHT))
        per_cycle = damage_per_cycle(self.resistance.kf * mises / sqrt(3), self.shear.torsion)
        return _weights_at(1 / np.clip(per_cycle, 1 / _LIVES[1], 1 / _LIVES[0]), self.shear)

    @cached_property
    def weight_range(self) -> tuple[float, float]:
        """The lowest and the highest W at any life."""
        if not isinstance(self.shear, ShearCurve):
            return (max(self.shear, LEAST_WEIGHT),) * 2
        weights = _weights_at(np.geomspace(*_LIVES, 2401), self.shear)
        return 0.99 * float(weights.min()), 1.01 * float(weights.max())

    def lives(self, cycles: Invariants) -> Lives:
        weight = self.weights(cycles.mises)
        amplitude = amplitude_of(cycles.mises, cycles.trace, weight)
        return Lives(weight, amplitude, *on_curve(amplitude, cycles.mean, self.resistance))


def amplitude_of(mises: Floats, trace: Floats, weight: Floats) -> Floats:
    """Sa^2 = W A^2 + (1 - W) Ia^2, which meets the curves in tension and in torsion.

    A metal that is weak in shear (W > 1) gets no credit where Ia passes A. And Sa is at least the
    amplitude of the hydrostatic stress, Ia/3, which von Mises does not feel.
    """
    excess = trace**2 - mises**2
    squares = mises**2 + (1 - weight) * np.where(weight > 1, np.minimum(excess, 0), excess)
    return np.maximum(np.sqrt(squares), trace / 3)


def on_curve(
    amplitude: Floats, mean: Floats, resistance: Resistance
) -> tuple[Floats, Array, Floats]:
    """Seq, the rule's branch, and 1/N. A static failure has an infinite Seq, and no true 1/N."""
    equivalent, branches = equivalent_stress(mean + amplitude, mean - amplitude, resistance)
    return equivalent, branches, damage_per_cycle(equivalent, resistance.law)


def _weights_at(lives: Floats, curves: ShearCurve) -> Floats:
    ratio = curves.tension.stresses_at(lives) / curves.torsion.stresses_at(lives)
    return np.maximum(ratio**2 / 3, LEAST_WEIGHT)
