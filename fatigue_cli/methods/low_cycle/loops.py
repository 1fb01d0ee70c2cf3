"""Rainflow cycles as stretches of time, so that other quantities can be read over each."""

from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.model.arrays import Floats, Integers


class Loops(NamedTuple):
    """Each cycle's point, the samples of its two tips, the first sample after it, and its count.

    The points rise. In a signal that repeats, `end` may lie in the next round.
    """

    points: Integers
    first: Integers
    second: Integers
    end: Integers
    counts: Floats

    def tips(self, history: Floats) -> tuple[Floats, Floats]:
        """The values of a history (points, samples) at both tips."""
        flat, rows = history.ravel(), self.points * history.shape[1]
        return flat[rows + self.first], flat[rows + self.second]

    def extremes(self, history: Floats) -> tuple[Floats, Floats]:
        """Its highest and lowest value during each cycle."""
        extremes = np.empty((2, len(self.points)))
        _extremes(np.ascontiguousarray(history), self.points, self.first, self.end, extremes)
        return extremes[0], extremes[1]


def loops(signals: Floats, repeats: bool) -> Loops:
    """The cycles that `rainflow` finds in each of the finite signals (points, samples)."""
    starts = abs(signals).argmax(axis=1) if repeats else np.zeros(len(signals), np.int64)
    table, stack = np.empty((5, signals.size), np.int64), np.empty(signals.shape[1] + 1, np.int64)
    loop_count = _count(np.ascontiguousarray(signals), repeats, starts, stack, table)
    points, first, second, end, halves = table[:, :loop_count]
    return Loops(points, first, second, end, halves / 2)


@kernel
def _count(
    signals: Floats, repeats: bool, starts: Integers, stack: Integers, table: Integers
) -> int:
    samples, loop_count = signals.shape[1], 0
    for point in range(len(signals)):
        signal, depth = signals[point], 1
        stack[0] = starts[point]
        for step in range(starts[point] + 1, starts[point] + samples + repeats):
            now = step if step < samples else step - samples
            value, top = signal[now], signal[stack[depth - 1]]
            if value == top:
                continue
            depth -= depth > 1 and (value > top) == (top > signal[stack[depth - 2]])
            while depth >= 3:
                before, first, second = stack[depth - 3], stack[depth - 2], stack[depth - 1]
                high, low = max(signal[first], signal[second]), min(signal[first], signal[second])
                if (high > max(signal[before], value)) | (low < min(signal[before], value)):
                    break
                table[0, loop_count], table[1, loop_count], table[2, loop_count] = (
                    point,
                    first,
                    second,
                )
                table[3, loop_count], table[4, loop_count] = now + samples * (now <= first), 2
                loop_count, depth = loop_count + 1, depth - 2
            stack[depth] = now
            depth += 1
        # Of a signal that repeats, only the largest cycle is left, and it lasts all the time.
        for k in range(min(depth - 1, 1) if repeats else depth - 1):
            table[0, loop_count], table[1, loop_count], table[2, loop_count] = (
                point,
                stack[k],
                stack[k + 1],
            )
            table[3, loop_count] = stack[k] + samples if repeats else stack[k + 1] + 1
            table[4, loop_count] = 1 + repeats
            loop_count += 1
    return loop_count


@kernel
def _extremes(
    history: Floats, points: Integers, first: Integers, end: Integers, extremes: Floats
) -> None:
    samples = history.shape[1]
    for cycle in range(len(points)):
        high, low = -np.inf, np.inf
        for step in range(first[cycle], end[cycle]):
            value = history[points[cycle], step if step < samples else step - samples]
            high, low = max(high, value), min(low, value)
        extremes[0, cycle], extremes[1, cycle] = high, low
