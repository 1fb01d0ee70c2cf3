"""A channel whose stress is straight only between some of its values, which are its levels."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fatigue_cli.model.arrays import Floats

A_LITTLE_BEYOND = 0.05
"""Of the largest level. So far a channel may pass its levels with no warning."""
_USUAL_SLOPE = 5


class Levels(NamedTuple):
    """Rising `values`, each with a load case. Of those `by_sign`, the middle one is no load."""

    values: Floats
    is_by_sign: bool = False

    @property
    def bends(self) -> Floats:
        return self.values[1:-1]

    def shares(self, samples: Floats) -> Floats:
        """(load cases, samples). Beyond the first and the last level, the line is carried on."""
        values, places = self.values, np.arange(len(samples))
        below = np.searchsorted(self.bends, samples)
        onward = (samples - values[below]) / np.diff(values)[below]
        shares = np.zeros((len(values), len(samples)))
        shares[below, places], shares[below + 1, places] = 1 - onward, onward
        return shares[[0, 2]] if self.is_by_sign else shares


def through_levels(channels: Floats, levels: Mapping[int, Levels], repeats: bool) -> Floats:
    """The (channels, samples), with one more sample wherever a channel passes a bend."""
    count = channels.shape[1]
    path = np.hstack([channels, channels[:, :1]]) if repeats else channels
    times = [np.arange(count, dtype=float)]
    for row, of_channel in levels.items():
        for level in of_channel.bends:
            before, after = path[row, :-1] - level, path[row, 1:] - level
            passes = np.flatnonzero(np.sign(before) * np.sign(after) < 0)
            times.append(passes + before[passes] / (before[passes] - after[passes]))
    in_order = np.unique(np.concatenate(times))
    return np.array([np.interp(in_order, np.arange(len(one)), one) for one in path])


def share_skipped(samples: Floats, level: float, repeats: bool) -> float:
    """If the stress turned at this level, the share of the damage that the samples would miss.

    Each pass of the level ends one swing and starts another. The sample that is nearest to the
    level stands for the turn, and so shortens both.
    """
    offsets = np.append(samples, samples[:1] if repeats else []) - level
    passes = np.flatnonzero(np.sign(offsets[:-1]) * np.sign(offsets[1:]) < 0)
    if not len(passes):
        return 0.0
    sizes = np.abs(offsets) / np.abs(offsets).max()
    furthest = np.maximum.reduceat(sizes, np.append(0, passes + 1))
    swings = np.maximum(furthest[:-1], furthest[1:])
    sampled = swings - np.minimum(sizes[passes], sizes[passes + 1])
    return float(1 - (sampled**_USUAL_SLOPE).sum() / (swings**_USUAL_SLOPE).sum())
