"""Rainflow along an axis of a stress path, with the mean stress of each counted cycle."""

from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.elementary import highest_size
from fatigue_cli.methods.invariant.two_states import mean_between
from fatigue_cli.methods.rainflow import count_cycles
from fatigue_cli.methods.tensors import Tensor, tensor_at, weighted_sum
from fatigue_cli.model.arrays import Array, Floats, Integers

_LEVELS = 2.0**20
"""Values that are this close, relative to the range, tie. Then their order in time decides."""


class AxisCycles(NamedTuple):
    """Axis k has the cycles offsets[k]:offsets[k + 1]. A count is 1, or 0.5 for a half cycle."""

    offsets: Integers
    amplitudes: Floats
    means: Floats
    counts: Floats


class _Scratch(NamedTuple):
    """A dwell is a run of samples at one level. `extremes` is the lowest and highest of each."""

    signal: Floats
    codes: Floats
    firsts: Array
    lasts: Array
    extremes: Floats
    stack: Floats


def count_along(paths: Floats, points: Integers, resolvers: Floats, repeats: bool) -> AxisCycles:
    """Each resolver, a row of six factors, gives a signal from a path (points, 6, samples)."""
    samples = paths.shape[2]
    scratch = _Scratch(
        np.empty(samples),
        np.empty(samples),
        np.empty(samples, np.uint64),
        np.empty(samples, np.uint64),
        np.empty((samples, 2)),
        np.empty(2 * samples),
    )
    offsets = np.zeros(len(points) + 1, np.int64)
    columns = np.empty((3, len(points) * samples))
    place_values = 2 ** samples.bit_length()
    _count(paths, points, resolvers, repeats, place_values, scratch, AxisCycles(offsets, *columns))
    return AxisCycles(offsets, *columns[:, : offsets[-1]])


@inlined
def _find_dwells(repeats: bool, place_values: int, scratch: _Scratch) -> int:
    """Give each dwell a code: its level in the high digits, and its number in the low ones.

    Rainflow on the codes then tells where each cycle turns. The signal starts at zero, and its
    first move is made to go up, so that the sign of an axis does not matter.
    """
    signal, samples = scratch.signal, len(scratch.signal)
    per_stress = _LEVELS / (highest_size(signal) + 1e-300)
    start = 0
    while start < samples and np.rint(signal[start] * per_stress) == 0:
        start += 1
    if start == samples:
        return 0
    per_stress = per_stress if signal[start] > 0 else -per_stress
    # A path that repeats may end in the dwell that it began with.
    codes, firsts, lasts, extremes = scratch.codes, scratch.firsts, scratch.lasts, scratch.extremes
    first, count, last_level, lowest, highest = start if repeats else 0, 0, np.nan, 0.0, 0.0
    for k in range(first, first + samples):
        place = np.uint64(k if k < samples else k - samples)
        value = signal[place]
        level = np.rint(value * per_stress)
        if level != last_level:
            codes[count], firsts[count] = level * place_values + count, place
            count, last_level, lowest, highest = count + 1, level, value, value
        dwell, lowest, highest = np.uint64(count - 1), min(lowest, value), max(highest, value)
        extremes[dwell, 0], extremes[dwell, 1], lasts[dwell] = lowest, highest, place
    return count


@inlined
def _state_in(path: Floats, first: int, last: int) -> Tensor:
    """Midway between the two ends of a dwell."""
    if first == last:
        return tensor_at(path, first)
    return weighted_sum(0.5, tensor_at(path, first), 0.5, tensor_at(path, last))


@kernel
def _count(
    paths: Floats,
    points: Integers,
    resolvers: Floats,
    repeats: bool,
    place_values: int,
    scratch: _Scratch,
    cycles: AxisCycles,
) -> None:
    signal, firsts, lasts, ends = scratch.signal, scratch.firsts, scratch.lasts, scratch.extremes
    for axis in range(len(points)):
        path, at = paths[points[axis]], cycles.offsets[axis]
        for i in range(len(signal)):
            signal[i] = 0.0
        for c in range(6):
            factor, origin = resolvers[axis, c], path[c, 0]
            for i in range(len(signal)):
                signal[i] += factor * (path[c, i] - origin)
        codes = scratch.codes[: _find_dwells(repeats, place_values, scratch)]
        # Until they are read, the amplitudes and means hold the codes of each cycle's two ends.
        amplitudes, means = cycles.amplitudes[at:], cycles.means[at:]
        count = count_cycles(codes, repeats, scratch.stack, amplitudes, means, cycles.counts[at:])
        for k in range(count):
            a = np.uint64(int(amplitudes[k]) & (place_values - 1))
            b = np.uint64(int(means[k]) & (place_values - 1))
            amplitudes[k] = max(ends[a, 1] - ends[b, 0], ends[b, 1] - ends[a, 0]) / 2
            one, other = _state_in(path, firsts[a], lasts[a]), _state_in(path, firsts[b], lasts[b])
            means[k] = mean_between(one, other)
        cycles.offsets[axis + 1] = at + count
