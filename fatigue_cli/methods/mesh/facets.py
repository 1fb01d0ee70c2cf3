"""The boundary of a mesh near some nodes: the faces of solids, or the edges of shells."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.methods.plane.vectors import unit
from fatigue_cli.methods.sampling.normals import dot, normals_at_nodes, sides_of, unit_normals
from fatigue_cli.methods.surface import face_keys, once
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.mesh import Mesh

MOST_CORNERS = 4


@dataclass(frozen=True)
class Facets:
    """`corners` (facets, 4) are nodes. A facet with fewer repeats its last one.

    `normals` (facets, 4, 3) point outward at each corner, and follow a curved facet. `cells` are
    those that own the facets, and `centres` the middles of those cells.
    """

    corners: Integers
    normals: Floats
    cells: Integers
    centres: Floats

    def __len__(self) -> int:
        return len(self.cells)

    @cached_property
    def mean_normals(self) -> Floats:
        return unit(self.normals.mean(axis=1))


def cells_with(mesh: Mesh, nodes: Integers) -> Integers:
    """The rows of the cells that have any of these nodes."""
    chosen = np.zeros(len(mesh.nodes), bool)
    chosen[nodes] = True
    entries = np.flatnonzero(chosen.take(mesh.connectivity))
    return np.unique(np.searchsorted(mesh.offsets, entries, side="right") - 1)


def around(mesh: Mesh, nodes: Integers, rings: int) -> Integers:
    """The rows of the cells at these nodes, of the cells that touch those, and so on."""
    cells = cells_with(mesh, nodes)
    for _ in range(rings - 1):
        cells = cells_with(mesh, mesh.part(cells).connectivity)
    return cells


def facets_at(mesh: Mesh, nodes: Integers, dimension: int) -> Facets:
    """Those that have a corner among `nodes`. The mesh needs only the cells at these nodes."""
    chosen = np.zeros(len(mesh.nodes), bool)
    chosen[nodes] = True
    sides = list(_sides_at(mesh, chosen, dimension))
    parts = [(np.empty((0, 4), int), np.empty((0, 4, 3)), np.empty(0, int), np.empty((0, 3)))]
    keys = [face_keys(cells, side[:corners]) for side, corners, _, cells in sides]
    if sum(map(len, keys)):
        alone = np.split(once(np.concatenate(keys)), np.cumsum([len(key) for key in keys]))
        for (side, corners, rows, cells), outer in zip(sides, alone, strict=False):
            if outer.any():
                parts.append(_outer(mesh, side, corners, rows[outer], cells[outer]))
    return Facets(*map(np.concatenate, zip(*parts, strict=True)))


def _sides_at(
    mesh: Mesh, chosen: Array, dimension: int
) -> Iterator[tuple[tuple[int, ...], int, Integers, Integers]]:
    """A side, its number of corners, and the rows and nodes of the cells where it is wanted."""
    for shape, rows, cells in mesh.cells_by_shape():
        for side in sides_of(shape) if shape.dimension == dimension else ():
            corners = sum(node < shape.corners for node in side)
            wanted = chosen[cells[:, side[:corners]]].any(axis=1)
            yield side, corners, rows[wanted], cells[wanted]


def _outer(
    mesh: Mesh, side: tuple[int, ...], corners: int, rows: Integers, cells: Integers
) -> tuple[Integers, Floats, Integers, Floats]:
    places, whole = mesh.nodes[cells[:, side]].astype(float), mesh.nodes[cells].astype(float)
    centres, across = whole.mean(axis=1), np.zeros(3)
    if corners == 2:
        across = np.cross(whole[:, 1] - whole[:, 0], whole[:, 2] - whole[:, 0])[:, None]
    normals = normals_at_nodes(places, across)[:, :corners]
    # Node order says nothing, since a cell may be inside out.
    outward = np.sign(dot(normals.mean(axis=1), places.mean(axis=1) - centres))[:, None, None]
    padded = np.minimum(np.arange(MOST_CORNERS), corners - 1)
    return cells[:, side][:, padded], (outward * unit_normals(normals))[:, padded], rows, centres
