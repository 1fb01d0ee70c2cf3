"""Longest chord, longest projection and rectangular hull, exactly, by rotating calipers.

A rectangle turns through 90 degrees around the path's outline. Between two events it touches the
same four corners, and its diagonal squared is a quadratic form in its direction.
"""

from math import sqrt

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.plane.frames import main_axis, vector_at
from fatigue_cli.methods.plane.measures.outline import CORNERS, outline
from fatigue_cli.methods.plane.measures.path import X, Y, record, trace_path
from fatigue_cli.model.arrays import Floats, Integers

_CHORD, _PROJECTION, _RECTANGLE = range(3)
_TOWARD_LARGER_MEAN = 1e-9
Span = tuple[float, float, float, float]
"""From a chord's middle to one end, and that middle."""


def chord(history: Floats, rows: Integers, normals: Floats, measured: Floats) -> None:
    _measure(history, rows, normals, measured, _CHORD)


def projection(history: Floats, rows: Integers, normals: Floats, measured: Floats) -> None:
    """The amplitude is the chord's. The mean keeps only its part along the chord."""
    _measure(history, rows, normals, measured, _PROJECTION)


def rectangle(history: Floats, rows: Integers, normals: Floats, measured: Floats) -> None:
    _measure(history, rows, normals, measured, _RECTANGLE)


def _measure(history: Floats, rows: Integers, normals: Floats, measured: Floats, kind: int) -> None:
    steps = history.shape[2]
    work, headings = np.empty((4, steps + 4), np.int64), np.empty(steps + 3)
    _calipers(history, rows, normals, kind, np.empty((2, steps)), work, headings, measured)


@inlined
def _head(path: Floats, work: Integers, count: int, headings: Floats) -> None:
    """Each edge's turn from the first, in a measure that rises by 1 for each right angle."""
    turned = last = 0.0
    work[CORNERS, count] = work[CORNERS, 0]
    for edge in range(count):
        a, b = work[CORNERS, edge], work[CORNERS, edge + 1]
        x, y = path[X, b] - path[X, a], path[Y, b] - path[Y, a]
        rise = y / (abs(x) + abs(y) + 1e-300)
        heading = rise if x >= 0 else 2 - rise
        turn = heading - last if edge else 0.0
        turned += turn + 4 if turn < -1 else max(turn, 0.0) if turn < 3 else 0.0
        headings[edge], last = turned, heading
    headings[count] = 9.0


@inlined
def _span(path: Floats, a: int, b: int) -> Span:
    x, y = (path[X, a] - path[X, b]) / 2, (path[Y, a] - path[Y, b]) / 2
    return x, y, path[X, b] + x, path[Y, b] + y


@inlined
def _rank(span: Span) -> float:
    """Of chords that tie, the one with the larger mean counts."""
    x, y, mean_x, mean_y = span
    length = x * x + y * y
    return length + _TOWARD_LARGER_MEAN * sqrt(length * (mean_x * mean_x + mean_y * mean_y))


@kernel
def _calipers(
    history: Floats,
    rows: Integers,
    normals: Floats,
    kind: int,
    path: Floats,
    work: Integers,
    headings: Floats,
    measured: Floats,
) -> None:
    for plane in range(len(rows)):
        n = vector_at(normals, plane)
        normal = trace_path(history, rows[plane], n, path)
        count = outline(path, work)
        _head(path, work, count, headings)
        a = b = c = d = 1
        longest = _span(path, work[CORNERS, 0], work[CORNERS, 1])
        diagonal, off_centre, turned = -1.0, 0.0, 0.0
        while turned < 1:
            while headings[a] <= turned:
                a += 1
            while headings[b] - 1 <= turned:
                b += 1
            while headings[c] - 2 <= turned:
                c += 1
            while headings[d] - 3 <= turned:
                d += 1
            p = _span(path, work[CORNERS, a], work[CORNERS, c])
            q = _span(path, work[CORNERS, b], work[CORNERS, d])
            if kind == _RECTANGLE:
                size, x, y = main_axis(
                    p[0] * p[0] + q[1] * q[1], p[0] * p[1] - q[0] * q[1], p[1] * p[1] + q[0] * q[0]
                )
                if size > diagonal:
                    diagonal = size
                    off_centre = (x * p[2] + y * p[3]) ** 2 + (x * q[3] - y * q[2]) ** 2
            longer = p if _rank(p) > _rank(q) else q
            longest = longer if _rank(longer) > _rank(longest) else longest
            turned = min(headings[a], headings[b] - 1, headings[c] - 2, headings[d] - 3)
        x, y, mean_x, mean_y = longest
        if kind != _RECTANGLE:
            diagonal, off_centre = x * x + y * y, mean_x * mean_x + mean_y * mean_y
        if kind == _PROJECTION and diagonal > 1e-24 * off_centre:
            off_centre = (x * mean_x + y * mean_y) ** 2 / diagonal
        record(measured, plane, n, normal, sqrt(diagonal), off_centre, (x, y))
