"""The damage of a stress that goes round an ellipse: steady + cosine cos(a) + sine sin(a).

That is the stress under a load that turns, and under a sine wave. The cycle is the normal stress
on the plane where it has its largest range. So it is a pair of opposite states of the ellipse.
"""

from dataclasses import dataclass
from math import pi
from typing import Any, NamedTuple

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.duty_damage import EventDamage
from fatigue_cli.methods.elementary import either
from fatigue_cli.methods.miner import PointDamage
from fatigue_cli.methods.plane.deviator import MISES
from fatigue_cli.methods.principal import invariants, roots
from fatigue_cli.methods.superposition import Weights
from fatigue_cli.methods.tensors import tensor_at, weighted_sum
from fatigue_cli.model.arrays import Array, Floats

PAIR_RULE, TWO_STEPS = "range", Weights.of([{0: 1.0}, {1: 1.0}])
"""For the method that judges the pair."""
_ANGLES_TRIED = 16
"""In half a turn. The best one is then made exact from its two neighbours."""
_ANGLES_WITH_A_MEAN = 18
"""A steady stress can make a smaller range the worse, so these are all judged."""
_TWICE_THE_SHEARS = np.array([1.0, 1, 1, 2, 2, 2])
_STEP = pi / _ANGLES_TRIED
_COSINES, _SINES = (f(_STEP * np.arange(_ANGLES_TRIED)) for f in (np.cos, np.sin))


@kernel
def _widest(cosine: Floats, sine: Floats, s1: Floats, work: Floats, angles: Floats) -> None:
    """Of tensors (6, points): the angle at which S1 is highest. Half a turn on, S1 is -S3."""
    mean, twice_r, mises = work[0], work[1], work[2]
    for k in range(_ANGLES_TRIED):
        along, across, here, opposite = _COSINES[k], _SINES[k], s1[k], s1[k + _ANGLES_TRIED]
        for i in range(len(angles)):
            state = weighted_sum(along, tensor_at(cosine, i), across, tensor_at(sine, i))
            mean[i], twice_r[i], mises[i] = invariants(state)
        for i in range(len(angles)):
            here[i], lowest = roots(mean[i], twice_r[i], mises[i])
            opposite[i] = -lowest
    highest = work[0]
    for i in range(len(angles)):
        highest[i], angles[i] = 0.0, 0.0
    for k in range(len(s1)):
        before, here, after = s1[k - 1], s1[k], s1[(k + 1) % len(s1)]
        for i in range(len(angles)):
            # The top of the parabola through a peak and its neighbours.
            slope, bend = (after[i] - before[i]) / 2, 2 * here[i] - before[i] - after[i]
            onward = slope / (bend + 1e-300)
            top = here[i] + slope * onward / 2
            is_best = (here[i] >= before[i]) & (here[i] >= after[i]) & (top > highest[i])
            highest[i] = either(is_best, top, highest[i])
            angles[i] = either(is_best, _STEP * (k + onward), angles[i])


def widest_angles(cosine: Floats, sine: Floats) -> Floats:
    """In radians, from the tensors (points, 6)."""
    work, angles = np.empty((2 * _ANGLES_TRIED + 3, len(cosine))), np.empty(len(cosine))
    _widest(np.ascontiguousarray(cosine.T), np.ascontiguousarray(sine.T), work[3:], work, angles)
    return angles


def along_its_axes(ellipses: Floats) -> Floats:
    """The same ellipses (3, points, 6), with each cosine along its longer axis."""
    cosine, sine, steady = ellipses
    with np.errstate(all="ignore"):
        both, more = (cosine * sine) @ _TWICE_THE_SHEARS, (cosine**2 - sine**2) @ _TWICE_THE_SHEARS
        angle = np.arctan2(2 * both, more)[:, None] / 2
        along, across = np.cos(angle), np.sin(angle)
        return np.array([along * cosine + across * sine, along * sine - across * cosine, steady])


def highest_mises(cosine: Floats, sine: Floats) -> Floats:
    """Over a turn with no steady stress, from the tensors (points, 6)."""
    first, second = cosine @ MISES.T, sine @ MISES.T
    a, b, both = (
        np.einsum("pc,pc->p", *two) for two in ((first,) * 2, (second,) * 2, (first, second))
    )
    return np.sqrt((a + b) / 2 + np.hypot((a - b) / 2, both))


class Turn(NamedTuple):
    """The cycles of the pairs at each angle in turn, and each point's highest von Mises stress."""

    of_pairs: Any
    mises: Floats


@dataclass(frozen=True)
class SineDamage:
    """One event. `factors` (3, steps) give its cosine, its sine and its steady stress, in MPa.

    `pair` judges the cycle between its first two steps.
    """

    factors: Floats
    pair: EventDamage

    @property
    def values_per_point(self) -> int:
        return 16 * self._angles

    def cycles(self, steps: Array, rows: range) -> Turn:
        states, mises = self._opposite_states(steps[:, rows.start : rows.stop])
        return Turn(self.pair.cycles(states, range(states.shape[1])), mises)

    def summed(self, turn: Turn) -> PointDamage:
        sums = self.pair.summed(turn.of_pairs)
        damage, broken, peak, worst_cycle = (
            self._highest(one)
            for one in (sums.damage, sums.static_failure, sums.peak_stress, sums.worst_cycle)
        )
        governing, nothing = np.where(damage > 0, 0, -1), np.zeros(len(damage))
        peak = np.maximum(peak, turn.mises)
        return PointDamage(damage, governing, broken, peak, worst_cycle, nothing, nothing)

    def scaled_damage(self, turn: Turn, factor: Floats) -> Floats:
        return self._highest(self.pair.scaled_damage(turn.of_pairs, np.tile(factor, self._angles)))

    def worst_pair(self, steps: Array) -> Floats:
        """(2, 1, 6): the two states that do the damage at one point."""
        states = self._opposite_states(steps)[0]
        damage = self.pair.summed(self.pair.cycles(states, range(self._angles))).damage
        return np.ascontiguousarray(states[:, [damage.argmax()]])

    @property
    def _angles(self) -> int:
        return _ANGLES_WITH_A_MEAN if self.factors[2].any() else 1

    def _highest(self, by_angle: Array) -> Array:
        return by_angle.reshape(self._angles, -1).max(axis=0)

    def _opposite_states(self, steps: Array) -> tuple[Floats, Floats]:
        """(2, angles times points, 6), with the widest range first; and the von Mises stress."""
        used = np.flatnonzero(self.factors.any(axis=0))
        with np.errstate(all="ignore"):  # A stress that is no number is refused by its peak.
            cosine, sine, steady = np.tensordot(self.factors[:, used], steps[used], 1)
            turned = pi * np.arange(self._angles)[:, None] / self._angles
            angles = (widest_angles(cosine, sine) + turned)[..., None]
            swing = np.cos(angles) * cosine + np.sin(angles) * sine
            states = np.array([steady + swing, steady - swing]).reshape(2, -1, 6)
            mises = highest_mises(cosine, sine)
        return states, mises
