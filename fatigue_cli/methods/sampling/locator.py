"""Find places in a 2D or 3D mesh, and interpolate there with the cells' own shape functions."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.sampling import inverse_map
from fatigue_cli.methods.sampling.box_tree import box_tree
from fatigue_cli.methods.sampling.shape_functions import SIMPLEX_AXES, shape_functions
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.cells import SHAPE_OF_VTK_TYPE, by_vtk_type
from fatigue_cli.model.mesh import Mesh

_FLAT = 1e-4


class Located(NamedTuple):
    """Each place's cell, or -1 outside the mesh; and that cell's nodes with their weights."""

    cells: Integers
    nodes: Integers
    weights: Floats

    @property
    def inside(self) -> Array:
        return self.cells >= 0

    def interpolate(self, values: Array) -> Floats:
        """From (nodes, ...) to (places..., ...). Outside the mesh it is NaN."""
        more = (..., *(None,) * (values.ndim - 1))
        total = sum(
            self.weights[..., entry][more] * values[self.nodes[..., entry]]
            for entry in range(self.nodes.shape[-1])
        )
        return np.where(self.inside[more], total, np.nan)


def plane_normal(mesh: Mesh) -> Floats | None:
    """Of the one plane that holds all the 2D cells of a mesh. None for a curved shell."""
    nodes = mesh.nodes[mesh.nodes_of(mesh.dimensions == 2)]
    nodes = nodes - nodes.mean(axis=0, dtype=float)
    normal = np.linalg.eigh(nodes.T @ nodes)[1][:, 0].copy()
    return normal if np.ptp(nodes @ normal) <= _FLAT * np.ptp(nodes, axis=0).max() else None


class Locator:
    """Searches the solids of a mesh or, if it has none, its 2D cells, which must lie in a plane.

    `usable` is a mask that leaves cells out. Any thread may call `locate`.
    """

    def __init__(self, mesh: Mesh, usable: Array | None = None) -> None:
        dimensions = mesh.dimensions
        self.mesh, self.dimension = mesh, int(dimensions.max())
        chosen = (dimensions == self.dimension) & (True if usable is None else usable)
        across = plane_normal(mesh) if self.dimension == 2 else np.zeros(3)
        if self.dimension < 2 or across is None or not chosen.any():
            raise ValueError("there are neither solids nor 2D cells in one plane")
        self.across, self._cells = across, np.flatnonzero(chosen)
        self._tree = box_tree(mesh, self._cells)
        self._width = int(np.diff(mesh.offsets)[chosen].max())

    def locate(self, places: Floats, start: Integers | int | None = None) -> Located:
        """`places` are (..., 3). Neighbours in a row are found fastest.

        `start` has nodes, and broadcasts to (...). With it, a place is sought only in the body of
        its node, and not in another that touches or overlaps it.
        """
        shape, flat = places.shape[:-1], np.array(places, float, order="C").reshape(-1, 3)
        bodies = np.full(shape, -1 if start is None else self.body_of_node[start], np.int64).ravel()
        cells = np.full(len(flat), -1, np.int64)
        nodes = np.zeros((len(flat), self._width), np.int64)
        weights, work = np.zeros(nodes.shape), inverse_map.scratch()
        inverse_map.locate(flat, bodies, self._tables, self._tree, work, cells, nodes, weights)
        wide = (*shape, self._width)
        return Located(cells.reshape(shape), nodes.reshape(wide), weights.reshape(wide))

    @cached_property
    def body_of_node(self) -> Integers:
        """A number for each set of cells that hang together."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        mesh, count = self.mesh, len(self.mesh.nodes)
        sizes = np.diff(mesh.offsets)
        kept = np.repeat(mesh.dimensions == self.dimension, sizes)
        ends = np.repeat(mesh.connectivity[mesh.offsets[:-1]], sizes)[kept], mesh.connectivity[kept]
        links = coo_array((np.ones(len(ends[0]), bool), ends), shape=(count, count))
        return connected_components(links, directed=False)[1].astype(np.int64)

    @cached_property
    def _tables(self) -> inverse_map.Cells:
        mesh, most, kinds = self.mesh, inverse_map.MOST_TERMS, max(SHAPE_OF_VTK_TYPE) + 1
        terms, powers = np.zeros(kinds, np.int64), np.zeros((kinds, most, 3), np.int64)
        coefficients = np.zeros((kinds, most, most))
        for kind in np.unique(mesh.types[self._cells]):
            functions = shape_functions(SHAPE_OF_VTK_TYPE[int(kind)])
            terms[kind] = count = len(functions.powers)
            powers[kind, :count] = functions.powers
            coefficients[kind, :count, : len(functions.nodes)] = functions.coefficients
        return inverse_map.Cells(
            np.require(mesh.nodes, float, ["C", "W"]),
            np.require(mesh.connectivity, np.int64, ["C", "W"]),
            np.require(mesh.offsets, np.int64, ["C", "W"]),
            mesh.types.astype(np.uint8),
            self.body_of_node[mesh.connectivity[mesh.offsets[:-1]]],
            self.across,
            terms,
            by_vtk_type(lambda shape: SIMPLEX_AXES.get(shape.linear.name, 0)),
            powers,
            coefficients,
        )
