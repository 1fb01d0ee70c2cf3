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

    `per_cycle` is 1/N. `by_second` are the flat places where the second reading is the worse.
    """

    readings: Readings
    by_second: Integers
    equivalent: Floats
    branches: Array
    per_cycle: Floats

    @property
    def maximum(self) -> Floats:
        return self._of_the_worse(self.readings.maximum)

    @property
    def minimum(self) -> Floats:
        return self._of_the_worse(self.readings.minimum)

    def _of_the_worse(self, ends: Floats) -> Floats:
        worse = ends[0].copy()
        worse.put(self.by_second, ends[-1].take(self.by_second))
        return worse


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
def _with_more_tension(maximum: Floats, places: Integers) -> int:
    """List where the second of two readings (2, values) has the higher Smax, and count them.

    Elsewhere it has neither more tension nor more range, and so cannot be the worse.
    """
    count, first, second = 0, maximum[0], maximum[1]
    for i in range(len(first)):
        places[np.uint64(count)] = i
        count += second[i] > first[i]
    return count


@kernel
def _keep_worse(
    equivalent: Floats, branches: Array, places: Integers, other: Floats, other_branches: Array
) -> int:
    """Take the other Seq where it is higher. Those places move to the front, and are counted."""
    count = 0
    for k in range(len(places)):
        i = np.uint64(places[k])
        is_worse = other[k] > (1 + ROUNDING) * equivalent[i]
        equivalent[i] = either(is_worse, other[k], equivalent[i])
        branches[i] = either(is_worse, other_branches[k], branches[i])
        places[count] = places[k]
        count += is_worse
    return count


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
        readings = import_module(PAIR_RULES[self.pair_rule]).READINGS
        return max(readings * len(self.pairs), len(self.weights.offsets))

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
        by_second, equivalent, branches = self._worse_reading(readings)
        cases, strength = readings.cases, self.resistance.ultimate_strength
        if breaks(factor * cases.peak, strength).any():
            broken_cases = breaks(factor * np.maximum(cases.s1, cases.mises), strength)
            overloaded = broken_cases[self.pairs].any(axis=1)
            equivalent[overloaded], branches[overloaded] = np.inf, STATIC_FAILURE
        per_cycle = damage_per_cycle(equivalent, self.resistance.law)
        if branches.max() == STATIC_FAILURE:
            broken = static_damage(self.occurrences)
            np.copyto(per_cycle, broken[:, None], where=branches == STATIC_FAILURE)
        return Cycles(readings, by_second, equivalent, branches, per_cycle)

    def _worse_reading(self, readings: Readings) -> tuple[Integers, Floats, Array]:
        """Where it is the second, and its Seq and branch. With no mean stress, no sign matters."""
        maximum, minimum = readings.maximum, readings.minimum
        equivalent, branches = equivalent_stress(maximum[0], minimum[0], self.resistance)
        if len(maximum) == 1 or self.resistance.rule.ignores_mean:
            return np.empty(0, np.int64), equivalent, branches
        places = np.empty(equivalent.size, np.int64)
        places = places[: _with_more_tension(maximum.reshape(2, -1), places)]
        ends = maximum[1].take(places), minimum[1].take(places)
        second = equivalent_stress(*ends, self.resistance)
        count = _keep_worse(equivalent.ravel(), branches.ravel(), places, *second)
        return places[:count], equivalent, branches
