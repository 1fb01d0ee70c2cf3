"""From the tensors of solved steps to damage, for a sequence or a history."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.elementary import highest_size
from fatigue_cli.methods.mean_stress import STATIC_FAILURE, equivalent_stress
from fatigue_cli.methods.miner import PointDamage, static_damage
from fatigue_cli.methods.rainflow import Counted, count_cycles
from fatigue_cli.methods.signed_stress import Signed, signed_stresses
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.methods.superposition import Loading
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.resistance import Resistance


class Counts(NamedTuple):
    """Signal k of `signed` has the cycles offsets[k]:offsets[k + 1]."""

    offsets: Integers
    maximum: Floats
    minimum: Floats
    counts: Floats
    signed: Signed


class Lives(NamedTuple):
    """The first three are by cycle, and `per_cycle` is 1/N. The others are by signal."""

    equivalent: Floats
    branches: Array
    per_cycle: Floats
    damage: Floats
    static_failure: Array
    worst_cycle: Floats


@kernel
def _count(
    signals: Floats, repeats: bool, stack: Floats, offsets: Integers, cycles: Counted
) -> None:
    for row in range(len(signals)):
        first = offsets[row]
        maxima, minima, counts = cycles.maxima[first:], cycles.minima[first:], cycles.counts[first:]
        offsets[row + 1] = first + count_cycles(
            signals[row], repeats, stack, maxima, minima, counts
        )


@kernel
def _sum(
    offsets: Integers, counts: Floats, per_cycle: Floats, total: Floats, worst: Floats
) -> None:
    for row in range(len(total)):
        once, times = per_cycle[offsets[row] : offsets[row + 1]], counts[offsets[row] :]
        so_far = 0.0
        for k in range(len(once)):
            so_far += times[k] * once[k]
        total[row], worst[row] = so_far, highest_size(once)


@dataclass(frozen=True)
class CountedDamage:
    """One event, which occurs more than zero times. With `repeats`, its residue is closed."""

    loading: Loading
    occurrences: float
    repeats: bool
    resistance: Resistance
    scalar: str = "principal"

    @property
    def values_per_point(self) -> int:
        return self.loading.samples

    def cycles(self, steps: Array, rows: range) -> Counts:
        """The cycles at some rows of the array `steps`, (steps, points, 6)."""
        by_mises = self.scalar == "signed-mises"
        with_opposite = not self.resistance.rule.ignores_mean
        signed = signed_stresses(steps, rows, self.loading, by_mises, with_opposite)
        signals = self.loading.in_order(signed.signals)
        offsets, cycles = np.zeros(len(signals) + 1, np.int64), np.empty((3, signals.size))
        stack = np.empty(2 * self.loading.samples)
        _count(signals, self.repeats, stack, offsets, Counted(*cycles))
        maximum, minimum, counts = cycles[:, : offsets[-1]]
        return Counts(offsets, maximum, minimum, counts, signed)

    def lives(self, cycles: Counts) -> Lives:
        equivalent, branches = equivalent_stress(cycles.maximum, cycles.minimum, self.resistance)
        per_cycle = damage_per_cycle(equivalent, self.resistance.law)
        failed = breaks(cycles.signed.peak, self.resistance.ultimate_strength)[cycles.signed.points]
        broken = float(static_damage(self.occurrences))
        if failed.any():  # Where the part breaks, no cycle counts for more than that.
            of_broken_signal = np.repeat(failed, np.diff(cycles.offsets))
            np.minimum(per_cycle, broken, out=per_cycle, where=of_broken_signal)
        if branches.max(initial=0) == STATIC_FAILURE:
            failing = np.flatnonzero(branches == STATIC_FAILURE)
            per_cycle[failing] = broken
            failed[np.searchsorted(cycles.offsets, failing, side="right") - 1] = True
        once, worst = np.empty((2, len(failed)))
        _sum(cycles.offsets, cycles.counts, per_cycle, once, worst)
        damage = self.occurrences * np.maximum(once, broken * failed)
        return Lives(equivalent, branches, per_cycle, damage, failed, worst)

    def summed(self, cycles: Counts) -> PointDamage:
        lives = self.lives(cycles)
        return cycles.signed.summed(lives.damage, lives.static_failure, lives.worst_cycle)

    def at_one_point(self, steps: Array) -> tuple[Counts, bool]:
        return self.worse_signal(self.cycles(steps, range(1)))

    def worse_signal(self, cycles: Counts) -> tuple[Counts, bool]:
        """Of one point: the cycles of that alone, and whether it is the opposite stress."""
        worse = int(cycles.signed.worst(self.lives(cycles).damage)[0])
        rows, signed = slice(*cycles.offsets[worse : worse + 2]), cycles.signed
        alone = signed._replace(signals=signed.signals[worse : worse + 1], points=signed.points[:1])
        offsets = np.array([0, rows.stop - rows.start])
        columns = cycles.maximum[rows], cycles.minimum[rows], cycles.counts[rows]
        return Counts(offsets, *columns, alone), worse > 0

    def scaled_damage(self, cycles: Counts, factor: Floats) -> Floats:
        """The damage at each point, with every load there times its factor."""
        of_cycles = np.repeat(factor[cycles.signed.points], np.diff(cycles.offsets))
        scaled = cycles._replace(
            maximum=cycles.maximum * of_cycles,
            minimum=cycles.minimum * of_cycles,
            signed=cycles.signed._replace(peak=cycles.signed.peak * factor),
        )
        return self.summed(scaled).damage
