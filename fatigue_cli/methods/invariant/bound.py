"""A damage that the invariant method cannot exceed, for far less work than the method itself.

Each group of cycles is put at the highest amplitude and the highest Smax that any of them can have.
That holds for any curve, and for any mean-stress rule but `handbook` and `soderberg`, which jump.
A history's groups are those of `history_bound`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from typing import NamedTuple, Self

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.invariant.history_bound import History
from fatigue_cli.methods.invariant.lives import Strength, amplitude_of, on_curve
from fatigue_cli.methods.invariant.two_states import amplitudes_between
from fatigue_cli.methods.loose_steps import LooseSteps, addresses_of
from fatigue_cli.methods.mean_stress import local_cycle
from fatigue_cli.methods.superposition import Weights, sum_steps
from fatigue_cli.methods.tensors import tensor_at, trace
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.mesh import offsets_of

_CHUNK = 256
"""So many points have all their load cases in the cache at once."""
_COUNTS_IN_A_GROUP = 8
"""The pairs of a group occur equally often, within this factor."""
_ROUNDING = 1.001
_HALF, _NINTH, _TINY = np.array([1 / 2, 1 / 9, 1e-30], np.float32)


class _Weights(NamedTuple):
    """Sa^2 is at most the higher of two sums, each with a factor on A^2 and one on Ia^2."""

    lowest: float
    lowest_on_trace: float
    highest: float
    highest_on_trace: float


class Groups(NamedTuple):
    """`pairs` and each of the `sequences` list load cases. Every group has a number of cycles.

    Sequence k has the cases states[offsets[k]:offsets[k + 1]], and a group after the pairs'.
    """

    pairs: Integers
    group_of_pair: Integers
    offsets: Integers
    states: Integers
    cycles: Floats

    @classmethod
    def of(
        cls, pairs: Integers, occurrences: Floats, sequences: Sequence[tuple[list[int], float]]
    ) -> Self:
        """A sequence is its distinct load cases, and the most cycles that it can have in all."""
        levels = np.log(occurrences.max(initial=0) / occurrences) // np.log(_COUNTS_IN_A_GROUP)
        group_of_pair = np.unique(levels, return_inverse=True)[1].astype(np.int64)
        cycles = [*np.bincount(group_of_pair, occurrences), *(most for _, most in sequences)]
        offsets = offsets_of(np.array([len(cases) for cases, _ in sequences], np.int64))
        states = np.array([case for cases, _ in sequences for case in cases], np.int64)
        return cls(pairs, group_of_pair, offsets, states, np.array(cycles))


@dataclass(frozen=True)
class DamageBound:
    """The `groups` name rows of `weights`."""

    weights: Weights
    groups: Groups
    histories: Sequence[History]
    strength: Strength

    def __call__(self, steps: Array | LooseSteps) -> Floats:
        """At every point of `steps`, (steps, points, 6). Histories need one array."""
        lowest, highest = self.strength.weight_range
        factors = lowest, max(1 - lowest, 0), highest, max(1 - highest, 0)
        weights = _Weights(*np.array(factors, np.float32))
        count, total = steps.shape[1], np.zeros(steps.shape[1])
        if len(self.groups.cycles):
            amplitudes, maxima = np.zeros((2, len(self.groups.cycles), count), np.float32)
            starts, like = addresses_of(steps, range(count)), np.empty(0, steps.dtype)
            cases = np.empty(len(self.weights.offsets) * 6 * _CHUNK, np.float32)
            single = self.weights._replace(factors=self.weights.factors.astype(np.float32))
            _of_cases(starts, like, single, self.groups, weights, cases, amplitudes, maxima)
            total += self._damage(
                amplitudes.astype(float), maxima.astype(float), self.groups.cycles
            )
        for history in self.histories:
            assert not isinstance(steps, LooseSteps)
            total += self._damage(*_of_history(steps, history, self.strength), history.cycles)
        return total

    def _damage(self, amplitudes: Floats, maxima: Floats, cycles: Floats) -> Floats:
        """Near the strength in a rule, a small cycle can be worse than a large one."""
        resistance, amplitudes = self.strength.resistance, _ROUNDING * amplitudes
        means = maxima + (_ROUNDING - 1) * abs(maxima) - amplitudes
        per_cycle = on_curve(amplitudes, means, resistance)[2]
        if resistance.rule.has_strength_limit:
            highest = local_cycle(means + amplitudes, means - amplitudes, resistance)[0]
            per_cycle[_ROUNDING * highest >= resistance.rule.constant] = np.inf
        return np.einsum("g,gp->p", cycles, per_cycle)


def _of_history(steps: Array, history: History, strength: Strength) -> tuple[Floats, Floats]:
    """Sa and Smax (groups, points). Where W > 1, Sa is highest with no trace."""
    mises, of_trace, means = history.at_points(steps)
    weights = strength.weights(mises)
    amplitudes = np.maximum(*(amplitude_of(mises, size, weights) for size in (of_trace, 0 * mises)))
    return amplitudes, amplitudes + means


@inlined
def _squared_amplitude(mises_squared: float, trace_squared: float, weights: _Weights) -> float:
    at_lowest = weights.lowest * mises_squared + weights.lowest_on_trace * trace_squared
    at_highest = weights.highest * mises_squared + weights.highest_on_trace * trace_squared
    return max(at_lowest, at_highest, _NINTH * trace_squared)


@inlined
def _of_pair(a: Array, b: Array, weights: _Weights, amplitudes: Array, maxima: Array) -> None:
    """The formulas of `two_states`, in single precision, which takes half the time.

    A plain number would make them double again. d is the difference of the cases, and s their sum.
    """
    for i in range(a.shape[1]):
        dx, dy, dz = a[0, i] - b[0, i], a[1, i] - b[1, i], a[2, i] - b[2, i]
        dxy, dyz, dxz = a[3, i] - b[3, i], a[4, i] - b[4, i], a[5, i] - b[5, i]
        sx, sy, sz = a[0, i] + b[0, i], a[1, i] + b[1, i], a[2, i] + b[2, i]
        xy, yz, xz = dxy * dxy, dyz * dyz, dxz * dxz
        xx, yy, zz = dx * dx + xy + xz, dy * dy + xy + yz, dz * dz + yz + xz
        size, of_trace = xx + yy + zz, (dx + dy + dz) * (dx + dy + dz)
        along = (a[3, i] + b[3, i]) * (dxy * (dx + dy) + dxz * dyz)
        along += (a[4, i] + b[4, i]) * (dyz * (dy + dz) + dxy * dxz)
        along += (a[5, i] + b[5, i]) * (dxz * (dx + dz) + dxy * dyz)
        along = (along + along + sx * xx + sy * yy + sz * zz) / (size + _TINY)
        of_mises = size + _HALF * (size - of_trace)
        amplitude = _HALF * sqrt(_squared_amplitude(of_mises, of_trace, weights))
        amplitudes[i] = max(amplitudes[i], amplitude)
        maxima[i] = max(maxima[i], amplitude + _HALF * max(sx + sy + sz, along))


@inlined
def _of_sequence(
    cases: Array, states: Integers, weights: _Weights, amplitudes: Array, maxima: Array
) -> None:
    """Along any axis, the half range squared is at most half the states' summed squares.

    That holds about any origin, and is tightest about their average. S1 is at most a third of the
    trace and two thirds of von Mises.
    """
    centre, zero = cases[len(cases) - 1], (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    for c in range(6):
        for i in range(cases.shape[2]):
            centre[c, i] = 0.0
        for state in states:
            for i in range(cases.shape[2]):
                centre[c, i] += cases[state, c, i] * (1 / len(states))
    for state in states:
        case = cases[state]
        for i in range(cases.shape[2]):
            tensor = tensor_at(case, i)
            mises_squared, trace_squared = amplitudes_between(tensor, tensor_at(centre, i))
            amplitudes[i] += 2 * _squared_amplitude(mises_squared, trace_squared, weights)
            highest_s1 = trace(tensor) / 3 + 4 / 3 * sqrt(amplitudes_between(tensor, zero)[0])
            maxima[i] = max(maxima[i], trace(tensor), highest_s1)
    for i in range(cases.shape[2]):
        amplitudes[i] = sqrt(amplitudes[i])
        maxima[i] += amplitudes[i]


@kernel
def _of_cases(
    starts: Integers,
    like: Array,
    weights: Weights,
    groups: Groups,
    shear_weights: _Weights,
    room: Array,
    amplitudes: Array,
    maxima: Array,
) -> None:
    """Raise Sa and Smax (groups, points) from zero to their bounds."""
    count, sequences = len(weights.offsets) - 1, len(groups.offsets) - 1
    for first in range(0, amplitudes.shape[1], _CHUNK):
        points = min(_CHUNK, amplitudes.shape[1] - first)
        cases = room[: (count + 1) * 6 * points].reshape(count + 1, 6, points)
        for case in range(count):
            terms = slice(weights.offsets[case], weights.offsets[case + 1])
            sum_steps(starts, like, weights.steps[terms], weights.factors[terms], cases[case])
        for step in range(len(starts)):
            starts[step] += 6 * points * like.itemsize
        for pair in range(len(groups.pairs)):
            a, b = cases[groups.pairs[pair, 0]], cases[groups.pairs[pair, 1]]
            group = groups.group_of_pair[pair]
            _of_pair(a, b, shear_weights, amplitudes[group, first:], maxima[group, first:])
        for k in range(sequences):
            states = groups.states[groups.offsets[k] : groups.offsets[k + 1]]
            group = len(amplitudes) - sequences + k
            _of_sequence(
                cases, states, shear_weights, amplitudes[group, first:], maxima[group, first:]
            )
