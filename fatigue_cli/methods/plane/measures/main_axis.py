"""Half the range of the shear along the main axis of its path's covariance."""

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.plane.frames import main_axis, vector_at
from fatigue_cli.methods.plane.measures.path import X, Y, record, trace_path
from fatigue_cli.model.arrays import Floats, Integers

_TOWARD_FURTHEST = 1e-9


def along_main_axis(history: Floats, rows: Integers, normals: Floats, measured: Floats) -> None:
    """Where the variance is the same in every direction, the axis points at the furthest step."""
    _along_main_axis(history, rows, normals, np.empty((2, history.shape[2])), measured)


@kernel
def _along_main_axis(
    history: Floats, rows: Integers, normals: Floats, path: Floats, measured: Floats
) -> None:
    steps = path.shape[1]
    for plane in range(len(rows)):
        n = vector_at(normals, plane)
        normal = trace_path(history, rows[plane], n, path)
        mean_x = mean_y = 0.0
        for i in range(steps):
            mean_x, mean_y = mean_x + path[X, i], mean_y + path[Y, i]
        mean_x, mean_y = mean_x / steps, mean_y / steps
        xx = xy = yy = far_x = far_y = 0.0
        for i in range(steps):
            x, y = path[X, i] - mean_x, path[Y, i] - mean_y
            xx, xy, yy = xx + x * x, xy + x * y, yy + y * y
            if x * x + y * y > far_x * far_x + far_y * far_y:
                far_x, far_y = x, y
        extra = _TOWARD_FURTHEST * steps
        _, x, y = main_axis(
            xx + extra * far_x * far_x, xy + extra * far_x * far_y, yy + extra * far_y * far_y
        )
        highest = lowest = x * mean_x + y * mean_y
        for i in range(steps):
            along = x * path[X, i] + y * path[Y, i]
            highest, lowest = max(highest, along), min(lowest, along)
        mean_squared = mean_x * mean_x + mean_y * mean_y
        record(measured, plane, n, normal, (highest - lowest) / 2, mean_squared, (x, y))
