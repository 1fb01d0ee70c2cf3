"""The whole duty by the invariant method: pairs, sequences and histories in one Miner sum."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.duty_damage import tiles_of
from fatigue_cli.methods.invariant.counting import count_invariants
from fatigue_cli.methods.invariant.lives import Invariants, Lives, Strength
from fatigue_cli.methods.invariant.two_states import of_pairs
from fatigue_cli.methods.load_factor import load_factor
from fatigue_cli.methods.mean_stress import STATIC_FAILURE
from fatigue_cli.methods.miner import PointDamage, static_damage
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.principals import principals_of
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.methods.superposition import Weights, superpose
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.result import DAMAGE_LIMIT

_AXES_OF_A_PATH = 4
"""About so many signals are counted at a point. It only sets the size of a tile."""
_NO_STRESS_IS_HIGHER = 1e30


class DutyCycles(NamedTuple):
    """The cycles of all events at some points. `peaks` (events, points) are the peak stresses.

    Each cycle has a count in one pass of its event, and a flat place in an array like `peaks`.
    """

    places: Integers
    counts: Floats
    cycles: Invariants
    peaks: Floats

    def times(self, factor: Floats) -> "DutyCycles":
        """With every load of a point times its factor."""
        scaled = self.cycles.times(factor[self.places % len(factor)])
        return self._replace(cycles=scaled, peaks=self.peaks * factor)

    def by_event(self, of_cycles: Floats) -> Floats:
        """The sums (events, points) of a value of each cycle."""
        sums = np.bincount(self.places, of_cycles, self.peaks.size)
        return np.asarray(sums, float).reshape(self.peaks.shape)


class Damages(NamedTuple):
    """`per_cycle` is each cycle's 1/N as it is summed. The others are (events, points)."""

    per_cycle: Floats
    damage: Floats
    static_failure: Array


@dataclass(frozen=True)
class InvariantDuty:
    """`pairs` (cycles, 2) are rows of `weights`. `occurrences` are theirs, then the `counted`'s."""

    weights: Weights
    pairs: Integers
    counted: Sequence[Loading]
    occurrences: Floats
    strength: Strength

    @property
    def values_per_point(self) -> int:
        return 2 * len(self.pairs) + _AXES_OF_A_PATH * sum(map(len, self.counted))

    def __call__(self, steps: Array) -> PointDamage:
        """The damage at every point of `steps`, (steps, points, 6)."""
        tiles = [self._summed(cycles)[:5] for cycles in self.by_tile(steps)]
        return PointDamage(*(np.concatenate(column) for column in zip(*tiles, strict=True)))

    def load_factors(self, steps: Array) -> Floats:
        """The invariants grow in proportion to the loads, so they are found only once."""
        return np.concatenate([self._load_factors(cycles) for cycles in self.by_tile(steps)])

    def by_tile(self, steps: Array) -> Iterator[DutyCycles]:
        for rows in tiles_of(steps.shape[1], self.values_per_point, 1 if self.counted else 32):
            parts = list(self._parts(steps, rows))
            if len(parts) == 1:
                yield parts[0]
                continue
            places, counts, cycles, peaks = zip(*parts, strict=True)
            joined = Invariants(*map(np.concatenate, zip(*cycles, strict=True)))
            yield DutyCycles(
                np.concatenate(places), np.concatenate(counts), joined, np.vstack(peaks)
            )

    def damages(self, duty: DutyCycles, lives: Lives) -> Damages:
        """An event that breaks the part counts as occurring at least once, with N = 0.5."""
        broken = breaks(duty.peaks, self.strength.resistance.ultimate_strength)
        broken.flat[duty.places[lives.branches == STATIC_FAILURE]] = True
        per_cycle, at_least = lives.per_cycle, np.zeros(1)
        if broken.any():
            at_least = broken * static_damage(self.occurrences)[:, None]
            at_most = np.where(broken, at_least, np.inf).flat[duty.places]
            per_cycle = np.minimum(per_cycle, at_most)
        once = np.maximum(duty.by_event(duty.counts * per_cycle), at_least)
        return Damages(per_cycle, self.occurrences[:, None] * once, broken)

    def _parts(self, steps: Array, rows: range) -> Iterator[DutyCycles]:
        if len(self.pairs):
            cases = superpose(steps, rows, self.weights.first(self.pairs.max() + 1))
            peaks = np.maximum(cases.s1, cases.mises)[self.pairs].max(axis=1)
            cycles = of_pairs(cases.tensors, self.pairs)
            yield DutyCycles(np.arange(peaks.size), np.ones(peaks.size), cycles, peaks)
        for event, loading in enumerate(self.counted, len(self.pairs)):
            solved = np.array(steps[:, rows.start : rows.stop].swapaxes(0, 1), float, order="C")
            with np.errstate(all="ignore"):
                s1, _, _, mises = principals_of(loading.outline(solved)).max(axis=2)
            peaks = np.maximum(s1, mises)
            solved[~(peaks < _NO_STRESS_IS_HIGHER)] = 0  # The caller refuses these by their peak.
            counted = count_invariants(solved, loading)
            places = event * len(rows) + counted.points
            yield DutyCycles(places, counted.counts, counted.cycles, peaks[None])

    def _summed(self, duty: DutyCycles) -> PointDamage:
        with np.errstate(all="ignore"):
            damages = self.damages(duty, self.strength.lives(duty.cycles))
            worst_cycle = np.zeros(duty.peaks.size)
            np.maximum.at(worst_cycle, duty.places, damages.per_cycle)
        total = sum(damages.damage[1:], damages.damage[0])
        return PointDamage(
            total,
            governing=np.where(total > 0, damages.damage.argmax(axis=0), -1),
            static_failure=damages.static_failure.max(axis=0),
            peak_stress=duty.peaks.max(axis=0),
            worst_cycle=worst_cycle.reshape(duty.peaks.shape).max(axis=0),
        )

    def _load_factors(self, duty: DutyCycles) -> Floats:
        def passes_at(factor: Floats) -> Array:
            scaled = duty.times(factor)
            damages = self.damages(scaled, self.strength.lives(scaled.cycles))
            return damages.damage.sum(axis=0) <= DAMAGE_LIMIT

        return load_factor(passes_at, passes_at(np.ones(duty.peaks.shape[1])))
