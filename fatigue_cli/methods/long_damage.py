"""The damage of a long history: as `counted_damage` gives it to 0.1%, in about half of the time."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.counted_damage import CountedDamage, Counts
from fatigue_cli.methods.long_rainflow import Room, count_long
from fatigue_cli.methods.long_signed_stress import Channels, LongSigned, long_signed_stresses
from fatigue_cli.methods.mean_stress import equivalent_stress
from fatigue_cli.methods.miner import PointDamage
from fatigue_cli.methods.near_jumps import NEAR, Jumps, damage_at_stake, jumps_of
from fatigue_cli.methods.signed_stress import Signed
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.model.arrays import Array, Floats, Integers

LONG = 1000
"""In samples."""
_POINTS_SHARE_A_CALL, _MOST_VALUES = 4, 2**15
_WIDER = 0.1
"""Of the largest stress. A cycle that is so much wider covers any step in a curve's formula."""
_SHARE_THAT_MATTERS = 1e-4
_MINIMA = np.linspace(0, 0.875, 8)[:, None]


@kernel
def _count(
    signals: Array,
    rows: Integers,
    scales: Floats,
    repeats: bool,
    room: Room,
    offsets: Integers,
    cycles: Floats,
) -> None:
    for k in range(len(rows)):
        maxima, minima, counts = (
            cycles[0, offsets[k] :],
            cycles[1, offsets[k] :],
            cycles[2, offsets[k] :],
        )
        count, scale = (
            count_long(signals[rows[k]], repeats, room, maxima, minima, counts),
            scales[k],
        )
        for i in range(count):
            maxima[i] *= scale
            minima[i] *= scale
        offsets[k + 1] = offsets[k] + count


class Uncounted:
    """The two signals of some points, which are counted only once they are needed.

    The first signal of each point comes first, and then the second of each.
    """

    def __init__(self, signed: LongSigned, repeats: bool, with_opposite: bool) -> None:
        self.signed, self._repeats, count = signed, repeats, len(signed.peak)
        self.points = np.tile(np.arange(count), 2)
        self.are_read = np.append(np.ones(count, bool), with_opposite & (signed.highest[1] > 0))

    def of_points(self, rows: Integers) -> Signed:
        """For the signals of these rows. Their samples are left out."""
        signed = self.signed
        rest = signed.peak, signed.non_proportionality, signed.swing
        return Signed(np.empty((len(rows), 0)), self.points[rows], *rest)

    def counted(self, rows: Integers) -> Counts:
        signals = self.signed.signals.reshape(len(self.points), -1)
        offsets, cycles = (
            np.zeros(len(rows) + 1, np.int64),
            np.empty((3, len(rows) * signals.shape[1])),
        )
        scales = self.signed.scale[self.points[rows]]
        _count(signals, rows, scales, self._repeats, Room.for_signals(signals), offsets, cycles)
        maximum, minimum, counts = cycles[:, : offsets[-1]]
        return Counts(offsets, maximum, minimum, counts, self.of_points(rows))

    @cached_property
    def in_full(self) -> Counts:
        return self.counted(np.flatnonzero(self.are_read))


class InSingle(NamedTuple):
    """Some points in single precision. Those that it does not serve are `in_double` as well."""

    signals: Uncounted
    sums: PointDamage
    in_double: dict[int, Counts]


@dataclass(frozen=True)
class LongDamage:
    """`plain` is the same event, for the rules, the curve and any point that is delicate."""

    plain: CountedDamage
    channels: Channels

    @property
    def values_per_point(self) -> int:
        return min(self.plain.loading.samples // _POINTS_SHARE_A_CALL, _MOST_VALUES)

    def cycles(self, steps: Array, rows: range) -> InSingle | Counts:
        plain = self.plain
        units = steps[plain.loading.steps, rows.start : rows.stop].transpose(1, 0, 2)
        by_mises, with_opposite = (
            plain.scalar == "signed-mises",
            not plain.resistance.rule.ignores_mean,
        )
        signed = long_signed_stresses(
            np.array(units, np.float64, order="C"), self.channels, by_mises
        )
        if signed is None or signed.is_delicate.all():
            return plain.cycles(steps, rows)
        signals = Uncounted(signed, plain.repeats, with_opposite)
        sums, rests_on_a_jump = self._summed(signals)
        delicate = np.flatnonzero(signed.is_delicate | rests_on_a_jump).tolist()
        return InSingle(signals, sums, {k: plain.cycles(steps, rows[k : k + 1]) for k in delicate})

    def summed(self, cycles: InSingle | Counts) -> PointDamage:
        if isinstance(cycles, Counts):
            return self.plain.summed(cycles)
        columns = [np.array(column) for column in cycles.sums]
        for point, counts in cycles.in_double.items():
            for column, exact in zip(columns, self.plain.summed(counts), strict=True):
                column[point] = np.asarray(exact)[0]
        return PointDamage._make(columns)

    def scaled_damage(self, cycles: InSingle | Counts, factor: Floats) -> Floats:
        if isinstance(cycles, Counts):
            return self.plain.scaled_damage(cycles, factor)
        damage = self.plain.scaled_damage(cycles.signals.in_full, factor)
        for point, counts in cycles.in_double.items():
            damage[point] = self.plain.scaled_damage(counts, factor[point : point + 1])[0]
        return damage

    def at_one_point(self, steps: Array) -> tuple[Counts, bool]:
        if isinstance(cycles := self.cycles(steps, range(1)), InSingle):
            cycles = cycles.in_double[0] if cycles.in_double else cycles.signals.in_full
        return self.plain.worse_signal(cycles)

    @cached_property
    def _jumps(self) -> Jumps:
        return jumps_of(self.plain.resistance)

    def _summed(self, uncounted: Uncounted) -> tuple[PointDamage, Array]:
        """A signal is counted only if its widest cycle, at every second sample, could matter.

        It also says of each point whether its damage rests on a jump in the rules.
        """
        plain, signed, count = self.plain, uncounted.signed, len(uncounted.signed.peak)
        most = self._most_of_a_cycle(uncounted) * (plain.occurrences * plain.loading.samples / 2)
        likelier = np.arange(count) + count * (most[count:] > most[:count])
        sizes = np.maximum(signed.highest[0], -signed.lowest[0])[uncounted.points]
        damage, failed, worst_cycle, at_stake = np.zeros((4, 2 * count))
        for rows in (likelier, (likelier + count) % (2 * count)):
            so_far = np.maximum(damage[:count], damage[count:])
            if len(rows := rows[most[rows] > so_far]):
                lives = plain.lives(cycles := uncounted.counted(rows))
                damage[rows], failed[rows], worst_cycle[rows] = lives[3:]
                at_stake[rows] = damage_at_stake(cycles, lives, sizes[rows], self._jumps)
        sums = uncounted.of_points(np.arange(2 * count)).summed(damage, failed, worst_cycle)
        matters = plain.occurrences * at_stake > _SHARE_THAT_MATTERS * sums.damage[uncounted.points]
        could_break = abs(signed.peak / plain.resistance.ultimate_strength - 1) < NEAR
        return sums, matters[:count] | matters[count:] | could_break

    def _most_of_a_cycle(self, uncounted: Uncounted) -> Floats:
        """For each signal, the highest 1/N that any of its cycles can have. It may be infinite."""
        signed, resistance = uncounted.signed, self.plain.resistance
        high, low = signed.highest.ravel(), signed.lowest.ravel()
        wider = _WIDER * np.maximum(high, -low)
        minima = low - wider + _MINIMA * (high - low + 2 * wider)
        maxima = np.tile(high + wider, (len(minima), 1))
        equivalent = equivalent_stress(maxima, minima, resistance)[0].max(axis=0)
        may_break = (
            np.isinf(equivalent)
            | breaks(signed.peak, resistance.ultimate_strength)[uncounted.points]
        )
        if resistance.rule.has_strength_limit:
            may_break |= (
                resistance.kf * maxima[0] + resistance.residual_stress >= resistance.rule.constant
            )
        most = np.where(may_break, np.inf, damage_per_cycle(equivalent, resistance.law))
        return np.where(uncounted.are_read, most, 0.0)
