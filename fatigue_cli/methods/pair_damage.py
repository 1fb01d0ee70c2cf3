"""From the tensors of solved steps to damage, for cycles between pairs of load cases."""

from dataclasses import dataclass
from importlib import import_module
from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.elementary import either
from fatigue_cli.methods.loose_steps import LooseSteps
from fatigue_cli.methods.mean_stress import STATIC_FAILURE, equivalent_stress
from fatigue_cli.methods.miner import PointDamage, miner_sum, static_damage
from fatigue_cli.methods.pair_rules import PAIR_RULES
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.methods.superposition import Cases, Weights, superpose
from fatigue_cli.methods.tensors import ROUNDING
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.resistance import Resistance


class Readings(NamedTuple):
    """What a pair rule gives: Smax and Smin, (readings, cycles, points)."""

    cases: Cases
    maximum: Floats
    minimum: Floats


class Cycles(NamedTuple):
    """Every line of the hand check, (cycles, points), from the worse of the `readings`.

    `per_cycle` is 1/N.
    """

    readings: Readings
    maximum: Floats
    minimum: Floats
    equivalent: Floats
    branches: Array
    per_cycle: Floats


def read_pairs(
    steps: Array | LooseSteps, rows: range, weights: Weights, pairs: Integers, pair_rule: str
) -> Readings:
    """At some rows of `steps`, (steps, points, 6). `pairs` (cycles, 2) are rows of `weights`."""
    rule = import_module(PAIR_RULES[pair_rule])
    cases = superpose(steps, rows, weights, rule.READS_TENSORS)
    maximum, minimum = np.empty((2, rule.READINGS, len(pairs), len(rows)))
    rule.reduce(cases, pairs, maximum, minimum)
    return Readings(cases, maximum, minimum)


@kernel
def _keep_worse(equivalent: Floats, branches: Array, maximum: Floats, minimum: Floats) -> Floats:
    """Of two readings (2, values). The first row of Seq and the branches becomes the worse."""
    ends = np.empty(maximum.shape)
    for i in range(maximum.shape[1]):
        is_worse = equivalent[1, i] > (1 + ROUNDING) * equivalent[0, i]
        equivalent[0, i] = either(is_worse, equivalent[1, i], equivalent[0, i])
        branches[0, i] = either(is_worse, branches[1, i], branches[0, i])
        ends[0, i] = either(is_worse, maximum[1, i], maximum[0, i])
        ends[1, i] = either(is_worse, minimum[1, i], minimum[0, i])
    return ends


@dataclass(frozen=True)
class PairDamage:
    """`pairs` (cycles, 2) are rows of `weights`. Every cycle occurs more than zero times."""

    weights: Weights
    pairs: Integers
    occurrences: Floats
    resistance: Resistance
    pair_rule: str = "envelope"

    @property
    def values_per_point(self) -> int:
        return max(len(self.pairs), len(self.weights.offsets))

    def cycles(self, steps: Array | LooseSteps, rows: range) -> Cycles:
        """The cycles at some rows of `steps`, (steps, points, 6)."""
        return self._with_lives(read_pairs(steps, rows, self.weights, self.pairs, self.pair_rule))

    def summed(self, cycles: Cycles) -> PointDamage:
        damage, governing = miner_sum(cycles.per_cycle, self.occurrences)
        return PointDamage(
            damage,
            governing,
            static_failure=cycles.branches.max(axis=0) == STATIC_FAILURE,
            peak_stress=cycles.readings.cases.peak,
            worst_cycle=cycles.per_cycle.max(axis=0),
        )

    def scaled_damage(self, cycles: Cycles, factor: Floats) -> Floats:
        """The damage at each point, with every load there times its factor."""
        readings = cycles.readings
        scaled = Readings(readings.cases, readings.maximum * factor, readings.minimum * factor)
        return miner_sum(self._with_lives(scaled, factor).per_cycle, self.occurrences)[0]

    def _with_lives(self, readings: Readings, factor: Floats | float = 1.0) -> Cycles:
        """`factor` is that by which the readings are larger than their cases."""
        maximum, minimum, equivalent, branches = self._worse_reading(readings)
        cases, strength = readings.cases, self.resistance.ultimate_strength
        if breaks(factor * cases.peak, strength).any():
            broken_cases = breaks(factor * np.maximum(cases.s1, cases.mises), strength)
            overloaded = broken_cases[self.pairs].any(axis=1)
            equivalent[overloaded], branches[overloaded] = np.inf, STATIC_FAILURE
        per_cycle = damage_per_cycle(equivalent, self.resistance.law)
        if branches.max() == STATIC_FAILURE:
            broken = static_damage(self.occurrences)
            np.copyto(per_cycle, broken[:, None], where=branches == STATIC_FAILURE)
        return Cycles(readings, maximum, minimum, equivalent, branches, per_cycle)

    def _worse_reading(self, readings: Readings) -> tuple[Floats, Floats, Floats, Array]:
        """Its Smax, Smin, Seq and branch. With no mean-stress rule, a sign hides nothing."""
        maximum, minimum = readings.maximum, readings.minimum
        if len(maximum) == 1 or self.resistance.rule.ignores_mean:
            equivalent, branches = equivalent_stress(maximum[0], minimum[0], self.resistance)
            return maximum[0], minimum[0], equivalent, branches
        equivalent, branches = equivalent_stress(maximum, minimum, self.resistance)
        columns = (column.reshape(2, -1) for column in (equivalent, branches, maximum, minimum))
        high, low = _keep_worse(*columns).reshape(maximum.shape)
        return high, low, equivalent[0], branches[0]
