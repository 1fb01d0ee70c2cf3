"""CSV with one row a point, or one a step and point. With no mesh, x, y and z are empty."""

from typing import Any, BinaryIO

import numpy as np
import pandas

from fatigue_cli.formats.text import spreadsheet_text
from fatigue_cli.model.arrays import COMPONENTS, IMAGINARY, STRAINS, Array
from fatigue_cli.model.result import Result

_PARTS = {
    "stress": COMPONENTS,
    "strain": STRAINS,
    "imaginary_stress": IMAGINARY,
    "normal": ("nx", "ny", "nz"),
    "shear_direction": ("mx", "my", "mz"),
}


def write(result: Result, file: BinaryIO) -> None:
    points = result.points
    positions = [np.nan] * 3 if points.positions is None else points.positions.T
    qualifiers = points.qualifiers(spelling=spreadsheet_text)
    for frame in result.frames:
        columns: dict[str, Any] = {} if frame.step is None else {"step": frame.step}
        columns |= {"point": points.ids, **dict(zip("xyz", positions, strict=True))}
        for name, values in frame.load().items():
            columns |= dict(
                zip(_names(name, values), values.reshape(len(points), -1).T, strict=True)
            )
        columns |= qualifiers
        first = frame is result.frames[0]
        pandas.DataFrame(columns).to_csv(file, header=first, index=False, lineterminator="\n")


def _names(name: str, values: Array) -> tuple[str, ...]:
    if values.ndim == 1:
        return (name,)
    for stem, parts in _PARTS.items():
        if name.startswith(stem):
            return tuple(part + name.removeprefix(stem) for part in parts)
    return tuple(f"{name}_{ending}" for ending in (COMPONENTS if values.shape[1] > 3 else "xyz"))
