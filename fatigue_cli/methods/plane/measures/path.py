"""The path of the shear stress on a plane, for use inside kernels."""

from fatigue_cli.compiled import inlined
from fatigue_cli.methods.plane.arithmetic import larger, smaller
from fatigue_cli.methods.plane.frames import Vector, axes_in, blend, dot, resolver
from fatigue_cli.model.arrays import Floats

AMPLITUDE, MEAN_SQUARED, NORMAL_MAX, NORMAL_MIN, DIRECTION = range(5)
FIELDS = DIRECTION + 3
X, Y = range(2)
HUGE = 1e300


@inlined
def trace_path(history: Floats, point: int, n: Vector, path: Floats) -> tuple[float, float]:
    """Fill `path` (2, steps) with the shear along the plane's axes. Gives Sn,max and Sn,min."""
    u, v = axes_in(n)
    along_u, along_v, along_n = resolver(n, u), resolver(n, v), resolver(n, n)
    h, k = history, point
    highest, lowest = -HUGE, HUGE
    for i in range(path.shape[1]):
        stress = h[k, 0, i], h[k, 1, i], h[k, 2, i], h[k, 3, i], h[k, 4, i], h[k, 5, i]
        path[X, i] = dot(along_u, stress)
        path[Y, i] = dot(along_v, stress)
        normal = dot(along_n, stress)
        highest, lowest = larger(highest, normal), smaller(lowest, normal)
    return highest, lowest


@inlined
def record(
    measured: Floats,
    column: int,
    n: Vector,
    normal: tuple[float, float],
    amplitude: float,
    mean_squared: float,
    direction: tuple[float, float],
) -> None:
    """The direction is in the plane's axes, and of any length."""
    u, v = axes_in(n)
    write(
        measured, column, normal, amplitude, mean_squared, blend(direction[0], u, direction[1], v)
    )


@inlined
def write(
    measured: Floats,
    column: int,
    normal: tuple[float, float],
    amplitude: float,
    mean_squared: float,
    direction: Vector,
) -> None:
    measured[AMPLITUDE, column], measured[MEAN_SQUARED, column] = amplitude, mean_squared
    measured[NORMAL_MAX, column], measured[NORMAL_MIN, column] = normal
    x, y, z = direction
    (
        measured[DIRECTION, column],
        measured[DIRECTION + 1, column],
        measured[DIRECTION + 2, column],
    ) = x, y, z
