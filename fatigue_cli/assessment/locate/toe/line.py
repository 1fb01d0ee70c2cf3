"""One weld toe on a mesh: the paths from its nodes, and the stresses that they extrapolate."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from fatigue_cli.assessment.bind.load_cases import LoadCases
from fatigue_cli.methods.plane.vectors import resolvers
from fatigue_cli.methods.weld.plate import Plate, Start
from fatigue_cli.methods.weld.walking import Readings, walk
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Points
from fatigue_cli.model.regions import Region
from fatigue_cli.model.schema import Mistake
from fatigue_cli.model.selection import select
from fatigue_cli.model.toes import Toe

_COMPONENT_AXES = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]
_LENGTH_ALLOWANCE = 1.06
"""Times the length that the rule allows. A mesher's elements are never quite equal."""
_MOST_FROM_THE_TOE = 0.02
"""The share of a reading that may come from the toe's own nodes."""


def turned(tensors: Floats, axes: Floats) -> Floats:
    """Tensors (..., 6) in other axes (..., 3, 3), each of which is a row."""
    first, second = (axes[..., numbers, :] for numbers in _COMPONENT_AXES)
    return np.einsum("...kc,...c->...k", resolvers(first, second), tensors)


@dataclass(frozen=True)
class ToeLine:
    """A path has a start and a row of the toe in `cases`, which has every point of the export.

    So a shell has a path for each of its layers.
    """

    title: str
    toe: Toe
    cases: LoadCases
    toe_rows: Integers
    plate: Plate
    starts: list[Start]
    rows: Integers

    @classmethod
    def of(cls, region: Region, cases: LoadCases, where: str) -> Self:
        assert region.toe is not None
        field, toe = cases.field, region.toe
        mesh = _mesh_with_stresses(field.points, where)
        toe_rows = np.flatnonzero(_selected(region.where, field, where))
        on_toe, in_plate = np.zeros((2, len(mesh.nodes)), bool)
        on_toe[_nodes(field.points)[toe_rows]] = True
        in_plate[_nodes(field.points)[_selected(toe.plate, field, where)]] = True
        plate = Plate.of(mesh, in_plate, _near(mesh, on_toe, toe.extrapolation.distances[-1]))
        try:
            starts = plate.starts(on_toe)
        except Mistake as mistake:
            raise InputError(where, mistake.cause, mistake.remedy) from None
        if not starts:
            cause = "its nodes form no line on the free surface of its plate"
            raise InputError(where, cause, "Check both selectors. The plate must hold the toe too.")
        rows_at: dict[int, list[int]] = {}
        for row, node in zip(
            toe_rows.tolist(), _nodes(field.points)[toe_rows].tolist(), strict=True
        ):
            rows_at.setdefault(node, []).append(row)
        paths = [(start, row) for start in starts for row in rows_at[start.node]]
        rows = np.array([row for _, row in paths])
        line = cls(region.title, toe, cases, toe_rows, plate, [start for start, _ in paths], rows)
        line._require_usable(where)
        return line

    @cached_property
    def readings(self) -> Readings:
        return walk(self.plate, self.starts, self.toe.extrapolation.distances)

    @cached_property
    def has_value(self) -> Array:
        """Of each path: it stays on the plate, and every node that it reads has a stress."""
        return np.asarray(self._is_read(self.readings, self.rows).all(axis=1))

    @cached_property
    def hot_spot_stresses(self) -> Floats:
        """(steps, paths, 6), with x across the toe and y along it."""
        weights = np.array(self.toe.extrapolation.weights)
        return np.einsum("d,spdc->spc", weights, self._stresses(self.readings, self.rows))

    @property
    def is_too_long(self) -> Array:
        return (
            self.readings.lengths.max(axis=1) > _LENGTH_ALLOWANCE * self.toe.extrapolation.longest
        )

    @cached_property
    def is_tainted(self) -> Array:
        """Whether a reading takes in the stress of the toe's nodes, which is singular."""
        of_toe = np.isin(self.readings.nodes, _nodes(self.cases.field.points)[self.toe_rows])
        return abs((self.readings.weights * of_toe).sum(axis=2)).max(axis=1) > _MOST_FROM_THE_TOE

    @property
    def has_one_face(self) -> bool:
        """Whether it lies on shells whose stress is known in one layer only."""
        layers = self.cases.field.points.layers
        on_shells = any(self.plate.faces[s.face].is_shell and not s.on_an_edge for s in self.starts)
        return on_shells and (layers is None or len(np.unique(layers.codes[self.rows])) < 2)

    def along_path(self, path: int, distances: Floats) -> tuple[Floats, Floats]:
        """Those of the distances that one path reaches, and the stresses (steps, those, 6)."""
        readings, rows = (
            walk(self.plate, [self.starts[path]], distances.tolist()),
            self.rows[[path]],
        )
        is_read = self._is_read(readings, rows)[0]
        return distances[is_read], self._stresses(readings, rows)[:, 0, is_read]

    def _require_usable(self, where: str) -> None:
        points = self.cases.field.points
        if not self.has_value.any():
            reach = self.toe.extrapolation.distances[-1]
            cause = f"no path from it stays on its plate, with stresses, for {reach:g} mm"
            raise InputError(where, cause, "Check the plate, its thickness and the model's unit.")
        rows = np.unique(self._rows_of(self.readings, self.rows)[self.has_value])
        if points.own_axes is not None and not self.toe.axes and points.own_axes[rows].any():
            cause = f"{counted(len(rows), 'point')} ahead of it may be in their elements' own axes"
            remedy = "Export them in the model's axes, and say so in the toe: axes: global."
            raise InputError(where, cause, remedy)

    @cached_property
    def _keys(self) -> tuple[Integers, Integers]:
        """One number for each point's layer and node, and the order that sorts them."""
        points = self.cases.field.points
        layers = np.zeros(len(points), np.int64) if points.layers is None else points.layers.codes
        keys = layers.astype(np.int64) * len(self.plate.places) + _nodes(points)
        return keys, np.argsort(keys)

    def _rows_of(self, readings: Readings, rows: Integers) -> Integers:
        """Of each node that is read, in the layer of its path. It is -1 where there is none."""
        keys, order = self._keys
        layer_starts = keys[rows] - _nodes(self.cases.field.points)[rows]
        wanted = layer_starts[:, None, None] + readings.nodes
        nearest = order[np.searchsorted(keys, wanted, sorter=order).clip(max=len(keys) - 1)]
        return np.where(keys[nearest] == wanted, nearest, -1)

    def _is_read(self, readings: Readings, rows: Integers) -> Array:
        return readings.arrived & (self._rows_of(readings, rows) >= 0).all(axis=2)

    def _stresses(self, readings: Readings, rows: Integers) -> Floats:
        """(steps, paths, distances, 6), in the axes of the toe at each place."""
        is_read = self._is_read(readings, rows)[..., None]
        read = np.where(is_read, self._rows_of(readings, rows), rows[:, None, None])
        needed, places = np.unique(read, return_inverse=True)
        tensors = self.cases.read_at(needed).astype(float)
        self.cases.require_finite(tensors, self.cases.field.points.ids[needed])
        at_places = [
            np.einsum("pdn,pdnc->pdc", readings.weights, step[places.reshape(read.shape)])
            for step in tensors
        ]
        return turned(np.array(at_places), readings.axes)


def _nodes(points: Points) -> Integers:
    assert points.places is not None
    return points.places


def _selected(selectors: list[str], field: StressField, where: str) -> Array:
    return np.any([select(selector, field, f"{where},") for selector in selectors], axis=0)


def _mesh_with_stresses(points: Points, where: str) -> Mesh:
    """Where only the corners of its elements have stresses, it is the mesh of those."""
    mesh = points.mesh
    if mesh is None or mesh.is_cloud:
        raise InputError(where, "a toe needs a mesh, and the export has none", "Give --mesh.")
    if points.on_cells:
        cause = f"a toe needs stresses at nodes, and these are at {points.location}s"
        raise InputError(where, cause, "Export them at the nodes, or give --average.")
    if mesh.has_midside_nodes and not mesh.midside_nodes()[_nodes(points)].any():
        return mesh.linear()
    return mesh


def _near(mesh: Mesh, on_toe: Array, reach: float) -> Array:
    """The nodes of the cells that a path of this length could cross."""
    from scipy.spatial import cKDTree

    away = cKDTree(mesh.nodes[on_toe]).query(mesh.nodes, distance_upper_bound=1.2 * reach)[0]
    return mesh.nodes_of(mesh.cells_at(np.isfinite(away)))
