"""The whole duty cycle at a block of points: pairs, sequences and histories in one Miner sum."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from fatigue_cli.methods.load_factor import load_factor
from fatigue_cli.methods.loose_steps import LooseSteps
from fatigue_cli.methods.miner import PointDamage
from fatigue_cli.methods.pair_damage import PairDamage
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.result import DAMAGE_LIMIT

TILE_VALUES = 2**17
"""Cycles times points in one pass: few enough for the cache, but many for each Python call."""
_TILE_BYTES = 128 * TILE_VALUES
_SHARE_THAT_MATTERS = 0.1


def tiles_of(points: int, values_per_point: int, least: int) -> list[range]:
    """The points in passes that fit the cache, with the `least` number in each but the last."""
    size = max(TILE_VALUES // values_per_point, least)
    # The C library keeps about as much memory as the largest array that it has freed. Without
    # this one, it maps each tile's arrays anew, and page faults double the time.
    np.empty(_TILE_BYTES, np.uint8)
    return [range(first, min(first + size, points)) for first in range(0, points, size)]


class EventDamage(Protocol):
    """A part of the duty. What its `cycles` are is its own affair."""

    @property
    def values_per_point(self) -> int: ...
    def cycles(self, steps: Any, rows: range) -> Any: ...
    def summed(self, cycles: Any, /) -> PointDamage: ...
    def scaled_damage(self, cycles: Any, factor: Floats, /) -> Floats: ...


@dataclass(frozen=True)
class DutyDamage:
    """Events are in rows: the pairs first, then the counted ones."""

    pairs: PairDamage | None
    counted: Sequence[EventDamage] = ()

    @property
    def _parts(self) -> list[EventDamage]:
        return [self.pairs, *self.counted] if self.pairs else list(self.counted)

    def __call__(self, steps: Array | LooseSteps) -> PointDamage:
        """The damage at every point of `steps`, (steps, points, 6). Counting needs one array."""
        tiles = [self._damage(steps, rows) for rows in self._tiles(steps.shape[1])]
        columns = zip(*tiles, strict=True)
        return PointDamage._make(None if c[0] is None else np.concatenate(c) for c in columns)

    def load_factors(self, steps: Array | LooseSteps) -> Floats:
        """Cycles grow in proportion to the loads, so they are found only once."""
        tiles = self._tiles(steps.shape[1])
        return np.concatenate([self._load_factors(steps, rows) for rows in tiles])

    def _tiles(self, points: int) -> list[range]:
        values_per_point = sum(part.values_per_point for part in self._parts)
        return tiles_of(points, values_per_point, 1 if self.counted else 32)

    def _damage(self, steps: Array | LooseSteps, rows: range) -> PointDamage:
        cycles = [part.cycles(steps, rows) for part in self._parts]
        sums = [
            part.summed(its_cycles) for part, its_cycles in zip(self._parts, cycles, strict=True)
        ]
        return self._joined(sums, cycles[0]) if self.counted else sums[0]

    def _load_factors(self, steps: Array | LooseSteps, rows: range) -> Floats:
        parts = [(part, part.cycles(steps, rows)) for part in self._parts]

        def passes_at(factor: Floats) -> Array:
            damages = [part.scaled_damage(cycles, factor) for part, cycles in parts]
            return sum(damages[1:], damages[0]) <= DAMAGE_LIMIT

        return load_factor(passes_at, passes_at(np.ones(len(rows))))

    def _joined(self, sums: list[PointDamage], first_cycles: Any) -> PointDamage:
        counted = sums[-len(self.counted) :]
        total = sum((part.damage for part in sums[1:]), sums[0].damage)
        shares = np.array([event.damage for event in counted])
        swings = np.array([event.swing for event in counted])
        # A scalar that misses a range also misses its damage, so a large swing matters as well.
        matters = (shares > _SHARE_THAT_MATTERS * total) | (swings >= swings.max(axis=0) / 2)
        turning = np.where(matters, np.array([event.non_proportionality for event in counted]), 0)
        if self.pairs:
            shares = np.vstack([first_cycles.per_cycle * self.pairs.occurrences[:, None], shares])
        return PointDamage(
            total,
            governing=np.where(total > 0, shares.argmax(axis=0), -1),
            static_failure=np.max([part.static_failure for part in sums], axis=0),
            peak_stress=np.max([part.peak_stress for part in sums], axis=0),
            worst_cycle=np.max([part.worst_cycle for part in sums], axis=0),
            non_proportionality=turning.max(axis=0),
            swing=swings.max(axis=0),
        )
