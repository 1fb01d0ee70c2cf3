"""Whether a damage hangs on a tie: on which of two all but equal stresses is the larger."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fatigue_cli.model.arrays import Array, Floats

DISTURBANCE = 0.01
"""Of the size of each step's tensor. No finite-element stress is more accurate than this."""
_EXPLAINED = 1.1
"""A change in damage is no jump if a change of the loads by this factor would give as much."""
_TRIALS = 32


class Spread(NamedTuple):
    """The damage as it is, and the least and the most under the disturbances."""

    damage: float
    least: float
    most: float


def jump_at(steps: Array, damage_of: Callable[[Floats], Floats]) -> Spread | None:
    """For the tensors (steps, 1, 6) of one point. It is None where the damage moves smoothly."""
    noise = np.random.default_rng(0).normal(size=(len(steps), _TRIALS, 6))
    noise *= DISTURBANCE * _size(steps) / _size(noise)
    scaled = steps * np.array([[1], [1 / _EXPLAINED], [_EXPLAINED]])
    damage, lower, higher, *disturbed = damage_of(np.hstack([scaled, steps + noise]))
    spread = Spread(damage, min(disturbed), max(disturbed))
    return None if lower <= spread.least and spread.most <= higher else spread


def _size(tensors: Array) -> Floats:
    """The root of t : t, which is at least the largest principal stress."""
    return np.sqrt((np.square(tensors, dtype=float) * [1, 1, 1, 2, 2, 2]).sum(-1, keepdims=True))
