"""How a linear structure answers a sine wave: by its modes, or between solved frequencies.

A complex stress S stands for Re(S exp(i 2 pi f t)), as it does in the solvers.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import pi
from typing import NamedTuple

import numpy as np

from fatigue_cli.model.arrays import Array, Floats, Integers

_FINENESS = 0.1
"""The spacing of a sweep's lines, over their distance from a resonance or its half-width."""
_WIDEST_RATIO = 0.02
"""And their widest spacing, over their frequency."""
_HALVINGS = 50


def amplification(frequencies: Floats, natural: Floats, damping: Floats) -> Array:
    """(frequencies, steps): 1/(wn^2 - w^2 + 2 i zeta wn w) for a mode, and 1 for a static step."""
    f = frequencies[:, None]
    stiffness = (2 * pi) ** 2 * (natural**2 - f**2 + 2j * damping * natural * f)
    return 1 / np.where(natural > 0, stiffness, 1.0)


def neighbours(lines: Floats, frequencies: Floats) -> tuple[Integers, Integers, Floats]:
    """The rising `lines` below and above each frequency, and how far it lies toward the latter."""
    above = np.minimum(np.searchsorted(lines, frequencies), len(lines) - 1)
    below = np.maximum(above - 1, 0)
    gaps = np.where(above > below, lines[above] - lines[below], np.inf)
    return below, above, np.clip((frequencies - lines[below]) / gaps, 0, 1)


class SweepLines(NamedTuple):
    """A sweep as so many `cycles` at each of some frequencies, with the amplitude of its load."""

    frequencies: Floats
    amplitudes: Floats
    cycles: Floats


class Profile(NamedTuple):
    """A sweep. It moves `a_second`: in Hz, or if it `is_logarithmic` in the natural log of that."""

    frequencies: Floats
    amplitudes: Floats
    a_second: float
    is_logarithmic: bool

    def amplitude_at(self, frequencies: Floats) -> Floats:
        logs = np.log(frequencies), np.log(self.frequencies), np.log(self.amplitudes)
        return np.exp(np.interp(*logs))

    def cycles_between(self, edges: Floats) -> Floats:
        """The integral of f dt."""
        return np.diff(edges if self.is_logarithmic else edges**2 / 2) / self.a_second

    @property
    def seconds(self) -> float:
        ends = self.frequencies[[0, -1]]
        return float(np.diff(np.log(ends) if self.is_logarithmic else ends)[0] / self.a_second)

    def through_modes(self, natural: Floats, damping: Floats) -> SweepLines:
        """Lines that crowd around each resonance, so that they sum it to about 0.1%."""
        places = [_crowded(low, high, natural, damping) for low, high in pairwise(self.frequencies)]
        middles = np.concatenate([one[1::2] for one in places])
        cycles = np.concatenate([self.cycles_between(one[::2]) for one in places])
        return SweepLines(middles, self.amplitude_at(middles), cycles)

    def on_lines(self, lines: Floats) -> SweepLines:
        """On solved `lines`. A cycle between two is shared among them, by how near it is.

        So the damage is interpolated, and not the stress. On the flank of a resonance that errs
        on the safe side.
        """
        first, last = self.frequencies[[0, -1]]
        knots = np.union1d(self.frequencies, lines[(lines > first) & (lines < last)])
        pieces = np.ceil(np.abs(np.diff(np.log(self.amplitude_at(knots)))) / _WIDEST_RATIO)
        spans = zip(pairwise(knots), np.maximum(pieces, 1).astype(int), strict=True)
        edges = np.unique(np.concatenate([np.linspace(*ends, count + 1) for ends, count in spans]))
        middles, cycles = (edges[:-1] + edges[1:]) / 2, self.cycles_between(edges)
        below, above, onward = neighbours(lines, middles)
        places = np.append(below, above), np.tile(self.amplitude_at(middles), 2)
        (rows, amplitudes), kinds = np.unique(places, axis=1, return_inverse=True)
        shared = np.bincount(kinds.ravel(), np.append(1 - onward, onward) * np.tile(cycles, 2))
        kept = shared > 0
        frequencies = lines[rows.astype(int)]
        return SweepLines(frequencies[kept], amplitudes[kept], shared[kept].astype(float))


def _crowded(low: float, high: float, natural: Floats, damping: Floats) -> Floats:
    """Edges and middles in turn, evenly spaced along an axis that is stretched at resonances."""

    def stretched(frequencies: Floats) -> Floats:
        half_widths = (frequencies[:, None] - natural) / (damping * natural)
        return np.log(frequencies) / _WIDEST_RATIO + np.arcsinh(half_widths).sum(axis=1) / _FINENESS

    first, last = stretched(np.array([low, high]))
    wanted = np.linspace(first, last, 2 * int(np.ceil(last - first)) + 1)
    below, above = np.full(len(wanted), low), np.full(len(wanted), high)
    for _ in range(_HALVINGS):
        middle = (below + above) / 2
        is_past = stretched(middle) > wanted
        below, above = np.where(is_past, below, middle), np.where(is_past, middle, above)
    return (below + above) / 2


class Between(NamedTuple):
    """The size of a stress between solved lines: at each of the two, and in two ways between.

    It is `straight` if the complex stress is. It is `resonant` if its inverse is straight, as
    that of a single mode is.
    """

    ends: Sequence[Floats]
    onward: Floats
    straight: Floats
    resonant: Floats


def between_lines(lines: Floats, stresses: Array, frequencies: Floats) -> Between:
    """From the complex `stresses` (lines, components) at one point."""
    below, above, onward = neighbours(lines, frequencies)
    sizes = np.linalg.norm(stresses, axis=1)
    ends = sizes[below], sizes[above]
    turn = np.angle((stresses[below].conj() * stresses[above]).sum(axis=1))
    first, second = ends[0], ends[1] * np.exp(1j * turn)
    straight = np.abs((1 - onward) * first + onward * second)
    with np.errstate(divide="ignore", invalid="ignore"):
        resonant = np.abs(first * second / ((1 - onward) * second + onward * first))
    # The phase also flips where the stress passes through zero, which is beside no peak.
    padded = np.pad(sizes, 1)
    is_peak = (sizes >= padded[:-2]) & (sizes >= padded[2:])
    may_resonate = (np.abs(turn) < pi / 2) | is_peak[below] | is_peak[above]
    return Between(
        ends, onward, straight, np.where(may_resonate & (resonant > 0), resonant, straight)
    )
