"""The stress of each load case, as a weighted sum of solved steps."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np

from fatigue_cli.methods.compiled import kernel
from fatigue_cli.methods.principal import invariants, roots
from fatigue_cli.methods.tensors import tensor_at
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.mesh import offsets_of


class Weights(NamedTuple):
    """Case k is the sum of factors[j] times step steps[j], for j in offsets[k]:offsets[k + 1]."""

    offsets: Integers
    steps: Integers
    factors: Floats

    @classmethod
    def of(cls, cases: Sequence[Mapping[int, float]]) -> Self:
        """From each case's factors by step."""
        return cls(
            offsets_of(np.array([len(case) for case in cases])),
            np.array([step for case in cases for step in case], np.int64),
            np.array([factor for case in cases for factor in case.values()], np.float64),
        )


class Cases(NamedTuple):
    """Tensors (cases, 6, points); S1, S3 and von Mises (cases, points); all in MPa.

    `peak` is each point's highest S1 or von Mises stress. It is finite only if every tensor is.
    """

    tensors: Floats
    s1: Floats
    s3: Floats
    mises: Floats
    peak: Floats


@kernel
def _superpose(
    flat: Array, first: int, offsets: Integers, steps: Integers, factors: Floats, tensors: Floats
) -> None:
    for case in range(len(tensors)):
        total = tensors[case]
        for term in range(offsets[case], offsets[case + 1]):
            step, factor = flat[steps[term], 6 * first :], factors[term]
            if term == offsets[case]:
                for i in range(total.shape[1]):
                    for c in range(6):
                        total[c, i] = factor * step[6 * i + c]
            else:
                for i in range(total.shape[1]):
                    for c in range(6):
                        total[c, i] += factor * step[6 * i + c]


@kernel
def _extremes(tensors: Floats, s1: Floats, s3: Floats, mises: Floats, peak: Floats) -> None:
    for case in range(len(tensors)):
        components = tensors[case]
        for i in range(len(peak)):
            s1[case, i], s3[case, i], mises[case, i] = invariants(tensor_at(components, i))
        for i in range(len(peak)):
            s1[case, i], s3[case, i] = roots(s1[case, i], s3[case, i], mises[case, i])
        for i in range(len(peak)):
            level = s1[case, i] if s1[case, i] > mises[case, i] else mises[case, i]
            peak[i] = level if (level > peak[i]) | (level != level) else peak[i]


def superpose(steps: Array, rows: range, weights: Weights) -> Cases:
    """The load cases at some rows of the contiguous array `steps`, (steps, points, 6)."""
    cases, points = len(weights.offsets) - 1, len(rows)
    tensors = np.empty((cases, 6, points))
    tensors[weights.offsets[1:] == weights.offsets[:-1]] = 0
    _superpose(steps.reshape(len(steps), 6 * steps.shape[1]), rows.start, *weights, tensors)
    s1, s3, mises = np.empty((3, cases, points))
    peak = np.zeros(points)
    _extremes(tensors, s1, s3, mises, peak)
    return Cases(tensors, s1, s3, mises, peak)
