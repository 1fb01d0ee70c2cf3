"""What a map shows: the outer surface of the mesh, with the values on it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fatigue_cli.methods.surface import outer_surface
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Points


@dataclass(frozen=True, eq=False)
class Skin:
    """`values`, `failed` and `ids` have one row a triangle if `on_triangles`, else one a node.

    A value of NaN is a place with no point. A mesh with no faces gives its points as bare nodes.
    """

    nodes: Floats
    triangles: Integers
    values: Floats
    failed: Array
    ids: Integers
    on_triangles: bool = False
    thinned: bool = False

    @classmethod
    def of(cls, points: Points, values: Array, failed: Array) -> Self:
        assert points.mesh is not None
        assert points.positions is not None
        triangles, cells = outer_surface(points.mesh)
        if points.on_cells and points.places is not None:
            triangles, cells = _without_bare_skins(points.mesh, points.places, triangles, cells)
        values = values.astype(float, copy=False)
        worst = points.worst_rows(np.where(failed, np.inf, values))
        if points.on_cells and not len(triangles):
            bare = cls(points.positions[worst], triangles, values, failed > 0, points.ids)
            return bare.with_values_of(worst)
        shown, broken, ids = (
            points.on_mesh(each, worst) for each in (values, failed.astype(np.int8), points.ids)
        )
        skin = cls(points.mesh.nodes, triangles, shown, broken > 0, ids, points.on_cells)
        if not len(triangles):
            return skin
        return (skin.with_values_of(cells) if points.on_cells else skin).compact()

    def compact(self) -> Self:
        """Without the nodes that no triangle uses."""
        used = np.zeros(len(self.nodes), bool)
        used[self.triangles] = True
        kept = self if self.on_triangles else self.with_values_of(np.flatnonzero(used))
        return replace(kept, nodes=self.nodes[used], triangles=(used.cumsum() - 1)[self.triangles])

    def with_values_of(self, rows: Integers) -> Self:
        return replace(self, values=self.values[rows], failed=self.failed[rows], ids=self.ids[rows])


def _without_bare_skins(
    mesh: Mesh, valued: Integers, triangles: Integers, cells: Integers
) -> tuple[Integers, Integers]:
    """A boundary face with no value would hide the solid that it lies on."""
    is_bare_face = mesh.dimensions == 2
    is_bare_face[valued] = False
    if not is_bare_face.any():
        return triangles, cells
    on_a_solid = mesh.nodes_of(mesh.dimensions == 3)[triangles].all(axis=1)
    kept = ~(is_bare_face[cells] & on_a_solid)
    return triangles[kept], cells[kept]
