"""From the tensors of solved steps to the strain-life damage of one event."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.low_cycle import lives
from fatigue_cli.methods.low_cycle.loops import loops
from fatigue_cli.methods.low_cycle.memory import local_history
from fatigue_cli.methods.miner import PointDamage, static_damage
from fatigue_cli.methods.pair_damage import read_pairs
from fatigue_cli.methods.signed_stress import Signed, signed_stresses
from fatigue_cli.methods.superposition import Loading, Weights
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.cyclic import Deformation, Endurance


class Notch(NamedTuple):
    """An elastic stress S counts as kf S + residual_stress. `mean_rule` is swt, morrow or none."""

    metal: Deformation
    curve: Endurance
    mean_rule: str
    kf: float = 1.0
    residual_stress: float = 0.0


class Hysteresis(NamedTuple):
    """By loop: its signal, the `elastic` tips (2, loops), the local ones, and 1/N.

    The last two are by signal.
    """

    signals: Integers
    counts: Floats
    elastic: Floats
    maximum: Floats
    minimum: Floats
    strain_amplitude: Floats
    per_cycle: Floats
    damage: Floats
    static_failure: Array


def hysteresis(elastic: Floats, repeats: bool, notch: Notch, occurrences: float = 1) -> Hysteresis:
    """The loops of elastic stresses (signals, samples), and their damage."""
    if notch.kf != 1 or notch.residual_stress:
        elastic = notch.kf * elastic + notch.residual_stress
    stress, strain = local_history(elastic, repeats, notch.metal)
    cycles = loops(elastic, repeats)
    tips, amplitude = cycles.tips(stress), abs(np.subtract(*cycles.tips(strain))) / 2
    high, low = np.maximum(*tips), np.minimum(*tips)
    if notch.mean_rule == "swt":
        once = lives.smith_watson_topper(amplitude, high, notch.curve)
    else:
        mean = (high + low) / 2 if notch.mean_rule == "morrow" else 0.0
        once = lives.morrow(amplitude, mean, notch.curve)
    failed = np.maximum(strain.max(axis=1), -strain.min(axis=1)) >= notch.curve.breaking_strain
    failed[cycles.points[once >= lives.BROKEN]] = True
    summed = np.bincount(cycles.points, cycles.counts * once, len(elastic))
    damage = occurrences * np.maximum(summed, failed * static_damage(occurrences))
    ends = np.array(cycles.tips(elastic))
    return Hysteresis(
        cycles.points, cycles.counts, ends, high, low, amplitude, once, damage, failed
    )


@dataclass(frozen=True)
class StrainDamage:
    """One event, as a part of a DutyDamage. `reduction` is a pair rule, or else a scalar."""

    loading: Loading
    occurrences: float
    repeats: bool
    notch: Notch
    is_pair: bool
    reduction: str

    @property
    def values_per_point(self) -> int:
        return self.loading.samples

    def cycles(self, steps: Array, rows: range) -> Signed:
        """The elastic signals, sample by sample, at some rows of `steps`, (steps, points, 6)."""
        with_opposite = self.notch.mean_rule != "none"
        if self.is_pair:
            signed = self._of_pair(steps, rows, with_opposite)
        else:
            by_mises = self.reduction == "signed-mises"
            signed = signed_stresses(steps, rows, self.loading, by_mises, with_opposite)
            signed = signed._replace(signals=self.loading.in_order(signed.signals))
        # The peak tells of a stress that is no number, and the run then ends with its place.
        signed.signals[~(signed.peak[signed.points] < 1e100)] = 0
        return signed

    def loops(self, signals: Floats) -> Hysteresis:
        return hysteresis(signals, self.repeats, self.notch, self.occurrences)

    def summed(self, elastic: Signed) -> PointDamage:
        local, worst_cycle = self.loops(elastic.signals), np.zeros(len(elastic.signals))
        np.maximum.at(worst_cycle, local.signals, local.per_cycle)
        return elastic.summed(local.damage, local.static_failure, worst_cycle)

    def at_one_point(self, steps: Array) -> tuple[Signed, bool]:
        """Its worse signal alone, and whether that is the opposite stress."""
        elastic = self.cycles(steps, range(1))
        worse = int(elastic.worst(self.loops(elastic.signals).damage)[0])
        signal = elastic.signals[worse : worse + 1]
        return elastic._replace(signals=signal, points=elastic.points[:1]), worse > 0

    def scaled_damage(self, elastic: Signed, factor: Floats) -> Floats:
        """The damage at each point, with every load there times its factor."""
        damage = self.loops(elastic.signals * factor[elastic.points, None]).damage
        return damage[elastic.worst(damage)]

    def _of_pair(self, steps: Array, rows: range, with_opposite: bool) -> Signed:
        loading = self.loading
        weights = Weights.of([dict(zip(loading.steps, f, strict=True)) for f in loading.loads.T])
        readings = read_pairs(steps, rows, weights, loading.order[None], self.reduction)
        ends = np.stack([readings.maximum[:, 0], readings.minimum[:, 0]], axis=2)
        differing = np.flatnonzero((ends[-1] != ends[0]).any(axis=1) & with_opposite)
        signals = np.concatenate([ends[0], ends[-1, differing]])
        points = np.append(np.arange(len(rows)), differing)
        return Signed(signals, points, readings.cases.peak, *np.zeros((2, len(rows))))
