"""A material's curve for random amplitudes about one mean."""

from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from fatigue_cli.methods.cycle_damage import cycle_damage
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.methods.spectral.mean_damage import MeanDamage, mean_damage
from fatigue_cli.methods.spectral.transform import Transform
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.resistance import Resistance

_PEAKS = np.linspace(0.05, 4.5, 90)
"""In standard deviations. One wave in 25 000 is higher."""


@dataclass(frozen=True)
class RandomCurve:
    """It runs on past the ultimate strength, since a random stress has no highest peak."""

    resistance: Resistance
    mean: float = 0.0

    @cached_property
    def averaged(self) -> MeanDamage:
        return mean_damage(self.per_cycle)

    def per_cycle(self, amplitudes: Floats, shifts: Floats | float = 0.0) -> Floats:
        """1/N about the mean plus `shifts`. It is infinite where the rule allows no such mean."""
        resistance, means = self.resistance._replace(ultimate_strength=inf), self.mean + shifts
        if resistance.rule.ignores_mean:  # This compiles in a fraction of the time.
            equivalent = resistance.kf * resistance.tested.per_amplitude * amplitudes
            return damage_per_cycle(equivalent, resistance.law)
        return cycle_damage(means + amplitudes, means - amplitudes, resistance)

    def gain_from_skewness(self, rms: float, transform: Transform) -> float:
        """The large cycles of a skewed stress have means of their own, which the methods leave out.

        This is the narrow-band damage with those means, over that without.
        """
        high, low = rms * transform(_PEAKS), rms * transform(-_PEAKS)
        with_means = self.per_cycle((high - low) / 2, (high + low) / 2)
        density = _PEAKS * np.exp(-(_PEAKS**2) / 2) * np.isfinite(with_means)
        without = density @ self.per_cycle((high - low) / 2)
        return float(density @ np.nan_to_num(with_means) / without) if without else 1.0
