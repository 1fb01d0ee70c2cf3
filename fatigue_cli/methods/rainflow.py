"""Rainflow counting on exact values, with the counts of ASTM E1049.

Turning points go on a stack. Where the range between two of them lies within that of their two
neighbours, they are a cycle and leave the stack. What stays is the residue: half cycles in a
signal that occurs once, and whole cycles in one that repeats.

Signals are contiguous float64 and must be finite: callers refuse a NaN, with its place.
"""

from typing import Any, NamedTuple

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.model.arrays import Array, Floats, Integers


class Counted(NamedTuple):
    """Each cycle's highest and lowest value, and its count: 1, or 0.5 for a half cycle."""

    maxima: Floats
    minima: Floats
    counts: Floats


@inlined
def _add_turns(signal: Floats, stack: Floats, depth: int) -> int:
    """The top of the stack is the latest value, and moves on for as long as the signal does."""
    first = 0
    while depth < 2 and first < len(signal):
        stack[depth] = signal[first]
        depth += depth == 0 or stack[1] != stack[0]
        first += 1
    if depth < 2:
        return depth
    top, last = np.uint64(depth - 1), stack[depth - 1]
    rising = last > stack[depth - 2]
    for value in signal[first:]:
        # Noise turns at random, so a jump here would be mispredicted half of the time.
        turns = ((value > last) != rising) & (value != last)
        top += np.uint64(turns)
        rising ^= turns
        stack[top] = last = value
    return int(np.int64(top)) + 1


@kernel
def close_cycles(
    signal: Floats, stack: Floats, depth: int, maxima: Floats, minima: Floats
) -> tuple[int, int]:
    """Go on from the residue stack[:depth]. Gives its new depth, and the number of cycles closed.

    The stack needs room for depth + len(signal) values, and the others for half as many.
    """
    end, cycle_count = _add_turns(signal, stack, depth), 0
    depth = max(depth - 1, 0)
    for value in stack[depth:end]:
        while depth >= 3:
            before, first, second = stack[depth - 3], stack[depth - 2], stack[depth - 1]
            high, low = max(first, second), min(first, second)
            if (high > max(before, value)) | (low < min(before, value)):
                break
            maxima[cycle_count], minima[cycle_count] = high, low
            cycle_count += 1
            depth -= 2
        stack[depth] = value
        depth += 1
    return depth, cycle_count


@kernel
def count_cycles(
    signal: Floats, repeats: bool, stack: Floats, maxima: Floats, minima: Floats, counts: Floats
) -> int:
    """Fill the first entries of the last three arrays, and say how many. Kernels may call this.

    The stack needs room for twice the signal, and the others for the signal: see `scratch_for`.
    """
    empty: Any = np.int64(0)  # A plain 0 would be a type of its own, and compile once more.
    depth, whole = close_cycles(signal, stack, empty, maxima, minima)
    halves = 0
    if repeats:
        for k in range(depth):
            counts[k] = stack[k]
        whole += close_cycles(counts[:depth], stack, depth, maxima[whole:], minima[whole:])[1]
    else:
        halves = max(depth - 1, 0)
        for k in range(halves):
            maxima[whole + k] = max(stack[k], stack[k + 1])
            minima[whole + k] = min(stack[k], stack[k + 1])
    for k in range(whole + halves):
        counts[k] = 1.0 if k < whole else 0.5
    return whole + halves


def scratch_for(samples: int) -> tuple[Floats, Floats, Floats, Floats]:
    """The last four arguments of `count_cycles`."""
    return np.empty(2 * samples), np.empty(samples), np.empty(samples), np.empty(samples)


def rainflow(signal: Array, repeats: bool = False) -> Counted:
    """The cycles of a whole signal."""
    stack, *columns = scratch_for(len(signal))
    cycle_count = count_cycles(np.array(signal, np.float64), repeats, stack, *columns)
    return Counted(*(column[:cycle_count] for column in columns))


def cycle_places(signal: Array, repeats: bool = False) -> tuple[Integers, Integers, Floats]:
    """The sample of each cycle's maximum and of its minimum, and its count.

    Counting only compares values, so their ranks can stand in for them.
    """
    moved = np.flatnonzero(np.diff(signal, prepend=np.nan) != 0)
    by_rank = np.argsort(signal[moved], kind="stable")
    *ranks, counts = rainflow(np.argsort(by_rank), repeats)
    peaks, valleys = (moved[by_rank[rank.astype(np.int64)]] for rank in ranks)
    real = signal[peaks] > signal[valleys]
    return peaks[real], valleys[real], counts[real]


class Counter:
    """Counts a signal that arrives in pieces, and keeps only its residue."""

    def __init__(self) -> None:
        self._stack, self._depth = np.empty(0), 0

    def add(self, piece: Array) -> tuple[Floats, Floats]:
        """The maxima and minima of the whole cycles that this piece closes."""
        room = self._depth + len(piece)
        if room > len(self._stack):
            self._stack = np.concatenate([self._stack[: self._depth], np.empty(room)])
        maxima, minima = np.empty(room // 2), np.empty(room // 2)
        signal = np.require(piece, np.float64, ["C", "W"])
        self._depth, cycle_count = close_cycles(signal, self._stack, self._depth, maxima, minima)
        return maxima[:cycle_count], minima[:cycle_count]

    def residue(self, repeats: bool) -> Counted:
        """The cycles that are still open."""
        return rainflow(self._stack[: self._depth], repeats)
