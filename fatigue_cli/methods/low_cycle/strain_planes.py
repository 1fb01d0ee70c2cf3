"""The plane of the largest range of shear strain, or of normal strain.

Each range is one between two samples, so its plane follows from the principal axes of their
difference. Where planes tie, that with the highest normal stress is taken.
"""

from math import sqrt
from typing import Literal, NamedTuple

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.elementary import higher
from fatigue_cli.methods.low_cycle.states import Local, at_samples, deviator, inner, widest_range
from fatigue_cli.methods.plane.vectors import plane_axes, resolvers, upright
from fatigue_cli.methods.principal import invariants, roots
from fatigue_cli.methods.tensors import tensor_at, weighted_sum
from fatigue_cli.model.arrays import AS_MATRIX, Floats, Integers

TIE = 1e-4
_MOST_PAIRS = 360
_ROUNDING = 1e-6
_AROUND = 360
"""Planes on a cone that ties, as under a uniaxial strain."""

Seek = Literal["shear", "normal", "product"]
Candidates = tuple[Integers, Floats, Floats]
"""The pair of samples that each belongs to, its normal, and its direction."""


class _Room(NamedTuple):
    """The samples that are `kept`, the length of the path up to each, and its widest range."""

    kept: Integers
    walked: Floats
    widest: Floats


def critical_plane(local: Local, seek: Seek, tie: float = TIE) -> tuple[Floats, Floats]:
    """Normals (points, 3), and the directions of their largest shear.

    The largest normal strain may be that through the thickness, on a plane with no stress. So
    `product` takes the principal plane with the highest peak stress times range. Pairs of samples
    tie if their ranges are within the share `tie`.
    """
    points, first, second = _widest_pairs(local.strain, seek == "shear", tie)
    ranges = local.strain[points, :, first] - local.strain[points, :, second]
    values, axes = np.linalg.eigh(ranges[:, AS_MATRIX])
    if seek == "shear":
        pairs, normals, directions = _of_shear(values, axes)
    else:
        candidates = [_of_stretch(values, axes, rank) for rank in range(1 + (seek == "product"))]
        pairs, normals, directions = map(np.concatenate, zip(*candidates, strict=True))
    peaks, owners, resolving = np.empty(len(pairs)), points[pairs], resolvers(normals, normals)
    stress = np.ascontiguousarray(local.stress)
    _highest(stress, owners, resolving.T.copy(), np.empty(stress.shape[2]), peaks)
    if seek == "product":
        peaks *= abs((resolving * ranges[pairs]).sum(axis=1))
    order = np.lexsort((-peaks, owners))
    best = order[np.diff(owners[order], prepend=-1) > 0]
    return upright(normals[best]), upright(directions[best])


def _of_shear(values: Floats, axes: Floats) -> Candidates:
    low, high = (np.diff(values) < 10 * TIE * np.ptp(values, axis=1)[:, None]).T
    axes = np.where(high[:, None, None], axes[..., ::-1], axes)
    pairs, angles = _fanned(np.where(low | high, _AROUND, 2), 2 * np.pi)
    turned = np.cos(angles) * axes[pairs, :, 0] + np.sin(angles) * axes[pairs, :, 1]
    return pairs, (axes[pairs, :, 2] + turned) / sqrt(2), (axes[pairs, :, 2] - turned) / sqrt(2)


def _of_stretch(values: Floats, axes: Floats, rank: int) -> Candidates:
    """The largest principal range and what ties with it; or, with a rank of 1, the other two."""
    order = np.argsort(-abs(values), axis=1)[:, rank : rank + 2]
    first, second = np.take_along_axis(values, order, 1).T
    axes, tied = np.take_along_axis(axes, order[:, None], 2), abs(second) > (1 - TIE) * abs(first)
    counts = np.where(tied, np.where(first * second > 0, _AROUND, 2), 1 + rank)
    pairs, angles = _fanned(counts, np.pi)
    normals = np.cos(angles) * axes[pairs, :, 0] + np.sin(angles) * axes[pairs, :, 1]
    return pairs, normals, plane_axes(normals)[0]


def _fanned(counts: Integers, span: float) -> tuple[Integers, Floats]:
    """Each row as often as its count, at even angles over the span."""
    rows = np.repeat(np.arange(len(counts)), counts)
    ranks = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
    return rows, (span * ranks / counts[rows])[:, None]


def _widest_pairs(
    strain: Floats, of_shear: bool, tie: float
) -> tuple[Integers, Integers, Integers]:
    """The point and both samples of every pair that ties for the largest range."""
    count, _, samples = strain.shape
    if samples <= 2:
        return np.arange(count), np.zeros(count, np.int64), np.full(count, samples - 1)
    # With |t| = sqrt(t : t), S1 - S3 is from 0.87 to 1 times sqrt 2 |deviator|, and the largest
    # principal value from 0.57 to 1 times |t|. So samples near the middle can be in no such pair.
    measured = deviator(strain) if of_shear else strain
    one, other = (at_samples(measured, end) for end in widest_range(measured))
    radii = np.sqrt(inner(*[measured - (one + other) / 2] * 2))
    least = (0.86 if of_shear else 0.57) * (1 - tie) * np.sqrt(inner(one - other, one - other))
    outer = radii + radii.max(axis=1, keepdims=True) >= least
    pairs = np.empty(
        (3, count * min(round(_MOST_PAIRS * sqrt(tie / TIE)), samples * samples)), np.int64
    )
    room = _Room(np.empty(samples, np.int64), np.empty(samples), np.empty(samples))
    pair_count = _pair_up(np.ascontiguousarray(strain), outer, of_shear, tie, room, pairs)
    return pairs[0, :pair_count], pairs[1, :pair_count], pairs[2, :pair_count]


@inlined
def _range_between(strains: Floats, first: int, second: int, of_shear: bool) -> float:
    change = weighted_sum(1.0, tensor_at(strains, first), -1.0, tensor_at(strains, second))
    high, low = roots(*invariants(change))
    return high - low if of_shear else max(high, -low)


@inlined
def _first_beyond(walked: Floats, after: int, end: int, length: float) -> int:
    """The first place after this one with so long a path up to it, or the `end`."""
    low, high = after + 1, end
    while low < high and walked[low] < length:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if walked[middle] < length else (low, middle)
    return low


@kernel
def _pair_up(
    strain: Floats, outer: Floats, of_shear: bool, tie: float, room: _Room, pairs: Integers
) -> int:
    """A range grows by no more than the path that one of its ends walks.

    So after a pair that falls short, the samples within that shortfall are passed over.
    """
    kept, walked, widest_from = room
    pair_count, most = 0, pairs.shape[1] // len(strain)
    for point in range(len(strain)):
        strains, count, widest, begun = strain[point], 0, 0.0, pair_count
        for sample in range(strain.shape[2]):
            kept[count] = sample
            count += outer[point, sample]
        walked[0] = 0.0
        for i in range(1, count):
            step = _range_between(strains, kept[i], kept[i - 1], of_shear)
            walked[i] = walked[i - 1] + (1 + _ROUNDING) * step
        for listing in range(2):
            for turn in range(count):
                # The last samples come first in the search, since they reach furthest.
                i, j = turn if listing else count - 1 - turn, 0
                if listing and not widest_from[i] > (1 - tie) * widest:
                    continue
                widest_from[i] = 0.0
                while j < i and pair_count - begun < most:
                    size = _range_between(strains, kept[i], kept[j], of_shear)
                    if listing and size > (1 - tie) * widest:
                        pairs[0, pair_count], pairs[1, pair_count] = point, kept[i]
                        pairs[2, pair_count] = kept[j]
                        pair_count += 1
                    widest, widest_from[i] = max(widest, size), max(widest_from[i], size)
                    enough = (1 - tie) * widest
                    if not listing and widest_from[i] > enough:
                        enough = widest_from[i]
                    j = _first_beyond(walked, j, i, walked[j] + (1 - _ROUNDING) * enough - size)
        if pair_count == begun:
            pairs[0, pair_count], pairs[1, pair_count], pairs[2, pair_count] = point, 0, 0
            pair_count += 1
    return pair_count


@kernel
def _highest(
    stress: Floats, points: Integers, resolving: Floats, normal: Floats, peaks: Floats
) -> None:
    for plane in range(len(points)):
        stresses, (a, b, c, d, e, f) = stress[points[plane]], tensor_at(resolving, plane)
        for sample in range(len(normal)):
            xx, yy, zz, xy, yz, xz = tensor_at(stresses, sample)
            normal[sample] = a * xx + b * yy + c * zz + d * xy + e * yz + f * xz
        peak = normal[0]
        for sample in range(len(normal)):
            peak = higher(peak, normal[sample])
        peaks[plane] = peak
