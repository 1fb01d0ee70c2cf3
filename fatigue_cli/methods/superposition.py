"""The stress of each load case, as a weighted sum of solved steps."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.elementary import either
from fatigue_cli.methods.loose_steps import LooseSteps, addresses_of, pointer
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
            offsets_of(np.array([len(case) for case in cases], np.int64)),
            np.array([step for case in cases for step in case], np.int64),
            np.array([factor for case in cases for factor in case.values()], np.float64),
        )

    def first(self, cases: int) -> Self:
        return self._replace(offsets=self.offsets[: cases + 1])

    def matrix(self, cases: Sequence[int]) -> tuple[Integers, Floats]:
        """The steps that these cases use, and the factors (those steps, cases)."""
        spans = [slice(self.offsets[case], self.offsets[case + 1]) for case in cases]
        used = np.unique(np.concatenate([self.steps[span] for span in spans]))
        factors = np.zeros((len(used), len(cases)))
        for column, span in enumerate(spans):
            factors[np.searchsorted(used, self.steps[span]), column] = self.factors[span]
        return used, factors


class Loading(NamedTuple):
    """State k is the sum of loads[j, k] times step steps[j].

    The samples are the states in `order` or, if that is empty, each state in turn.
    """

    steps: Integers
    loads: Floats
    order: Integers

    @classmethod
    def of_cases(cls, weights: Weights, cases: Sequence[int]) -> Self:
        """One case after another. Those that return are worked out once."""
        state_of = {case: state for state, case in enumerate(dict.fromkeys(cases))}
        order = np.array([state_of[case] for case in cases], np.int64)
        return cls(*weights.matrix(list(state_of)), order)

    @classmethod
    def of_channels(cls, weights: Weights, cases: Sequence[int], channels: Floats) -> Self:
        """All cases at once, times `channels` (cases, samples)."""
        steps, factors = weights.matrix(cases)
        return cls(steps, np.ascontiguousarray(factors @ channels), np.empty(0, np.int64))

    def in_order(self, by_state: Floats) -> Floats:
        """From values (rows, states), those of each sample."""
        return by_state.take(self.order, axis=1) if len(self.order) else by_state

    @property
    def samples(self) -> int:
        return len(self.order) or self.loads.shape[1]


class Cases(NamedTuple):
    """Tensors (cases, 6, points); S1, S3 and von Mises (cases, points); all in MPa.

    `peak` is each point's highest S1 or von Mises stress. It is finite only if every tensor is.
    """

    tensors: Floats
    s1: Floats
    s3: Floats
    mises: Floats
    peak: Floats


@inlined
def sum_steps(
    starts: Integers, like: Array, steps: Integers, factors: Floats, total: Floats
) -> None:
    if not len(steps):
        for c in range(6):
            for i in range(total.shape[1]):
                total[c, i] = 0
    for term in range(len(steps)):
        step, factor = pointer(starts[steps[term]], like), factors[term]
        if term == 0:
            for i in range(total.shape[1]):
                for c in range(6):
                    total[c, i] = factor * step[6 * i + c]
        else:
            for i in range(total.shape[1]):
                for c in range(6):
                    total[c, i] += factor * step[6 * i + c]


@kernel
def _superpose(starts: Integers, like: Array, weights: Weights, cases: Cases) -> None:
    offsets, steps, factors, peak = weights.offsets, weights.steps, weights.factors, cases.peak
    for case in range(len(offsets) - 1):
        terms = slice(offsets[case], offsets[case + 1])
        total = cases.tensors[case % len(cases.tensors)]
        sum_steps(starts, like, steps[terms], factors[terms], total)
        s1, s3, mises = cases.s1[case], cases.s3[case], cases.mises[case]
        # Short loops overlap their square roots far better than one long one.
        for i in range(len(peak)):
            s1[i], s3[i], mises[i] = invariants(tensor_at(total, i))
        for i in range(len(peak)):
            s1[i], s3[i] = roots(s1[i], s3[i], mises[i])
        for i in range(len(peak)):
            level = s1[i] if s1[i] > mises[i] else mises[i]
            # A store that might change nothing would become a masked one, which is slow.
            peak[i] = max(peak[i], level) + either(level == level, 0.0, level)


def superpose(
    steps: Array | LooseSteps, rows: range, weights: Weights, keep_tensors: bool = True
) -> Cases:
    """The load cases at some rows of `steps`, (steps, points, 6).

    Tensors that are not kept share one place, which stays in the cache.
    """
    count, points = len(weights.offsets) - 1, len(rows)
    s1, s3, mises = np.empty((3, count, points))
    tensors = np.empty((count if keep_tensors else 1, 6, points))
    cases = Cases(tensors, s1, s3, mises, np.zeros(points))
    _superpose(addresses_of(steps, rows), np.empty(0, steps.dtype), weights, cases)
    return cases if keep_tensors else cases._replace(tensors=tensors[:0])
