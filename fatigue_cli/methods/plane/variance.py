"""The maximum variance method: the plane and direction in which the shear varies most.

The shear along m on the plane n is d . s, so its variance is d' C d for the 6x6 covariance C of
the stress. On one plane, the best m is the main axis of a 2x2 covariance.
"""

from functools import partial
from math import sqrt
from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.plane.deviator import DEVIATOR
from fatigue_cli.methods.plane.frames import (
    ZERO,
    axes_in,
    blend,
    dot,
    main_axis,
    resolver,
    store,
    vector_at,
)
from fatigue_cli.methods.plane.search import Effort, best_planes
from fatigue_cli.methods.plane.ties import tie_weights, untilted
from fatigue_cli.methods.plane.vectors import tiles, upright
from fatigue_cli.methods.tensors import Tensor
from fatigue_cli.model.arrays import Floats, Integers

_EFFORT = Effort(splits=1, starts=32)
_NO_DIRECTIONS = np.empty((0, 3))


class VariancePlane(NamedTuple):
    """Unit vectors (points, 3), and the variance of the shear that they resolve, in MPa^2."""

    normal: Floats
    direction: Floats
    variance: Floats


def maximum_variance_plane(covariances: Floats, means: Floats | None = None) -> VariancePlane:
    """From finite covariances (points, 6, 6), and the mean stresses (points, 6) if there are any.

    Of tied planes it gives that with the highest normal stress, mean + sqrt(2 variance).
    """
    covariances = np.ascontiguousarray(covariances, np.float64)
    means = np.zeros((len(covariances), 6)) if means is None else means
    means = np.ascontiguousarray(means, np.float64)
    by_tile = [_search(covariances[tile], means[tile]) for tile in tiles(len(means))]
    return VariancePlane(*map(np.concatenate, zip(*by_tile, strict=True)))


def shear_deviations(covariance: Floats, normals: Floats) -> Floats:
    """One point's largest standard deviation of shear on each of many planes."""
    values, rows = np.empty(len(normals)), np.zeros(len(normals), np.int64)
    one = np.ascontiguousarray(covariance[None])
    _score(one, np.zeros((1, 6)), np.zeros(1), rows, normals, values, _NO_DIRECTIONS)
    return values


def _search(covariances: Floats, means: Floats) -> VariancePlane:
    points = len(means)
    varying = np.sqrt(np.abs(covariances.reshape(points, 36) @ (DEVIATOR.T @ DEVIATOR).ravel()))
    swing = np.sqrt(np.abs(np.trace(covariances, axis1=1, axis2=2)))
    steady = np.linalg.norm(means @ DEVIATOR.T, axis=1)
    weights, no_weights = tie_weights(varying, varying + steady), np.zeros(points)

    def score(rows: Integers, normals: Floats, weights: Floats = weights) -> Floats:
        values = np.empty(len(rows))
        _score(covariances, means, weights, rows, normals, values, _NO_DIRECTIONS)
        return values

    def curvature(first: Floats) -> Floats:
        shear = np.minimum(1.1 * (first.max(axis=1) + weights * np.abs(means).sum(axis=1)), varying)
        return 4 * (shear + weights * (steady + 2 * varying))

    normals = best_planes(score, curvature, points, _EFFORT)
    normals = untilted(partial(score, weights=no_weights), normals, swing + steady)
    every, deviations, directions = np.arange(points), np.empty(points), np.empty((points, 3))
    _score(covariances, means, no_weights, every, normals, deviations, directions)
    # The conjugate plane has the same shear. On a nearly level ridge the climb may favour either.
    swap = score(every, directions) > score(every, normals)
    normals[swap], directions[swap] = directions[swap], normals[swap]
    return VariancePlane(upright(normals), upright(directions), deviations**2)


@inlined
def _row(c: Floats, point: int, i: int) -> Tensor:
    k = point
    return c[k, i, 0], c[k, i, 1], c[k, i, 2], c[k, i, 3], c[k, i, 4], c[k, i, 5]


@inlined
def _times(c: Floats, point: int, d: Tensor) -> Tensor:
    return (
        dot(_row(c, point, ZERO + 0), d),
        dot(_row(c, point, ZERO + 1), d),
        dot(_row(c, point, ZERO + 2), d),
        dot(_row(c, point, ZERO + 3), d),
        dot(_row(c, point, ZERO + 4), d),
        dot(_row(c, point, ZERO + 5), d),
    )


@kernel
def _score(
    covariances: Floats,
    means: Floats,
    weights: Floats,
    rows: Integers,
    normals: Floats,
    values: Floats,
    directions: Floats,
) -> None:
    for i in range(len(rows)):
        k, n = rows[i], vector_at(normals, i)
        u, v = axes_in(n)
        along_u, along_v, along_n = resolver(n, u), resolver(n, v), resolver(n, n)
        with_u = _times(covariances, k, along_u)
        uu, uv = dot(with_u, along_u), dot(with_u, along_v)
        vv = dot(_times(covariances, k, along_v), along_v)
        shear = (uu + vv) / 2 + sqrt((uu - vv) * (uu - vv) / 4 + uv * uv)
        normal = sqrt(2 * abs(dot(_times(covariances, k, along_n), along_n)))
        for c in range(6):
            normal += along_n[c] * means[k, c]
        values[i] = sqrt(abs(shear)) + weights[k] * normal
        if len(directions):
            _, x, y = main_axis(uu, uv, vv)
            store(directions, i, blend(x, u, y, v))
