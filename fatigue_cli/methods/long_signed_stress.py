"""The signed stress of a long history, by the rules of `signed_stress`, in single precision.

That is six times as fast, and moves a stress by about 3e-7 of its size. Where so little could
matter, the double precision of `signed_stress` decides: for each state that is all but pure shear,
and for a whole point whose stress barely varies, or is at its highest equal in two directions.
"""

from math import sqrt
from typing import NamedTuple, Self

import numpy as np

from fatigue_cli.compiled import finite_inlined, finite_kernel
from fatigue_cli.methods.elementary import either, higher, lower
from fatigue_cli.methods.opposite_principal import LEAST_OPPOSITE
from fatigue_cli.methods.signed_stress import IN_LINE, LEAST_ALONG, plain_states
from fatigue_cli.methods.superposition import Loading
from fatigue_cli.model.arrays import Array, Floats

_CHUNK, _CHANNELS_AT_ONCE = 512, 3
_XX, _YY, _XY, _YZ, _XZ, _P, _TWICE_R, _S1, _MINUS_S3, _ROOM = range(_CHUNK, 11 * _CHUNK, _CHUNK)
"""Where each quantity of a chunk starts, after the mean. In one array they cannot overlap, which
the compiler must know to vectorise a loop."""
_MOST_SHEARS = 256
_LEAST_RANGE = 0.03
"""Of the largest stress. The damage then moves by under 0.05%, up to a slope of 20."""
_NOISE_OF_A_SQUARE = 2e-6
_MOST_BIAXIAL = 0.9
"""Of the peak. The closed form finds one of two equal roots only to about 1e-4."""

_U = np.cos(np.linspace(0, np.pi, 8))
_C0, _C1, _C2, _C3, _C4, _C5, _C6, _C7 = np.linalg.solve(
    np.vander(_U, increasing=True), 2 * np.cos(2 / 3 * np.arccos((_U + 1) / 2))
).astype(np.float32)
"""As in `principal`, for twice the cosine."""
# A plain number would make the arithmetic double again.
_ZERO, _ONE, _TWO, _THREE, _SIX, _THIRD = np.array([0, 1, 2, 3, 6, 1 / 3], np.float32)
_TINY, _NEAR_SHEAR, _NEAR_EQUAL = np.array([1e-30, 1e-5, 1e-3], np.float32)
_LEAST_OPPOSITE, _LEAST_ALONG = np.array([LEAST_OPPOSITE, LEAST_ALONG], np.float32)
_MEAN_AND_DEVIATOR = np.array(
    [
        [1 / 3, 1 / 3, 1 / 3, 0, 0, 0],
        [2 / 3, -1 / 3, -1 / 3, 0, 0, 0],
        [-1 / 3, 2 / 3, -1 / 3, 0, 0, 0],
        *np.eye(6)[3:],
    ]
)
_TWICE_THE_SHEARS = np.array([1.0, 1, 1, 2, 2, 2])


class Channels(NamedTuple):
    """The `loads` of a `loading` over their largest `sizes`, with rows of zeros to fill a group."""

    loading: Loading
    loads: Array
    sizes: Floats

    @classmethod
    def of(cls, loading: Loading) -> Self:
        count, sizes = len(loading.loads), np.array([abs(one).max() for one in loading.loads])
        rows = -(-count // _CHANNELS_AT_ONCE) * _CHANNELS_AT_ONCE
        loads = np.zeros((rows, loading.samples), np.float32)
        for scaled, load, size in zip(loads, loading.loads, sizes, strict=False):
            scaled[:] = load / (size or 1.0)
        return cls(loading, loads, sizes)


class LongSigned(NamedTuple):
    """`signals` (2, points, samples) are the signed and the opposite stress, over each `scale`.

    `highest` and `lowest` (2, points) are their extremes in MPa. A point that `is_delicate` needs
    double precision. The rest is as in `Signed`.
    """

    signals: Array
    scale: Floats
    highest: Floats
    lowest: Floats
    peak: Floats
    non_proportionality: Floats
    swing: Floats
    is_delicate: Array


class _Tally(NamedTuple):
    """By point. `largest` is its highest t : t, which lies in the `chunk` that starts there.

    `biaxial` is its largest stress that is equal in two directions. It has so many `shears`, which
    are samples of all but pure shear.
    """

    peak: Floats
    largest: Floats
    chunk: Array
    biaxial: Array
    shears: Array
    shear_samples: Array


def long_signed_stresses(units: Floats, channels: Channels, by_mises: bool) -> LongSigned | None:
    """From the tensors (points, steps, 6). It is None if any stress is huge or no number."""
    count, samples = len(units), channels.loads.shape[1]
    scaled = np.zeros((count, len(channels.loads), 6))
    scaled[:, : units.shape[1]] = units * channels.sizes[:, None]
    scale = np.abs(scaled).max(axis=(1, 2))
    if not (scale < 1e30).all():
        return None
    scaled /= np.where(scale > 0, scale, 1.0)[:, None, None]
    states = np.empty((4, count, samples), np.float32)
    places, (chunk, shears) = (
        np.empty((count, _MOST_SHEARS), np.int64),
        np.zeros((2, count), np.int64),
    )
    peak, largest, biaxial = np.zeros((3, count))
    tally = _Tally(peak, largest, chunk, biaxial, shears, places)
    parts = (scaled @ _MEAN_AND_DEVIATOR.T).astype(np.float32)
    _plain_signs(parts, channels.loads, by_mises, np.empty(_ROOM, np.float32), states, tally)
    is_delicate = (shears > _MOST_SHEARS) | (biaxial > _MOST_BIAXIAL * peak)
    for point in np.flatnonzero((shears > 0) & ~is_delicate).tolist():
        near = places[point, : tally.shears[point]]
        exact = plain_states(units[[point]], channels.loading.loads.take(near, axis=1), by_mises)
        states[0, point, near] = exact[0].stress[0] / scale[point]
    outcome = np.zeros((6, count))
    _by_side(
        scaled, channels.loads, tally, states, np.empty(len(channels.loads), np.float32), outcome
    )
    highest, lowest, (turning, swing) = outcome[:2] * scale, outcome[2:4] * scale, outcome[4:]
    sizes = np.maximum(highest[0], -lowest[0])
    is_delicate |= highest[0] - lowest[0] < _LEAST_RANGE * sizes
    rest = scale * peak, turning, scale * swing, is_delicate
    return LongSigned(states[:2], scale, highest, lowest, *rest)


@finite_inlined
def _twice_the_cosine(twice_r: float) -> float:
    u = np.sqrt(_TWO + twice_r) - _ONE
    return _C0 + u * (_C1 + u * (_C2 + u * (_C3 + u * (_C4 + u * (_C5 + u * (_C6 + u * _C7))))))


@finite_inlined
def _combine(factors: Array, loads: Array, first: int, total: Array) -> None:
    """The sum of the factors times the loads, from the sample `first` on."""
    for group in range(0, len(loads), _CHANNELS_AT_ONCE):
        a, b, c = loads[group, first:], loads[group + 1, first:], loads[group + 2, first:]
        of_a, of_b, of_c = factors[group], factors[group + 1], factors[group + 2]
        if group:
            for i in range(len(total)):
                total[i] += of_a * a[i] + of_b * b[i] + of_c * c[i]
        else:
            for i in range(len(total)):
                total[i] = of_a * a[i] + of_b * b[i] + of_c * c[i]


@finite_kernel
def _plain_signs(
    parts: Array, loads: Array, by_mises: bool, work: Array, states: Array, tally: _Tally
) -> None:
    """Fill in the signed stress, the size of the opposite one, and t : t.

    All points take a chunk of the loads in turn, while it is in the cache.
    """
    for first in range(0, loads.shape[1], _CHUNK):
        count = min(_CHUNK, loads.shape[1] - first)
        for point in range(len(parts)):
            for k in range(6):
                _combine(parts[point, :, k], loads, first, work[k * _CHUNK :][:count])
            size, largest = states[2, point, first:], _ZERO
            for i in range(count):
                x, y, u, v, w = (
                    work[_XX + i],
                    work[_YY + i],
                    work[_XY + i],
                    work[_YZ + i],
                    work[_XZ + i],
                )
                z = -x - y
                square = (u * u + v * v + w * w + x * x - y * z) * _THIRD
                determinant = x * (y * z - v * v) + w * (_TWO * u * v - y * w) - z * u * u
                work[_P + i] = p = np.sqrt(square)
                work[_TWICE_R + i] = min(max(determinant / (square * p + _TINY), -_TWO), _TWO)
                size[i] = whole = _THREE * work[i] * work[i] + _SIX * square
                largest = higher(largest, whole)
            for i in range(count):
                mean, p, twice_r = work[i], work[_P + i], work[_TWICE_R + i]
                work[_S1 + i] = p * _twice_the_cosine(twice_r) + mean
                work[_MINUS_S3 + i] = p * _twice_the_cosine(-twice_r) - mean
            signed, opposite = states[0, point, first:], states[1, point, first:]
            peak, nearest, biaxial = _ZERO, _ONE, _ZERO
            for i in range(count):
                tension, compression, mises = (
                    work[_S1 + i],
                    work[_MINUS_S3 + i],
                    _THREE * work[_P + i],
                )
                smaller, larger = min(tension, compression), max(tension, compression)
                level, is_tensile = either(by_mises, mises, larger), tension >= compression
                signed[i] = either(is_tensile, level, -level)
                opposite[i] = either(
                    smaller > _LEAST_OPPOSITE * larger, level * smaller / (larger + _TINY), _ZERO
                )
                nearest = lower(nearest, larger - smaller - _NEAR_SHEAR * mises)
                peak = higher(peak, max(tension, mises))
                equal = _TWO + either(is_tensile, work[_TWICE_R + i], -work[_TWICE_R + i])
                biaxial = higher(biaxial, either(equal < _NEAR_EQUAL, larger, _ZERO))
            for i in range(count if nearest < 0 else 0):
                if abs(work[_S1 + i] - work[_MINUS_S3 + i]) < _NEAR_SHEAR * _THREE * work[_P + i]:
                    tally.shear_samples[point, tally.shears[point] % _MOST_SHEARS] = first + i
                    tally.shears[point] += 1
            tally.peak[point] = max(tally.peak[point], peak)
            tally.biaxial[point] = max(tally.biaxial[point], biaxial)
            if largest > tally.largest[point]:
                tally.largest[point], tally.chunk[point] = largest, first


@finite_kernel
def _by_side(
    units: Floats, loads: Array, tally: _Tally, states: Array, weights: Array, outcome: Floats
) -> None:
    """As in `signed_stress`. It also gives the opposite stresses their signs.

    The outcome is the highest of both signals, their lowest, the non-proportionality and the swing.
    """
    samples = loads.shape[1]
    for point in range(len(units)):
        signed, opposite, size = states[0, point], states[1, point], states[2, point]
        side, largest, leader = (
            states[3, point],
            np.float32(tally.largest[point]),
            tally.chunk[point],
        )
        if not largest > 0:
            continue
        while size[leader] < largest:
            leader += 1
        sign = 1.0 if signed[leader] >= 0 else -1.0
        for step in range(len(loads)):
            weights[step] = 0
        for k in range(6):
            component = 0.0
            for step in range(len(loads)):
                component += units[point, step, k] * loads[step, leader]
            for step in range(len(loads)):
                weights[step] += sign * _TWICE_THE_SHEARS[k] * component * units[point, step, k]
        aside, swing, wrong_side = _ZERO, _ZERO, _ZERO
        per_largest, toward = _ONE / largest, np.float32(2 * sign)
        for first in range(0, samples, _CHUNK):
            count = min(_CHUNK, samples - first)
            along = side[:count]
            _combine(weights, loads, first, along)
            squares, stress = size[first:], signed[first:]
            for i in range(count):
                aside = higher(aside, squares[i] - along[i] * along[i] * per_largest)
                swing = higher(swing, squares[i] - toward * along[i] + largest)
                wrong_side = higher(wrong_side, either(along[i] * stress[i] < 0, squares[i], _ZERO))
        furthest = max(aside - _NOISE_OF_A_SQUARE * largest, 0.0)
        if furthest > IN_LINE * IN_LINE * largest:
            furthest = max(furthest, wrong_side)
        elif wrong_side > 0:
            _combine(weights, loads, 0 * samples, side)  # A plain 0 would compile it again.
            for i in range(samples):
                in_line = side[i] * side[i] >= _LEAST_ALONG * largest * size[i]
                signed[i] = either(in_line & (side[i] * signed[i] < 0), -signed[i], signed[i])
        high = low = signed[0]
        other_high = other_low = either(signed[0] < 0, opposite[0], -opposite[0])
        for i in range(samples):
            opposite[i] = other = either(signed[i] < 0, opposite[i], -opposite[i])
            high, low = higher(high, signed[i]), lower(low, signed[i])
            other_high, other_low = higher(other_high, other), lower(other_low, other)
        outcome[0, point], outcome[1, point] = high, other_high
        outcome[2, point], outcome[3, point] = low, other_low
        outcome[4, point] = min(sqrt(furthest / min(max(swing, 1e-8 * largest), largest)), 1.0)
        outcome[5, point] = sqrt(swing)
