"""The stresses of a cycle on given planes."""

from dataclasses import dataclass
from importlib import import_module

import numpy as np

from fatigue_cli.methods.plane.measures import MEASURES, path
from fatigue_cli.methods.plane.vectors import plane_axes, upright
from fatigue_cli.model.arrays import Floats, Integers


@dataclass(frozen=True)
class OnPlane:
    """One entry a plane, in MPa. What a search does not need is worked out on demand."""

    normal: Floats
    _found: Floats

    @property
    def shear_amplitude(self) -> Floats:
        return self._found[path.AMPLITUDE]

    @property
    def shear_mean(self) -> Floats:
        """The size of the mean shear vector."""
        return np.sqrt(self._found[path.MEAN_SQUARED])

    @property
    def normal_max(self) -> Floats:
        return self._found[path.NORMAL_MAX]

    @property
    def normal_amplitude(self) -> Floats:
        return (self.normal_max - self._found[path.NORMAL_MIN]) / 2

    @property
    def normal_mean(self) -> Floats:
        return (self.normal_max + self._found[path.NORMAL_MIN]) / 2

    @property
    def shear_direction(self) -> Floats:
        """Unit vectors along the path's greatest extent; any in the plane if it has none."""
        along = self._found[path.DIRECTION :].T
        length = np.linalg.norm(along, axis=1, keepdims=True)
        return upright(np.divide(along, length, out=plane_axes(self.normal)[0], where=length > 0))

    def values(self) -> dict[str, Floats]:
        """As a result names them."""
        stresses = "shear_amplitude", "shear_mean", "normal_max", "normal_amplitude", "normal_mean"
        vectors = {"normal": upright(self.normal), "shear_direction": self.shear_direction}
        return vectors | {name: getattr(self, name) for name in stresses}


def on_planes(
    history: Floats, normals: Floats, measure: str, rows: Integers | None = None
) -> OnPlane:
    """One plane for each point of the history or, with `rows`, for each point that they list."""
    rows = np.arange(len(history)) if rows is None else rows
    normals = np.ascontiguousarray(normals, np.float64)
    if normals.shape != (len(rows), 3):
        raise ValueError("each row needs one normal")
    module, function = MEASURES[measure]
    measured = np.empty((path.FIELDS, len(rows)))
    history, rows = np.ascontiguousarray(history, np.float64), np.ascontiguousarray(rows)
    getattr(import_module(module), function)(history, rows, normals, measured)
    return OnPlane(normals, measured)
