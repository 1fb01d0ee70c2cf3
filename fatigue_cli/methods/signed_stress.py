"""One signed stress for each state of a sequence or a history.

Its size is that of the largest principal stress, or the von Mises stress. Its sign is that of the
principal stress of largest size. In and near pure shear that sign means nothing, and would hide
a reversal or invent one, so there are two exceptions:

- States of pure shear that oppose the largest such state are negative, and the others positive.
- If all states lie near one line through zero, each takes its sign from its side of that line.

Where a negative state holds tension, the opposite principal stress gives a second signal.
"""

from math import copysign, isnan, sqrt
from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.elementary import either, highest_size
from fatigue_cli.methods.miner import PointDamage
from fatigue_cli.methods.opposite_principal import opposite_share
from fatigue_cli.methods.principal import invariants, roots
from fatigue_cli.methods.superposition import Loading
from fatigue_cli.methods.tensors import ROUNDING, tensor_at
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.rules import NEARLY_PROPORTIONAL

IN_LINE = 0.15
"""Of the largest state. Shear with a tenth as much steady tension is that near to one line."""
LEAST_ALONG = 1 - NEARLY_PROPORTIONAL**2
_CHUNK = 256


class Signed(NamedTuple):
    """`signals` is (signals, states), and `points` gives the point of each signal.

    Each point has one signal, in order. The second signals of some points follow them.

    The other fields have one value a point. `peak` is the highest S1 or von Mises stress, and is
    finite only if every tensor is. With tensors as vectors, `swing` is the furthest that a state
    lies from the largest one. `non_proportionality` is the furthest that a state lies from the
    line through zero and the largest, over the swing or the largest state, whichever is less. If a
    state's sign is opposite to that of its projection on the line, its full size is its distance.
    """

    signals: Floats
    points: Integers
    peak: Floats
    non_proportionality: Floats
    swing: Floats

    def worst(self, damage: Floats) -> Integers:
        """From each signal's damage, the worse signal of each point. The first wins a tie."""
        count = len(self.peak)
        worst, second = np.arange(count), np.arange(count, len(self.points))
        worse = second[damage[second] > (1 + 1e-9) * damage[self.points[second]]]
        worst[self.points[worse]] = worse
        return worst

    def summed(self, damage: Floats, static_failure: Array, worst_cycle: Floats) -> PointDamage:
        """From the values of each signal, those of each point."""
        worst = self.worst(damage)
        broken = np.bincount(self.points, static_failure) > 0
        of_either_signal, second = worst_cycle[: len(worst)].copy(), self.points[len(worst) :]
        of_either_signal[second] = np.maximum(of_either_signal[second], worst_cycle[len(worst) :])
        return PointDamage(
            damage[worst],
            governing=np.where(damage[worst] > 0, 0, -1),
            static_failure=broken,
            peak_stress=self.peak,
            worst_cycle=of_either_signal,
            non_proportionality=self.non_proportionality,
            swing=self.swing,
        )


class _States(NamedTuple):
    """Each is (points, states). `sizes` is t : t, and `shears` the same in pure shear, or 0."""

    stress: Floats
    opposite: Floats
    sizes: Floats
    shears: Floats


class _Extremes(NamedTuple):
    """At each point, the highest of the peak stress, of the sizes and of the shears."""

    peak: Floats
    size: Floats
    shear: Floats


def signed_stresses(
    steps: Array, rows: range, loading: Loading, by_mises: bool, with_opposite: bool
) -> Signed:
    """At some rows of the array `steps`, (steps, points, 6)."""
    units = steps[loading.steps, rows.start : rows.stop].transpose(1, 0, 2)
    units, loads, count = np.array(units, np.float64, order="C"), loading.loads, len(rows)
    states, extremes, work = plain_states(units, loads, by_mises)
    leaders, (turning, swing) = _leaders(states.sizes, extremes.size), np.zeros((2, count))
    along, squares = _along(units, loads, leaders), np.empty(loads.shape[1])
    _by_side(states.stress, states.sizes, along, leaders, squares, turning, swing)
    points = np.tile(np.arange(count), 2)
    signals = count + (_second_signals(states, points[count:]) if with_opposite else 0)
    return Signed(work[:signals], points[:signals], extremes.peak, turning, swing)


def plain_states(units: Floats, loads: Floats, by_mises: bool) -> tuple[_States, _Extremes, Floats]:
    """With the signs of the largest principal stress and of pure shear; and all in one array."""
    work = np.empty((4 * len(units), loads.shape[1]))
    states = _States(*work.reshape(4, len(units), -1))
    extremes = _Extremes(*np.zeros((3, len(units))))
    _plain_signs(units, loads, by_mises, np.empty((9, _CHUNK)), states, extremes)
    if (sheared := np.flatnonzero(extremes.shear > 0)).size:
        shears, largest = states.shears[sheared], extremes.shear[sheared]
        along = _along(units[sheared], loads, _leaders(shears, largest))
        opposed = along < -ROUNDING * np.sqrt(shears * largest[:, None])
        states.stress[sheared] *= np.where(opposed & (shears > 0), -1, 1)
    return states, extremes, work


def _leaders(sizes: Floats, largest: Floats) -> Integers:
    """At each point the first of the largest states, whichever way they were rounded."""
    return (sizes >= (1 - 4 * ROUNDING) * largest[:, None]).argmax(axis=1)


def _along(units: Floats, loads: Floats, leaders: Integers) -> Floats:
    """The inner product of each state's tensor with that of the point's leader."""
    along = np.zeros((len(units), loads.shape[1]))
    _project(units, loads, leaders, np.empty(6), along)
    return along


@kernel
def _project(
    units: Floats, loads: Floats, leaders: Integers, leader: Floats, along: Floats
) -> None:
    for point in range(len(units)):
        for c in range(6):
            leader[c] = 0.0
            for step in range(len(loads)):
                leader[c] += loads[step, leaders[point]] * units[point, step, c]
        for step in range(len(loads)):
            weight = 0.0
            for c in range(6):
                weight += (1 + (c >= 3)) * leader[c] * units[point, step, c]
            for i in range(loads.shape[1]):
                along[point, i] += weight * loads[step, i]


@kernel
def _plain_signs(
    units: Floats, loads: Floats, by_mises: bool, work: Floats, states: _States, extremes: _Extremes
) -> None:
    """With the sign of the largest principal stress. `opposite` gets only a size."""
    s1, s3, mises = work[6], work[7], work[8]
    for point in range(len(units)):
        for first in range(0, loads.shape[1], _CHUNK):
            count = min(_CHUNK, loads.shape[1] - first)
            signed, opposite = states.stress[point, first:], states.opposite[point, first:]
            size, shear = states.sizes[point, first:], states.shears[point, first:]
            for c in range(6):
                for i in range(count):
                    work[c, i] = 0.0
                for step in range(len(loads)):
                    component, load = units[point, step, c], loads[step, first:]
                    for i in range(count):
                        work[c, i] += component * load[i]
            # Short loops overlap their square roots far better than one long one.
            for i in range(count):
                s1[i], s3[i], mises[i] = invariants(tensor_at(work, i))
            for i in range(count):
                size[i] = 3 * s1[i] * s1[i] + 2 / 3 * mises[i] * mises[i]
                s1[i], s3[i] = roots(s1[i], s3[i], mises[i])
            for i in range(count):
                level = either(by_mises, mises[i], max(s1[i], -s3[i]))
                lead, margin, squared = s1[i] + s3[i], ROUNDING * mises[i], size[i]
                signed[i] = either(lead >= -margin, level, -level)
                shear[i] = either(abs(lead) <= margin, squared, 0.0)
            for i in range(count):
                opposite[i] = abs(signed[i]) * opposite_share(s1[i], s3[i])
            for i in range(count):
                mises[i] = either(s1[i] > mises[i], s1[i], mises[i])
            peak = highest_size(mises[:count])
            if peak > extremes.peak[point] or isnan(peak):
                extremes.peak[point] = peak
        extremes.size[point] = highest_size(states.sizes[point])
        extremes.shear[point] = highest_size(states.shears[point])


@kernel
def _by_side(
    stress: Floats,
    sizes: Floats,
    along: Floats,
    leaders: Integers,
    squares: Floats,
    turning: Floats,
    swings: Floats,
) -> None:
    """Set right the signs of states that all lie near one line, and measure how near they lie."""
    for point in range(len(stress)):
        signed, size, side = stress[point], sizes[point], along[point]
        largest, sign = size[leaders[point]], 1.0 if signed[leaders[point]] >= 0 else -1.0
        if not largest > 0:
            continue
        per_largest = 1 / largest
        for i in range(len(squares)):
            squares[i] = max(size[i] - side[i] * side[i] * per_largest, 0.0)
        aside = highest_size(squares)
        for i in range(len(squares)):
            squares[i] = max(size[i] - 2 * side[i] + largest, 0.0)
        swing = highest_size(squares)
        for i in range(len(squares)):
            squares[i] = either(sign * side[i] * signed[i] < 0, size[i], 0.0)
        on_the_wrong_side = highest_size(squares)
        if aside > IN_LINE * IN_LINE * largest:
            aside = max(aside, on_the_wrong_side)
        elif on_the_wrong_side > 0:
            for i in range(len(signed)):
                in_line = side[i] * side[i] >= LEAST_ALONG * largest * size[i]
                if in_line and sign * side[i] * signed[i] < 0:
                    signed[i] = -signed[i]
        scale = min(max(swing, 1e-8 * largest), largest)
        turning[point], swings[point] = min(sqrt(aside / scale), 1.0), sqrt(swing)


@kernel
def _second_signals(states: _States, points: Integers) -> int:
    """Give the opposite stresses their signs, and move those that hold tension to the front."""
    kept = 0
    for point in range(len(states.stress)):
        signed, opposite, tensile_states = states.stress[point], states.opposite[point], 0
        for i in range(len(signed)):
            opposite[i] = copysign(opposite[i], -signed[i])
            tensile_states += opposite[i] > 0
        if tensile_states:
            if kept < point:
                for i in range(len(signed)):
                    states.opposite[kept, i] = opposite[i]
            points[kept] = point
            kept += 1
    return kept
