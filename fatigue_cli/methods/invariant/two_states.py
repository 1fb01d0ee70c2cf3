"""The invariants of a cycle between two states of stress."""

from math import sqrt

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.invariant.lives import Invariants
from fatigue_cli.methods.tensors import (
    Tensor,
    amplitude_and_mean,
    mean_along,
    tensor_at,
    trace,
    weighted_sum,
)
from fatigue_cli.model.arrays import Floats, Integers


@inlined
def mean_between(first: Tensor, second: Tensor) -> float:
    """Sm: the mean of the trace or, if that is higher, the mean stress along the amplitude.

    So a steady compression across the cycle earns no credit, and cannot cancel a tension along it.
    """
    amplitude, mean = amplitude_and_mean(first, second)
    return max(trace(mean), mean_along(amplitude, mean))


@inlined
def amplitudes_between(first: Tensor, second: Tensor) -> tuple[float, float]:
    """The squares of A, the von Mises stress of half the difference, and of Ia, its trace."""
    xx, yy, zz, xy, yz, xz = weighted_sum(0.5, first, -0.5, second)
    normal = ((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2
    return normal + 3 * (xy * xy + yz * yz + xz * xz), (xx + yy + zz) ** 2


@kernel
def _of_pairs(tensors: Floats, pairs: Integers, cycles: Invariants) -> None:
    points = tensors.shape[2]
    for cycle in range(len(pairs)):
        a, b, start = tensors[pairs[cycle, 0]], tensors[pairs[cycle, 1]], cycle * points
        mises, of_trace, mean = cycles.mises[start:], cycles.trace[start:], cycles.mean[start:]
        for i in range(points):
            mises_squared, trace_squared = amplitudes_between(tensor_at(a, i), tensor_at(b, i))
            mises[i], of_trace[i] = sqrt(mises_squared), sqrt(trace_squared)
        for i in range(points):
            mean[i] = mean_between(tensor_at(a, i), tensor_at(b, i))


def of_pairs(tensors: Floats, pairs: Integers) -> Invariants:
    """From load cases (cases, 6, points). All points of the first pair come first."""
    cycles = Invariants(*np.empty((3, len(pairs) * tensors.shape[2])))
    _of_pairs(tensors, pairs, cycles)
    return cycles
