"""Algebra of one symmetric tensor, held as (xx, yy, zz, xy, yz, xz), for use inside kernels."""

from fatigue_cli.compiled import inlined
from fatigue_cli.model.arrays import Array, Floats

Tensor = tuple[float, float, float, float, float, float]

ROUNDING = 3e-7
"""Stresses this close, relative to their size, are equal: float32 cannot tell them apart.

The rules jump at ties and at the ends of a curve's range of R. Without this margin, the axes of
the export would decide on which side an exact tie falls.
"""


@inlined
def tensor_at(components: Floats, point: int) -> Tensor:
    """From an array (6, points)."""
    c = components
    return c[0, point], c[1, point], c[2, point], c[3, point], c[4, point], c[5, point]


@inlined
def tensor_in(flat: Array, point: int) -> Tensor:
    """In double precision, from a flattened array (points, 6): a fixed stride vectorises."""
    k, f = 6 * point, flat
    return (
        1.0 * f[k],
        1.0 * f[k + 1],
        1.0 * f[k + 2],
        1.0 * f[k + 3],
        1.0 * f[k + 4],
        1.0 * f[k + 5],
    )


@inlined
def trace(t: Tensor) -> float:
    return t[0] + t[1] + t[2]


@inlined
def inner(s: Tensor, t: Tensor) -> float:
    """s : t, the trace of s t."""
    return s[0] * t[0] + s[1] * t[1] + s[2] * t[2] + 2 * (s[3] * t[3] + s[4] * t[4] + s[5] * t[5])


@inlined
def shifted(t: Tensor, by: float) -> Tensor:
    """t + by I."""
    return t[0] + by, t[1] + by, t[2] + by, t[3], t[4], t[5]


@inlined
def weighted_sum(a: float, s: Tensor, b: float, t: Tensor) -> Tensor:
    """a s + b t."""
    return (
        a * s[0] + b * t[0],
        a * s[1] + b * t[1],
        a * s[2] + b * t[2],
        a * s[3] + b * t[3],
        a * s[4] + b * t[4],
        a * s[5] + b * t[5],
    )


@inlined
def amplitude_and_mean(first: Tensor, second: Tensor) -> tuple[Tensor, Tensor]:
    """Of a cycle between two states."""
    return weighted_sum(0.5, first, -0.5, second), weighted_sum(0.5, first, 0.5, second)


@inlined
def squared(t: Tensor) -> Tensor:
    """The matrix product t t."""
    xx, yy, zz, xy, yz, xz = t
    return (
        xx * xx + xy * xy + xz * xz,
        xy * xy + yy * yy + yz * yz,
        xz * xz + yz * yz + zz * zz,
        xy * (xx + yy) + xz * yz,
        yz * (yy + zz) + xy * xz,
        xz * (xx + zz) + xy * yz,
    )


@inlined
def determinant(t: Tensor) -> float:
    xx, yy, zz, xy, yz, xz = t
    return xx * (yy * zz - yz * yz) + xz * (2 * xy * yz - yy * xz) - zz * xy * xy


@inlined
def mean_along(amplitude: Tensor, mean: Tensor) -> float:
    """The mean normal stress on the amplitude's principal planes.

    Each plane counts by the square of its amplitude. Under uniaxial stress this is the plain mean,
    and a steady stress across the cycle adds nothing.
    """
    weights = squared(amplitude)
    return inner(mean, weights) / (trace(weights) + 1e-300)
