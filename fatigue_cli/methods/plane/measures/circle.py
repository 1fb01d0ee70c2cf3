"""The smallest circle around the shear path, on four planes at a time.

Two or three steps hold that circle. While a step lies outside, the furthest takes the place of one
of them, and the circle grows. Neighbouring planes mostly share their three, so each starts from
those of the last. A step is known by a number that is tagged with it.
"""

from math import sqrt

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.plane.arithmetic import larger, multiply_add, smaller
from fatigue_cli.methods.plane.frames import ZERO, axes_in, blend, dot, resolver
from fatigue_cli.methods.plane.lanes import (
    WIDTH,
    Lanes,
    any_of,
    at_tags,
    lane,
    lanes_of,
    load_row,
    store_row,
    tagged,
    where,
)
from fatigue_cli.methods.plane.measures.path import HUGE, write
from fatigue_cli.model.arrays import Floats, Integers

Spoke = tuple[Lanes, Lanes, Lanes, Lanes]
"""From the newest step to another: x, y, the length squared, and that step."""
Circle = tuple[Lanes, Lanes, Lanes, Lanes, Lanes]
"""The radius squared, the centre from the newest step, and the two other steps that hold it."""


def circle(history: Floats, rows: Integers, normals: Floats, measured: Floats) -> None:
    steps = history.shape[2]
    xs, ys = np.empty((2, steps, WIDTH))
    _circle(history, rows, normals, 2 ** steps.bit_length() - 1, xs, ys, measured)


@inlined
def _spoke(x: Lanes, y: Lanes, step: Lanes) -> Spoke:
    return x, y, x * x + y * y, step


@inlined
def _through(a: Spoke, b: Spoke) -> Circle:
    """Through the newest step and two more if they make an acute triangle, else across `a`."""
    along, scale = a[0] * b[0] + a[1] * b[1], 0.5 / (a[0] * b[1] - a[1] * b[0])
    acute = (along > 0.0) & (smaller(a[2], b[2]) * (1 - 1e-12) > along)
    x = where(acute, scale * (b[1] * a[2] - a[1] * b[2]), 0.5 * a[0])
    y = where(acute, scale * (a[0] * b[2] - b[0] * a[2]), 0.5 * a[1])
    return x * x + y * y, x, y, a[3], where(acute, b[3], a[3])


@inlined
def _wider(p: Circle, q: Circle) -> Circle:
    first = p[0] > q[0]
    x, y = where(first, p[1], q[1]), where(first, p[2], q[2])
    return larger(p[0], q[0]), x, y, where(first, p[3], q[3]), where(first, p[4], q[4])


@inlined
def _longer(x: Lanes, y: Lanes, other_x: Lanes, other_y: Lanes) -> tuple[Lanes, Lanes]:
    first = x * x + y * y > other_x * other_x + other_y * other_y
    return where(first, x, other_x), where(first, y, other_y)


@inlined
def _normals(normals: Floats, first: int, last: int) -> tuple[Lanes, Lanes, Lanes]:
    """Spare lanes repeat the last plane."""
    n, a, b, c, d = normals, first, min(first + 1, last), min(first + 2, last), last
    x = lanes_of(n[a, 0], n[b, 0], n[c, 0], n[d, 0])
    y = lanes_of(n[a, 1], n[b, 1], n[c, 1], n[d, 1])
    return x, y, lanes_of(n[a, 2], n[b, 2], n[c, 2], n[d, 2])


@kernel
def _circle(
    history: Floats,
    rows: Integers,
    normals: Floats,
    mask: int,
    xs: Floats,
    ys: Floats,
    measured: Floats,
) -> None:
    zero = a = b = c = lanes_of(0.0, 0.0, 0.0, 0.0)
    first = ZERO
    while first < len(rows):
        k, last, h = rows[first], first, history
        while last + 1 < min(first + WIDTH, len(rows)) and rows[last + 1] == k:
            last += 1
        if first and rows[first - 1] != k:
            a = b = c = zero
        n = _normals(normals, first, last)
        u, v = axes_in(n)
        along_u, along_v, along_n = resolver(n, u), resolver(n, v), resolver(n, n)
        highest, lowest = zero - HUGE, zero + HUGE
        for i in range(len(xs)):
            stress = h[k, 0, i], h[k, 1, i], h[k, 2, i], h[k, 3, i], h[k, 4, i], h[k, 5, i]
            store_row(xs, i, dot(along_u, stress))
            store_row(ys, i, dot(along_v, stress))
            normal = dot(along_n, stress)
            highest, lowest = larger(highest, normal), smaller(lowest, normal)

        newest, before = a, zero - 1.0
        while True:
            x0, y0 = at_tags(xs, newest, mask), at_tags(ys, newest, mask)
            p = _spoke(at_tags(xs, a, mask) - x0, at_tags(ys, a, mask) - y0, a)
            q = _spoke(at_tags(xs, b, mask) - x0, at_tags(ys, b, mask) - y0, b)
            r = _spoke(at_tags(xs, c, mask) - x0, at_tags(ys, c, mask) - y0, c)
            squared, x, y, b, c = _wider(_wider(_through(p, q), _through(q, r)), _through(r, p))
            a, x, y, furthest = newest, x + x0, y + y0, zero
            for i in range(len(xs)):
                dx, dy = load_row(xs, i) - x, load_row(ys, i) - y
                furthest = larger(furthest, tagged(multiply_add(dx, dx, dy * dy), i, mask))
            grows = (tagged(furthest, 0, mask) > squared * (1 + 1e-12)) & (squared > before)
            if not any_of(grows):
                break
            newest, before = where(grows, furthest, a), larger(before, squared)

        bx, by = at_tags(xs, b, mask) - x0, at_tags(ys, b, mask) - y0
        cx, cy = at_tags(xs, c, mask) - x0, at_tags(ys, c, mask) - y0
        dx, dy = _longer(bx, by, cx, cy)
        dx, dy = _longer(dx, dy, bx - cx, by - cy)
        side, mean = blend(dx, u, dy, v), x * x + y * y
        for j in range(last + 1 - first):
            normal_range = lane(highest, j), lane(lowest, j)
            along = lane(side[0], j), lane(side[1], j), lane(side[2], j)
            write(measured, first + j, normal_range, sqrt(lane(squared, j)), lane(mean, j), along)
        first = last + 1
