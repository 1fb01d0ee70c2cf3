"""A damage that the invariant method cannot exceed, for far less work than the method itself.

Each group of cycles is put at the highest amplitude and the highest Smax that any of them can have.
That holds for any curve, and for any mean-stress rule but `handbook` and `soderberg`, which jump.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from typing import Any, NamedTuple, Self

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.invariant.lives import Strength, on_curve
from fatigue_cli.methods.invariant.two_states import amplitudes_between, mean_between
from fatigue_cli.methods.loose_steps import LooseSteps, addresses_of
from fatigue_cli.methods.mean_stress import local_cycle
from fatigue_cli.methods.plane.deviator import MISES
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.rainflow import rainflow
from fatigue_cli.methods.superposition import Weights, sum_steps
from fatigue_cli.methods.tensors import tensor_at, trace
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.mesh import offsets_of

_CHUNK = 128
"""So many points have all their load cases in the cache at once."""
_COUNTS_IN_A_GROUP = 8
"""The pairs of a group occur equally often, within this factor."""
_ROUNDING = 1 + 1e-5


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


class History(NamedTuple):
    """A history as its `centre` and uncorrelated signals, each a row of `steps` in size 1.

    In a group of `cycles`, no signal has an amplitude above its row of `amplitudes`.
    """

    centre: Floats
    steps: Floats
    amplitudes: Floats
    cycles: Floats

    @classmethod
    def of(cls, loading: Loading) -> Self:
        """If each of r signals has at most n cycles above its level, their sum has at most r n."""
        signals = (
            loading.whitened - (loading.whitened.max(axis=0) + loading.whitened.min(axis=0)) / 2
        )
        signals /= abs(signals).max(axis=0)
        ones = np.ones((len(signals), 1))
        centre, *steps = np.linalg.lstsq(np.hstack([ones, signals]), loading.factors, rcond=None)[0]
        firsts = np.append(0, 2 ** np.arange(len(signals).bit_length()))
        amplitudes = np.zeros((len(steps), len(firsts)))
        for row, signal in zip(amplitudes, signals.T, strict=True):
            maxima, minima, counts = rainflow(signal, loading.repeats)
            halves = np.sort(np.repeat(maxima - minima, (2 * counts).astype(int)))[::-1] / 2
            row[firsts < len(halves)] = halves[firsts[firsts < len(halves)]]
        halves_in_group = np.minimum(len(steps) * np.maximum(firsts, 1), len(signals))
        cycles = loading.occurrences * halves_in_group / 2
        return cls(centre, np.reshape(steps, (-1, len(centre))), amplitudes, cycles)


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
        weights = _Weights(lowest, max(1 - lowest, 0.0), highest, max(1 - highest, 0.0))
        count, total = steps.shape[1], np.zeros(steps.shape[1])
        if len(self.groups.cycles):
            amplitudes, maxima = np.zeros((2, len(self.groups.cycles), count))
            starts, like = addresses_of(steps, range(count)), np.empty(0, steps.dtype)
            cases = np.empty(len(self.weights.offsets) * 6 * _CHUNK)
            _of_cases(starts, like, self.weights, self.groups, weights, cases, amplitudes, maxima)
            total += self._damage(amplitudes, maxima, self.groups.cycles)
        for history in self.histories:
            assert not isinstance(steps, LooseSteps)
            total += self._damage(*_of_history(steps, history, weights), history.cycles)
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


def _of_history(steps: Array, history: History, weights: _Weights) -> tuple[Floats, Floats]:
    """Sa and Smax (groups, points). A sum's amplitude is at most the sum of the amplitudes."""
    tensors = np.einsum("ks,spc->kpc", np.vstack([history.centre, history.steps]), steps)
    mises, traces = np.linalg.norm(tensors @ MISES.T, axis=2), tensors[..., :3].sum(axis=2)
    of_mises, of_trace = (history.amplitudes.T @ abs(sizes[1:]) for sizes in (mises, traces))
    amplitudes = np.sqrt(np.max(_candidates(of_mises**2, of_trace**2, weights), axis=0))
    highest_trace = traces[0] + abs(traces[1:]).sum(axis=0)
    highest_s1 = highest_trace / 3 + 2 / 3 * mises.sum(axis=0)
    return amplitudes, amplitudes + np.maximum(highest_trace, highest_s1)


def _candidates(mises_squared: Any, trace_squared: Any, weights: _Weights) -> tuple[Any, Any, Any]:
    """Sa^2 is at most the highest of these. They are numbers or arrays."""
    at_lowest = weights.lowest * mises_squared + weights.lowest_on_trace * trace_squared
    at_highest = weights.highest * mises_squared + weights.highest_on_trace * trace_squared
    return at_lowest, at_highest, trace_squared * (1 / 9)


_compiled_candidates = inlined(_candidates)


@inlined
def _squared_amplitude(mises_squared: float, trace_squared: float, weights: _Weights) -> float:
    first, second, third = _compiled_candidates(mises_squared, trace_squared, weights)
    return max(first, second, third)


@inlined
def _of_pair(a: Floats, b: Floats, weights: _Weights, amplitudes: Floats, maxima: Floats) -> None:
    for i in range(a.shape[1]):
        first, second = tensor_at(a, i), tensor_at(b, i)
        mises_squared, trace_squared = amplitudes_between(first, second)
        amplitude = sqrt(_squared_amplitude(mises_squared, trace_squared, weights))
        amplitudes[i] = max(amplitudes[i], amplitude)
        maxima[i] = max(maxima[i], amplitude + mean_between(first, second))


@inlined
def _of_sequence(
    cases: Floats, states: Integers, weights: _Weights, amplitudes: Floats, maxima: Floats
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
    room: Floats,
    amplitudes: Floats,
    maxima: Floats,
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
