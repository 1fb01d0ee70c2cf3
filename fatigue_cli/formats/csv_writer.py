"""CSV with one row a point, or one a step and point. With no mesh, x, y and z are empty."""

from typing import Any, BinaryIO

import numpy as np
import pandas

from fatigue_cli.model.arrays import COMPONENTS
from fatigue_cli.model.result import Result


def write(result: Result, file: BinaryIO) -> None:
    points = result.points
    positions = [np.nan] * 3 if points.positions is None else points.positions.T
    for frame in result.frames:
        columns: dict[str, Any] = {} if frame.step is None else {"step": frame.step}
        columns |= {"point": points.ids, **dict(zip("xyz", positions, strict=True))}
        for name, values in frame.load().items():
            is_tensor = values.ndim == 2
            columns |= dict(zip(COMPONENTS, values.T, strict=True)) if is_tensor else {name: values}
        first = frame is result.frames[0]
        pandas.DataFrame(columns).to_csv(file, header=first, index=False, lineterminator="\n")
