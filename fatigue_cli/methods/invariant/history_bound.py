"""The largest cycles that a history can have at a point, from the spread of its stress alone.

The history is counted once along many directions in the space of its channels, each scaled to a
standard deviation of 1. The worst direction at each rank then stands for every axis of every point.
The directions are a sample, so this errs on the high side by a margin, and is not a proof.
"""

from typing import NamedTuple, Self

import numpy as np

from fatigue_cli.methods.long_rainflow import rough_cycle_places
from fatigue_cli.methods.plane.deviator import MISES
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.thinning import own_directions
from fatigue_cli.model.arrays import Array, Floats

_MISES_AND_TRACE = np.vstack([MISES, [1, 1, 1, 0, 0, 0]])
_RANDOM_DIRECTIONS = 24
_MARGIN, _MARGIN_OF_MANY_CHANNELS = 1.05, 1.15
_ROUNDING = 1 + 1e-6
_RANKS_GROW_BY = 1.6
_MOST_MIDDLES = 500
"""Of a group. Those of a larger one are a sample."""
_POWER_OF_MEANS = 8
"""The means of a group count by this power, so that a rare high one weighs much."""


class History(NamedTuple):
    """The stress is `centre` plus uncorrelated signals, each with a row of `spread`.

    A group of ranks has so many `cycles` over the life. Their `amplitudes`, and how far their
    `middles` lie from the centre, are in standard deviations.
    """

    centre: Floats
    spread: Floats
    amplitudes: Floats
    middles: Floats
    cycles: Floats

    @classmethod
    def of(cls, loading: Loading) -> Self:
        centre, rank, count = loading.channel_moments[0], loading.rank, np.sqrt(len(loading))
        by_piece = (loading.whitened(one).T @ (one - centre) for one in loading.pieces())
        spread, directions = np.sum(list(by_piece), axis=0) / count, np.eye(rank)
        if rank > 1:
            random = np.random.default_rng(1).normal(size=(_RANDOM_DIRECTIONS, rank))
            directions = np.vstack([own_directions(loading), random])
        steps = np.arange(np.log(len(loading)) / np.log(_RANKS_GROW_BY) + 2)
        edges = np.unique(np.append(0, (_RANKS_GROW_BY**steps).astype(int)))
        amplitudes, middles = np.zeros((2, len(edges) - 1))
        for direction in directions:
            along = count * _ranked(loading, direction / np.linalg.norm(direction), edges)
            amplitudes, middles = np.maximum(amplitudes, along[0]), np.maximum(middles, along[1])
        amplitudes *= _MARGIN if rank <= 3 else _MARGIN_OF_MANY_CHANNELS
        return cls(centre, spread, amplitudes, middles, loading.occurrences * np.diff(edges) / 2)

    @classmethod
    def of_wave(cls, wave: Floats, occurrences: float) -> Self:
        """From the factors of its cosine, its sine and its steady stress. This bound is exact."""
        return cls(wave[2], wave[:2], np.array([_ROUNDING]), np.zeros(1), np.array([occurrences]))

    def at_points(self, steps: Array) -> tuple[Floats, Floats, Floats]:
        """A, Ia and Sm (groups, points), from the tensors (steps, points, 6).

        S1, and so the mean along an amplitude, is at most a third of the trace and two thirds of
        the von Mises stress.
        """
        tensors = np.tensordot(np.vstack([self.centre, self.spread]), steps, 1)
        parts = np.tensordot(_MISES_AND_TRACE, tensors, (1, 2))
        mises, traces = np.sqrt(np.einsum("ckp,ckp->kp", parts[:-1], parts[:-1])), parts[-1]
        of_mises, of_trace = (np.linalg.norm(sizes[1:], axis=0) for sizes in (mises, traces))
        trace = traces[0] + np.outer(self.middles, of_trace)
        s1 = trace / 3 + 2 / 3 * (mises[0] + np.outer(self.middles, of_mises))
        amplitudes = np.outer(self.amplitudes, of_mises), np.outer(self.amplitudes, of_trace)
        return *amplitudes, np.maximum(trace, s1)


def _ranked(loading: Loading, direction: Floats, edges: Array) -> Floats:
    """(2, groups): the largest amplitude in each group of half cycles, and its typical middle."""
    signal = loading.channels @ (loading.whitening @ direction)
    peaks, valleys, counts = rough_cycle_places(signal, loading.repeats)
    order = np.argsort(signal[valleys] - signal[peaks])
    order = np.repeat(order, (2 * counts[order]).astype(int))
    starts, ranked = edges[:-1][edges[:-1] < len(order)], np.zeros((2, len(edges) - 1))
    ranked[0, : len(starts)] = (signal[peaks[order[starts]]] - signal[valleys[order[starts]]]) / 2
    groups = [one[:: len(one) // _MOST_MIDDLES + 1] for one in np.split(order, starts[1:])]
    taken, sizes = np.concatenate(groups), np.array([len(one) for one in groups])
    middles = (loading.channels[peaks[taken]] + loading.channels[valleys[taken]]) / 2
    powers = np.linalg.norm(loading.whitened(middles), axis=1) ** _POWER_OF_MEANS
    means = np.add.reduceat(powers, np.cumsum(sizes) - sizes) / sizes
    ranked[1, : len(starts)] = means ** (1 / _POWER_OF_MEANS)
    return ranked
