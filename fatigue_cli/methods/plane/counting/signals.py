"""Rainflow counts of many signals at once."""

from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.long_rainflow import Room, count_long
from fatigue_cli.model.arrays import Floats, Integers


class Counts(NamedTuple):
    """Every cycle's amplitude, middle and count, signal after signal. A signal has `sizes`."""

    amplitudes: Floats
    middles: Floats
    counts: Floats
    sizes: Integers
    largest: Floats

    def spread(self, of_signals: Floats) -> Floats:
        """A value of each signal, for each of its cycles."""
        return np.repeat(of_signals, self.sizes)

    def total(self, per_cycle: Floats) -> Floats:
        return np.add.reduceat(per_cycle * self.counts, np.cumsum(self.sizes) - self.sizes)


def count(signals: Floats, repeats: bool) -> Counts:
    """Of signals (..., samples). One that never turns has one cycle of no amplitude."""
    samples = signals.shape[-1]
    signals = np.ascontiguousarray(signals).reshape(-1, samples)
    amplitudes, middles, counts = np.empty((3, signals.size))
    sizes, largest = np.empty(len(signals), np.int64), np.empty(len(signals))
    into = Counts(amplitudes, middles, counts, sizes, largest)
    end = _count(signals, repeats, Room.for_signals(signals), np.empty((3, samples + 1)), into)
    return Counts(amplitudes[:end], middles[:end], counts[:end], sizes, largest)


@kernel
def _count(signals: Floats, repeats: bool, room: Room, cycles: Floats, into: Counts) -> int:
    maxima, minima, counts = cycles[0], cycles[1], cycles[2]
    amplitudes, middles, weights = into.amplitudes, into.middles, into.counts
    sizes, largest = into.sizes, into.largest
    end = 0
    for row in range(len(signals)):
        cycle_count = count_long(signals[row], repeats, room, maxima, minima, counts)
        amplitudes[end] = middles[end] = weights[end] = most = 0.0
        for k in range(cycle_count):
            amplitudes[end + k], weights[end + k] = (maxima[k] - minima[k]) / 2, counts[k]
            middles[end + k] = (maxima[k] + minima[k]) / 2
            most = max(most, amplitudes[end + k])
        sizes[row], largest[row] = max(cycle_count, 1), most
        end += sizes[row]
    return end
