"""The cycles of a sequence or a history, as invariants.

The path is counted by rainflow along each of its axes, and so is its trace. Each count is sorted by
size. The largest cycles of all axes then make one cycle together, the second largest another, and
so on: A is the root of their summed squares, and Ia is the trace's. That is exact for proportional
loads and for sine waves of one frequency. Otherwise it assumes that large cycles coincide, which
is the safe side.

The cycles of one rank may differ in their means. So each axis carries its share of the joint
cycle, by its part in A^2, at its own mean.
"""

from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.invariant.along_axes import AxisCycles, count_along
from fatigue_cli.methods.invariant.axes import Axes, counting_axes
from fatigue_cli.methods.invariant.lives import Invariants
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.model.arrays import Floats, Integers

_TRACE = np.array([1.0, 1, 1, 0, 0, 0])
_LEAST_SHARE = 1e-9


class Ranked(NamedTuple):
    """The cycles of all axes, in pieces of one size: whole cycles, or halves if there are any.

    Axis by axis, the largest come first. `ranks` count on from one point to the next.
    """

    axes: Integers
    ranks: Integers
    amplitudes: Floats
    means: Floats
    size: float


class Counted(NamedTuple):
    """Each cycle has a point, and a count that may be any fraction.

    For a hand check, `ranked` has the count of every axis, and `ranks` the place of each cycle.
    """

    points: Integers
    counts: Floats
    cycles: Invariants
    axes: Axes
    ranked: Ranked
    ranks: Integers


def count_invariants(solved: Floats, loading: Loading) -> Counted:
    """From the tensors (points, steps, 6)."""
    paths, count = loading.history(solved), len(solved)
    axes = counting_axes(loading.moments(solved)[1], loading.outline(solved))
    points = np.concatenate([axes.points, np.arange(count)])
    resolvers = np.vstack([axes.resolvers, np.tile(_TRACE, (count, 1))])
    ranked = _ranked(count_along(paths, points, resolvers, loading.repeats), points, count)
    # The pieces of the deviator's axes come first, and then those of the traces.
    of_trace = slice(int(np.searchsorted(ranked.axes, len(axes.points))), None)
    parts = np.append(axes.weights, np.zeros(count))[ranked.axes] * ranked.amplitudes**2
    squares = np.bincount(ranked.ranks, parts)
    trace = np.zeros(len(squares))
    trace[ranked.ranks[of_trace]] = ranked.amplitudes[of_trace]
    # In plane stress Ia is at most 2 A. Beyond that the trace carries a share of its own.
    parts[of_trace] = np.maximum(trace**2 - 4 * squares, 0)[ranked.ranks[of_trace]]
    shares = parts / (np.bincount(ranked.ranks, parts)[ranked.ranks] + 1e-300)
    kept = np.flatnonzero(shares > _LEAST_SHARE)
    ranks = ranked.ranks[kept]
    cycles = Invariants(np.sqrt(squares)[ranks], trace[ranks], ranked.means[kept])
    return Counted(
        points[ranked.axes[kept]], ranked.size * shares[kept], cycles, axes, ranked, ranks
    )


def _ranked(cycles: AxisCycles, points: Integers, point_count: int) -> Ranked:
    """`points` are those of the axes."""
    axes = np.repeat(np.arange(len(points)), np.diff(cycles.offsets))
    order = _by_axis_and_falling_size(axes, cycles)
    size = float(cycles.counts.min(initial=1))
    if size < 1:
        order = np.repeat(order, (cycles.counts[order] / size).astype(np.int64))
    axes = axes[order]
    pieces = np.bincount(axes, minlength=len(points))
    most = np.zeros(point_count, np.int64)
    np.maximum.at(most, points, pieces)
    first_ranks = (np.cumsum(most) - most)[points] - (np.cumsum(pieces) - pieces)
    ranks = np.arange(len(axes)) + first_ranks[axes]
    return Ranked(axes, ranks, cycles.amplitudes[order], cycles.means[order], size)


def _by_axis_and_falling_size(axes: Integers, cycles: AxisCycles) -> Integers:
    """Cycles that are equal in single precision keep their order in time.

    Axis, size and place are packed into one integer, since numpy sorts those fastest.
    """
    starts = cycles.offsets[axes]
    places = np.arange(len(axes)) - starts
    place_bits = int(places.max(initial=0)).bit_length()
    falling = 2**31 - 1 - cycles.amplitudes.astype(np.float32).view(np.int32)
    keys = np.sort((axes << 31 | falling) << place_bits | places)
    return starts + (keys & 2**place_bits - 1)
