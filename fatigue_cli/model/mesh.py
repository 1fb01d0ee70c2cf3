"""An unstructured mesh, laid out as VTK lays it out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

import numpy as np

from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.cells import SHAPE_OF_VTK_TYPE, SHAPES, Shape, by_vtk_type
from fatigue_cli.model.labels import Labels


class Group(NamedTuple):
    """Some nodes or cells that the model has a name for."""

    kind: Literal["set", "part"]
    name: str
    of_cells: bool
    rows: Integers


@dataclass(frozen=True, eq=False)
class Mesh:
    """Cell i has the VTK type `types[i]` and the nodes `connectivity[offsets[i]:offsets[i+1]]`.

    The ids are the solver's, if it gave any. Where they start anew in each part of an assembly,
    the parts tell them apart. `groups` reads the sets, which few runs need. `in_mm` marks a mesh
    whose file says so, and to which no declared unit applies.
    """

    nodes: Floats
    connectivity: Integers
    offsets: Integers
    types: Array
    node_ids: Integers | None = None
    cell_ids: Integers | None = None
    node_parts: Labels | None = None
    cell_parts: Labels | None = None
    groups: Callable[[], Sequence[Group]] = tuple
    in_mm: bool = False

    @classmethod
    def cloud(cls, positions: Floats) -> Self:
        """A vertex at each position, for points that have coordinates and no cells."""
        count = len(positions)
        types = np.full(count, SHAPES["vertex"].vtk_type, np.uint8)
        return cls(positions, np.arange(count), np.arange(count + 1), types)

    @property
    def dimensions(self) -> Array:
        """Of each cell."""
        return by_vtk_type(lambda shape: shape.dimension)[self.types]

    @property
    def has_midside_nodes(self) -> bool:
        return bool(by_vtk_type(lambda shape: shape.nodes > shape.corners)[self.types].any())

    @property
    def is_cloud(self) -> bool:
        return not self.dimensions.any()

    def nodes_of(self, cells: Array) -> Array:
        """Which nodes the chosen cells use. Both are masks."""
        used = np.zeros(len(self.nodes), bool)
        used[self.connectivity[np.repeat(cells, np.diff(self.offsets))]] = True
        return used

    def midside_nodes(self) -> Array:
        """A mask of the nodes that cells use, and none as a corner."""
        every_cell = np.ones(len(self.types), bool)
        return self.nodes_of(every_cell) & ~self.linear().nodes_of(every_cell)

    def cells_at(self, nodes: Array) -> Array:
        """Which cells use any of the chosen nodes. Both are masks."""
        return np.diff(offsets_of(nodes[self.connectivity])[self.offsets]) > 0

    def has_cells_of(self, other: Self) -> bool:
        same_sizes = len(self.nodes) == len(other.nodes) and np.array_equal(self.types, other.types)
        return same_sizes and np.array_equal(self.connectivity, other.connectivity)

    def linear(self) -> Self:
        """The same nodes, with each cell through its corners alone."""
        corners = by_vtk_type(lambda shape: shape.corners)[self.types]
        offsets = offsets_of(corners)
        entries = np.arange(offsets[-1]) + np.repeat(self.offsets[:-1] - offsets[:-1], corners)
        types = by_vtk_type(lambda shape: shape.linear.vtk_type)[self.types].astype(np.uint8)
        return replace(self, connectivity=self.connectivity[entries], offsets=offsets, types=types)

    def part(self, cells: Integers) -> "Mesh":
        """Some of its cells, on all of its nodes, with no ids or sets."""
        sizes = self.offsets[cells + 1] - self.offsets[cells]
        offsets = offsets_of(sizes)
        entries = np.arange(offsets[-1]) + np.repeat(self.offsets[cells] - offsets[:-1], sizes)
        return Mesh(self.nodes, self.connectivity[entries], offsets, self.types[cells])

    def cells_by_shape(self) -> Iterator[tuple[Shape, Integers, Integers]]:
        """Each shape with the rows of its cells and their nodes, (cells, nodes of a cell)."""
        for vtk_type in np.unique(self.types):
            shape = SHAPE_OF_VTK_TYPE[int(vtk_type)]
            rows = np.flatnonzero(self.types == vtk_type)
            yield shape, rows, self.connectivity[self.offsets[rows, None] + np.arange(shape.nodes)]

    def centres(self) -> Floats:
        """The mean of each cell's nodes."""
        sums = np.add.reduceat(self.nodes[self.connectivity], self.offsets[:-1])
        return sums / np.diff(self.offsets)[:, None]

    def defect(self) -> str | None:
        """What makes this no valid mesh, if anything does."""
        if not np.isfinite(self.nodes).all():
            row = np.flatnonzero(~np.isfinite(self.nodes).all(axis=1))[0]
            return f"the node in row {row} has a coordinate that is not a number"
        expected = by_vtk_type(lambda shape: shape.nodes)[self.types]
        if not expected.all() or not np.array_equal(self.offsets, offsets_of(expected)):
            return "its cell types and cell sizes disagree"
        if self.offsets[-1] != len(self.connectivity):
            return "its list of cells is incomplete"
        if len(self.types) and not (
            0 <= self.connectivity.min() <= self.connectivity.max() < len(self.nodes)
        ):
            return "a cell uses a node that does not exist"
        return None


def offsets_of(sizes: Array) -> Integers:
    """Where each cell starts, and where the last one ends."""
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=offsets[1:])
    return offsets
