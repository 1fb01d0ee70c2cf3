"""The mean effect of retardation under a random stress.

In a phase of retardation the reset stress falls as the crack grows, until a peak passes it. That
is a Markov process in one variable, so its mean is summed here where Colombi samples it: one
phase of a long life can last 1e5 cycles.
"""

from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.crack.path import Path
from fatigue_cli.methods.crack.rate import Law, Retardation, growth
from fatigue_cli.methods.crack.transitions import HIGHEST_LEVEL, Transitions
from fatigue_cli.methods.spectral.transform import RandomStress
from fatigue_cli.model.arrays import Floats

_DRIFT_SIZES = 20
_RESET_LEVELS = np.arange(0, HIGHEST_LEVEL - 0.45, 0.1)
_TINY = 1e-100


class Phases(NamedTuple):
    """States of the zone ahead of a crack of one size, from none upward: (states, estimates).

    `rates` is the mean growth of a cycle in each, and `time` the share of all cycles that meet it.
    `lengths` is the growth in mm that takes each state to the one below.
    """

    rates: Floats
    time: Floats
    lengths: Floats

    @property
    def drift(self) -> Floats:
        return (self.time * self.rates).sum(axis=0)

    @property
    def head_start(self) -> Floats:
        """The cycles that the usual zone adds to a life, from the process's Poisson equation."""
        rates, drift, grown = self.rates, self.drift, (self.time * self.rates).cumsum(axis=0)
        with_less = np.maximum(grown / np.maximum(self.time.cumsum(axis=0), _TINY), rates)
        delay_per_mm = (with_less / rates - 1) / drift
        return (self.lengths * (delay_per_mm * (1 - grown / drift))[:-1]).sum(axis=0).clip(min=0)


def slowing(
    path: Path,
    stress: RandomStress,
    transitions: Transitions,
    law: Law,
    retardation: Retardation,
    unretarded: Floats,
) -> tuple[Floats, Floats]:
    """The drift over the unretarded one at every size, and the head start of a new crack."""
    # The sizes are closest at the start, where the life is spent and the threshold acts.
    every = np.arange(len(path.sizes))
    nodes = np.unique((np.linspace(0, 1, _DRIFT_SIZES) ** 2 * every[-1]).astype(np.int64))
    widening = np.gradient(retardation.zone * path.intensities**2, path.sizes)
    given = stress, transitions, law, retardation
    by_level = [
        _phases(float(path.intensities[node]), float(widening[node]), *given) for node in nodes
    ]
    shares = np.array([phases.drift for phases in by_level]) / (unretarded[nodes] + _TINY)
    between = [
        np.interp(every, nodes, log_shares) for log_shares in np.log(np.minimum(shares, 1.0)).T
    ]
    return np.exp(between).T, by_level[0].head_start


def _phases(
    intensity: float,
    widening: float,
    stress: RandomStress,
    transitions: Transitions,
    law: Law,
    retardation: Retardation,
) -> Phases:
    """`widening` is how fast the zone of a unit stress grows with the crack."""

    def growths(highs: Floats, lows: Floats, resets: Floats) -> Floats:
        table = np.empty((len(resets), len(highs)))
        _growth_table(highs, lows, resets, intensity, law, retardation, table)
        return table

    zone, peaks = retardation.zone * intensity**2, np.maximum(stress.at(_RESET_LEVELS), 0.0)
    # The cycle that makes a zone also takes the crack some way into it.
    unretarded = growths(peaks, stress.at(_RESET_LEVELS * transitions.valley_ratio), np.zeros(1))[0]
    resets = np.sqrt(np.maximum.accumulate((peaks**2 - unretarded / zone).clip(min=0)))
    by_cycle = growths(stress.at(transitions.peaks), stress.at(transitions.valleys), resets)
    rates = by_cycle @ transitions.shares + _TINY
    fall = np.maximum(1 + widening * resets[1:] * resets[:-1], 0.1)
    lengths = (zone * np.diff(resets**2) / fall)[:, None]
    inside = transitions.peaks < _RESET_LEVELS[:, None]
    shrinking = (by_cycle * inside) @ transitions.shares + _TINY
    passages_per_mm = transitions.first_passage(_RESET_LEVELS) / shrinking
    return Phases(rates, _time_shares(lengths, passages_per_mm), lengths)


def _time_shares(lengths: Floats, passages_per_mm: Floats) -> Floats:
    """The share of all cycles that meet each length of zone ahead of the crack.

    Zones shrink through a length as often as peaks lift them past it, so the share F below it
    obeys dF / F = (passages per mm of growth) d(length).
    """
    between = lengths * np.sqrt(passages_per_mm[1:]) * np.sqrt(passages_per_mm[:-1])
    share_left = np.exp(-between[::-1].cumsum(axis=0)[::-1])
    within = np.diff(share_left, axis=0, append=1.0)
    shares = np.zeros(passages_per_mm.shape)
    shares[0] = share_left[0]
    shares[:-1] += within / 2
    shares[1:] += within / 2
    return shares


@kernel
def _growth_table(
    highs: Floats,
    lows: Floats,
    resets: Floats,
    intensity: float,
    law: Law,
    retardation: Retardation,
    table: Floats,
) -> None:
    for state in range(len(resets)):
        for i in range(len(highs)):
            table[state, i] = growth(highs[i], lows[i], resets[state], intensity, law, retardation)
