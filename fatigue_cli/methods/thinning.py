"""A short stand-in for a long history, which does about as much damage at every point.

It has two parts. One keeps the instants at which the largest cycles turn, as seen from many
directions in the space of the channels. The other is a sample of short stretches, which stands for
the many smaller cycles, and so occurs more often. Other directions then measure what the two have
lost, and they are made to occur so much more often that they make up for the worst. That is a test,
and not a proof.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fatigue_cli.methods.long_rainflow import rough_cycle_places
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.resistance import LifeLaw

LONG_HISTORY = 4000
"""In samples. A shorter one stands for itself."""
MARGIN_ON_DAMAGE = 1.3
"""What an estimate adds, to be on the high side."""
_DIRECTIONS = 12
_SAMPLES_FOR_A_KEPT_CYCLE, _FEWEST_KEPT_CYCLES = 2000, 16
_STRETCH, _ONE_STRETCH_IN, _FEWEST_STRETCHES = 64, 64, 12
_FURTHEST = 100
_HIGH_MEAN = 2.0
"""In standard deviations."""
_RARE_CYCLES = 2
"""The largest in each direction. A stretch that holds one is no sample of the others."""


@dataclass(frozen=True)
class StandIn:
    """For a `loading` of LONG_HISTORY samples or more that varies."""

    loading: Loading

    @cached_property
    def _largest(self) -> list[Integers]:
        """For each direction, the two ends (2, cycles) of its largest cycles, by falling range."""
        most = max(len(self.loading) // _SAMPLES_FOR_A_KEPT_CYCLE, _FEWEST_KEPT_CYCLES)
        largest = []
        for signal in self._signals(self._directions[0]):
            ends = np.array(rough_cycle_places(signal, self.loading.repeats)[:2])
            falls = signal[ends[1]] - signal[ends[0]]
            kept = np.argpartition(falls, min(most, len(falls) - 1))[:most]
            largest.append(ends[:, kept[np.argsort(falls[kept])]])
        return largest

    @cached_property
    def extremes(self) -> Loading:
        furthest = np.argpartition(self.loading.remoteness, -_FURTHEST)[-_FURTHEST:]
        kept = np.unique(np.concatenate([furthest, *(ends.ravel() for ends in self._largest)]))
        return replace(self.loading, channels=self.loading.channels[kept])

    @cached_property
    def stretches(self) -> Loading:
        """They are spread evenly over all the stretches, when those are sorted by their unrest."""
        count = len(self.loading) // _STRETCH
        remoteness = self.loading.remoteness[: count * _STRETCH].reshape(count, _STRETCH)
        rare = np.concatenate([ends[:, :_RARE_CYCLES].ravel() for ends in self._largest])
        by_unrest = np.argsort(np.ptp(remoteness, axis=1), kind="stable")
        usual = by_unrest[~np.isin(by_unrest, rare // _STRETCH)]
        usual = usual if len(usual) >= _FEWEST_STRETCHES else by_unrest
        taken = max(count // _ONE_STRETCH_IN, _FEWEST_STRETCHES)
        chosen = np.sort(usual[((np.arange(taken) + 0.5) * len(usual) / taken).astype(np.int64)])
        kept = (chosen[:, None] * _STRETCH + np.arange(_STRETCH)).ravel()
        occurrences = self.loading.occurrences * len(self.loading) / len(kept)
        return replace(self.loading, channels=self.loading.channels[kept], occurrences=occurrences)

    def parts(self, slopes: Sequence[float], for_any_signal: bool = False) -> list[Loading]:
        """Together they do no less damage than the whole in any tested direction, at these slopes.

        A linear signal needs only so many of the stretches as that takes. A signed stress can also
        jump, at any instant, so `for_any_signal` they always count in full. The extremes are then
        also widened until they reach as far as the whole does.
        """
        parts = self._widened() if for_any_signal else self.extremes, self.stretches
        directions = self._directions[1]
        whole, extremes, stretches = (
            _damages(one, self._signals(directions, one), slopes) for one in (self.loading, *parts)
        )
        share = float(np.max((whole - extremes) / np.maximum(stretches, 1e-300)))
        share = 1.0 if for_any_signal else min(max(share, 0.0), 1.0)
        more = max(float(np.max(whole / (extremes + share * stretches))), 1.0)
        weights = more, more * share
        return [
            replace(part, occurrences=weight * part.occurrences, part_of=self.loading)
            for part, weight in zip(parts, weights, strict=True)
            if weight
        ]

    def _widened(self) -> Loading:
        whole, kept = (
            np.array([np.ptp(signal) for signal in self._signals(self._directions[1], one)])
            for one in (self.loading, self.extremes)
        )
        mean, reach = self.loading.channel_moments[0], np.max(whole / kept)
        return replace(self.extremes, channels=mean + reach * (self.extremes.channels - mean))

    @cached_property
    def _directions(self) -> tuple[Floats, Floats]:
        """Those that choose the samples, and those that test them."""
        own, rank = own_directions(self.loading), self.loading.rank
        if rank == 1:
            return np.ones((1, 1)), np.ones((1, 1))
        choosing, testing = np.random.default_rng(0).normal(size=(2, _DIRECTIONS, rank))
        return np.vstack([own, choosing]), np.vstack([own[: min(rank, _DIRECTIONS)], testing])

    def _signals(self, directions: Floats, of_part: Loading | None = None) -> Iterator[Floats]:
        """In standard deviations of the whole."""
        sizes = np.linalg.norm(directions, axis=1, keepdims=True) / np.sqrt(len(self.loading))
        mean = self.loading.channel_moments[0]
        for factors in directions / sizes @ self.loading.whitening.T:
            yield (of_part or self.loading).channels @ factors - mean @ factors


def margin_on_stress(law: LifeLaw) -> float:
    """A cycle that is missed just above a cut-off is lost whole, so such a curve gets more."""
    return 1.06 if law.limit else 1.02


def is_long(loading: Loading) -> bool:
    return len(loading) >= LONG_HISTORY and loading.channels.ndim == 2 and loading.rank > 0


def stand_ins(
    loadings: Sequence[Loading], slopes: Sequence[float], for_any_signal: bool = False
) -> list[Loading]:
    """`slopes` are the powers of the amplitude with which a cycle's damage may grow.

    Of the parts of a loading, its extremes come first.
    """
    by_loading = (
        _parts(one, tuple(slopes), for_any_signal) if is_long(one) else [one] for one in loadings
    )
    return [part for parts in by_loading for part in parts]


def _parts(loading: Loading, slopes: tuple[float, ...], for_any_signal: bool) -> list[Loading]:
    """They are worked out once, and kept with the loading."""
    if (key := (slopes, for_any_signal)) not in loading.stand_ins:
        loading.stand_ins[key] = StandIn(loading).parts(slopes, for_any_signal)
    return loading.stand_ins[key]


def own_directions(loading: Loading) -> Floats:
    """Those that part the fast from the slow signals, and those of the furthest samples."""
    changes = (np.diff(loading.whitened(piece), axis=0) for piece in loading.pieces())
    by_speed = np.linalg.eigh(np.sum([one.T @ one for one in changes], axis=0))[1].T
    count = min(_DIRECTIONS // 3, len(loading))
    furthest = np.argpartition(-loading.remoteness, count - 1)[:count]
    furthest = furthest[loading.remoteness[furthest] > 0]
    return np.vstack([by_speed, loading.whitened(loading.channels[furthest])])


def _damages(loading: Loading, signals: Iterator[Floats], slopes: Sequence[float]) -> Floats:
    """Over all its occurrences, on a curve of no particular strength.

    There is one for each signal and slope: with no mean, and with the signal before it as a mean
    stress of either sign.
    """
    damages, before = [], None
    for signal in signals:
        peaks, valleys, counts = rough_cycle_places(signal, loading.repeats)
        ranges, steady = (
            (signal[peaks] - signal[valleys]) / 10,
            signal if before is None else before,
        )
        of_mean = np.exp(np.clip((steady[peaks] + steady[valleys]) / 2, -_HIGH_MEAN, _HIGH_MEAN))
        weights = loading.occurrences * np.array([counts, counts * of_mean, counts / of_mean])
        damages += [weights @ ranges**slope for slope in slopes]
        before = signal
    return np.array(damages)
