"""A material's curve and mean-stress rule as plain numbers in MPa, which kernels take whole."""

from itertools import pairwise
from math import inf, log2, log10
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.rules import MEAN_STRESS_RULES, NONE

POWER, LINEAR, TABLE = range(3)
"""How a curve gives Seq within its tested ratios: Smax (1 - R)^k, Sa + k Sm, or by a table."""


class LifeLaw(NamedTuple):
    """log10 N = a - b log10(Seq - c) down to the first knee, with no damage where Seq <= limit.

    `knees` is (knees, 2), by falling stress: log2 Seq, and the change of slope there over b.
    """

    a: float
    b: float
    c: float
    limit: float
    knees: Floats

    @classmethod
    def straight(cls, a: float, b: float, c: float = 0.0) -> Self:
        return cls(a, b, c, c, np.empty((0, 2)))

    @classmethod
    def bent(cls, cycles: float, stresses: list[float], slopes: list[float]) -> Self:
        """Through (cycles, stresses[0]), with a knee between two slopes at each further stress."""
        bends = zip(stresses[1:], pairwise(slopes), strict=True)
        knees = [
            (log2(stress), (lower_slope - above) / slopes[0])
            for stress, (above, lower_slope) in bends
        ]
        a = log10(cycles) + slopes[0] * log10(stresses[0])
        return cls(a, slopes[0], 0.0, 0.0, np.array(knees, float).reshape(-1, 2))

    @property
    def is_power_law(self) -> bool:
        """Whether N = 10^a Seq^-b at every stress."""
        return not self.limit and not len(self.knees)

    @property
    def least_slope(self) -> float:
        """The lowest k of N ~ Seq^-k anywhere on the curve."""
        return self.b * (1 + float(np.cumsum(self.knees[:, 1]).min(initial=0)))

    def scaled(self, factor: float) -> Self:
        """With every stress times `factor`."""
        knees = self.knees + np.array([log2(factor), 0])
        a = self.a + self.b * log10(factor)
        return self._replace(a=a, c=self.c * factor, limit=self.limit * factor, knees=knees)

    def stresses_at(self, cycles: ArrayLike) -> Floats:
        """The Seq that gives each life, or the limit if that is higher."""
        level, slope = (self.a - np.log10(cycles)) / self.b * log2(10), 1.0
        for knee, change in self.knees:
            level = np.where(level < knee, knee + (level - knee) * slope / (slope + change), level)
            slope += change
        return np.maximum(self.c + np.exp2(np.minimum(level, 1000)), self.limit)

    def stress_at(self, cycles: float) -> float:
        return float(self.stresses_at(cycles))


class Tested(NamedTuple):
    """What a curve itself says of mean stress.

    Between `lowest_ratio` and `highest_ratio`, Seq follows from the `form` and its constant `k`.
    Elsewhere a rule gives the amplitude at the mean Sm = base Sa, and Seq is `per_amplitude` times
    that. `table` has a row for each ratio, rising: Sm/Sa, then log2 of the amplitude at a set of
    rising lives. Its last row is that of the curve in which Seq is stated.
    """

    form: int
    k: float
    lowest_ratio: float
    highest_ratio: float
    per_amplitude: float
    base: float
    table: Floats
    ends_flat: bool = False

    @classmethod
    def at_one_ratio(cls, ratio: float, measure: str) -> Self:
        """`measure` is what the curve's stress is: an amplitude, a range or a maximum."""
        base = mean_over_amplitude(ratio)
        per_amplitude = {"amplitude": 1.0, "range": 2.0, "maximum": 1 + base}[measure]
        # At R = -1 the rules need no help, and the hand check names them.
        lowest, highest = (ratio, ratio) if base else (np.inf, -np.inf)
        return cls(LINEAR, 0.0, lowest, highest, per_amplitude, base, np.empty((0, 0)))


class MeanRule(NamedTuple):
    """`number` is a position in MEAN_STRESS_RULES.

    `constant` is the rule's strength, exponent or sensitivity. A rule that `has_strength_limit`
    allows no amplitude once the mean reaches that strength.
    """

    number: int
    constant: float
    has_strength_limit: bool
    uses_tested_ratios: bool

    @classmethod
    def named(cls, name: str, constant: float) -> Self:
        uses_tested_ratios = name in ("handbook", "soderberg")
        has_strength_limit = uses_tested_ratios or name in ("goodman", "gerber", "morrow")
        return cls(MEAN_STRESS_RULES.index(name), constant, has_strength_limit, uses_tested_ratios)

    @property
    def ignores_mean(self) -> bool:
        return self.number == NONE


class Resistance(NamedTuple):
    """All that turns a cycle into damage. A strength that is not known is infinite.

    A stress S counts as kf S + residual_stress. The surface factor and the probability of
    survival are already in `law`. Yielding shifts the mean of a cycle that would pass `yields_at`.
    """

    law: LifeLaw
    tested: Tested
    rule: MeanRule
    yield_strength: float
    ultimate_strength: float
    kf: float = 1.0
    residual_stress: float = 0.0
    yields_at: float = inf


def mean_over_amplitude(ratio: float) -> float:
    return (1 + ratio) / (1 - ratio)
