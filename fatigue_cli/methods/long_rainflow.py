"""Rainflow counting of a long signal, several times as fast, with its cycles in no order.

A stack jumps at random on noise, and the processor guesses those jumps wrongly. But a cycle is a
range that lies within both of its neighbours, wherever it stands. So all such ranges are taken out
in one pass with no jump, and again from what is left. The stack gets the last few.
"""

from typing import NamedTuple, Self

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.packing import AT_ONCE, pack, pattern
from fatigue_cli.methods.rainflow import count_cycles
from fatigue_cli.model.arrays import Array, Floats, Integers

_FEW_TURNS = 32


class Room(NamedTuple):
    """What a count works in. `turns` and `ends` have the type of the signal."""

    turns: Array
    ends: Array
    marks: Array
    left: Floats
    stack: Floats

    @classmethod
    def for_signals(cls, signals: Array) -> Self:
        samples = signals.shape[-1] + 2 * AT_ONCE
        turns, ends = np.empty((2, samples), signals.dtype)
        return cls(
            turns, ends, np.empty(samples, np.uint8), np.empty(samples), np.empty(2 * samples)
        )


@inlined
def _turning_points(signal: Array, marks: Array, turns: Array) -> int:
    """A pause on the way up leaves two equal ones, which later go as a cycle of no range."""
    before, here, after = signal[:-2], signal[1:-1], signal[2:]
    for i in range(len(here)):
        marks[i] = (here[i] > before[i]) != (after[i] > here[i])
    turns[0], count, in_eights = signal[0], 1, len(here) - len(here) % AT_ONCE
    for first in range(0, in_eights, AT_ONCE):
        count = pack(here, first, pattern(marks, first), turns, count)
    for i in range(in_eights, len(here)):
        turns[count] = here[i]
        count += marks[i]
    turns[count] = signal[-1]
    return count + 1


@inlined
def _take_inner_ranges(turns: Array, marks: Array, ends: Array) -> int:
    """Move both ends of each to `ends`, close up the `turns`, and say how many have moved.

    Of two equal ranges side by side, only the first is taken.
    """
    before, first, second, after = turns[:-3], turns[1:-2], turns[2:-1], turns[3:]
    starts = marks[2:]
    for i in range(len(first)):
        rises = second[i] > first[i]
        if_rising = (second[i] < before[i]) & (first[i] >= after[i])
        if_falling = (second[i] > before[i]) & (first[i] <= after[i])
        starts[i] = (rises & if_rising) | ((not rises) & if_falling)
    marks[0] = marks[1] = marks[len(turns) - 1] = marks[len(turns)] = 0
    moved, in_eights = 0, len(turns) - len(turns) % AT_ONCE
    for i in range(0, in_eights, AT_ONCE):
        taken, kept = pattern(marks, i) | pattern(marks, i + 1), i - moved
        moved = pack(turns, i, taken, ends, moved)
        pack(turns, i, ~taken & 255, turns, kept)
    for i in range(in_eights, len(turns)):
        turns[i - moved] = ends[moved] = turns[i]
        moved += marks[i] | marks[i + 1]
    return moved


@kernel
def count_long(
    signal: Array, repeats: bool, room: Room, maxima: Floats, minima: Floats, counts: Floats
) -> int:
    """As `count_cycles`, for a signal in any precision. A short one goes straight to the stack."""
    turns, ends, left, moved = signal, room.ends, len(signal), 0
    if left > _FEW_TURNS:
        turns = room.turns
        left = _turning_points(signal, room.marks, turns)
    while left > _FEW_TURNS:
        taken = _take_inner_ranges(turns[:left], room.marks, ends[moved:])
        left, moved = left - taken, moved + taken
        if 8 * taken < left:  # As under a constant amplitude, which suits the stack.
            break
    whole, pauses = moved // 2, 0
    for k in range(whole):
        first, second = ends[2 * k], ends[2 * k + 1]
        maxima[k], minima[k], counts[k] = max(first, second), min(first, second), 1.0
        pauses += first == second
    if pauses:
        whole = 0
        for k in range(moved // 2):
            high, low = maxima[k], minima[k]
            maxima[whole], minima[whole] = high, low
            whole += high > low
    for k in range(left):
        room.left[k] = turns[k]
    others = maxima[whole:], minima[whole:], counts[whole:]
    return whole + count_cycles(room.left[:left], repeats, room.stack, *others)


def rough_cycle_places(signal: Floats, repeats: bool) -> tuple[Integers, Integers, Floats]:
    """As `cycle_places`, but values within about a millionth of the range may count as equal.

    Each sample's number stands in the low digits of its value.
    """
    places, lowest = 2 ** len(signal).bit_length(), signal.min()
    levels = np.rint((signal - lowest) * (2.0**52 / places / (signal.max() - lowest or 1.0)))
    codes, cycles = levels * places + np.arange(len(signal)), np.empty((3, len(signal)))
    count = count_long(codes, repeats, Room.for_signals(codes), *cycles)
    peaks, valleys = cycles[:2, :count].astype(np.int64) & (places - 1)
    real = signal[peaks] > signal[valleys]
    return peaks[real], valleys[real], cycles[2, :count][real]
