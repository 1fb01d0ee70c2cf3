"""The cycles of the normal stress across a plane, for each kind of event at a point.

Stresses are in MPa, and counts are those of one repeat of the whole load.
"""

from collections.abc import Sequence
from math import log, sqrt
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.crack.stepping import Block
from fatigue_cli.methods.plane.vectors import resolvers
from fatigue_cli.methods.rainflow import rainflow
from fatigue_cli.model.arrays import Floats

_LEAST_CREST, _BANDS = 3.0, 80


class History(NamedTuple):
    """Tensors (samples, 6) that repeat this many `times`."""

    tensors: Floats
    times: float

    def across(self, normal: Floats) -> Floats:
        return self.tensors @ resolvers(normal, normal)

    def cycles(self, normal: Floats) -> Block:
        highs, lows, counts = rainflow(self.across(normal), repeats=True)
        return Block(highs, lows, counts * self.times)


class Waves(NamedTuple):
    """Sine waves about a `steady` tensor. Each has a `cosine`, a `sine` and a count."""

    cosine: Floats
    sine: Floats
    steady: Floats
    counts: Floats

    @property
    def tensors(self) -> Floats:
        """Some of its extremes."""
        return self.steady + np.vstack([self.cosine, self.sine, -self.cosine, -self.sine])

    def cycles(self, normal: Floats) -> Block:
        across = resolvers(normal, normal)
        amplitudes, mean = np.hypot(self.cosine @ across, self.sine @ across), self.steady @ across
        return Block(mean + amplitudes, mean - amplitudes, self.counts)


class Noise(NamedTuple):
    """A Gaussian stress about a `steady` tensor, as a narrow band: that errs on the safe side.

    `m0` and `m2` are moments (6, 6) of its components. It lasts for `seconds` in a repeat. Its
    highest peak is the one that is expected once in `whole_seconds`, and at least 3 sigma.
    """

    m0: Floats
    m2: Floats
    steady: Floats
    seconds: float
    whole_seconds: float

    @property
    def tensors(self) -> Floats:
        variances, ways = np.linalg.eigh(self.m0)
        extremes = _LEAST_CREST * np.sqrt(np.maximum(variances, 0))[:, None] * ways.T
        return self.steady + np.vstack([extremes, -extremes])

    def cycles(self, normal: Floats) -> Block:
        """Each band of Rayleigh's amplitudes stands at its middle. The last has all beyond it."""
        across = resolvers(normal, normal)
        variance, second = across @ self.m0 @ across, across @ self.m2 @ across
        if min(variance, second) <= 0:
            return Block.joined([])
        rate = sqrt(second / variance)
        crest = max(sqrt(2 * log(max(rate * self.whole_seconds, 1))), _LEAST_CREST)
        middles = (np.arange(_BANDS) + 0.5) * crest / (_BANDS - 0.5)
        beyond = np.exp(-((middles - middles[0]) ** 2) / 2)
        amplitudes, mean = sqrt(variance) * middles, self.steady @ across
        counts = rate * self.seconds * -np.diff(beyond, append=0)
        return Block(mean + amplitudes, mean - amplitudes, counts)


Event = History | Waves | Noise


def all_cycles(events: Sequence[Event], normal: Floats) -> Block:
    return Block.joined([event.cycles(normal) for event in events])
