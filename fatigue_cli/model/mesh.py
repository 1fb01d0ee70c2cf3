"""An unstructured mesh, laid out as VTK lays it out."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.cells import SHAPE_OF_VTK_TYPE, Shape


@dataclass(frozen=True, eq=False)
class Mesh:
    """Cell i has the VTK type `types[i]` and the nodes `connectivity[offsets[i]:offsets[i+1]]`."""

    nodes: Floats
    connectivity: Integers
    offsets: Integers
    types: Array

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
        sizes = np.zeros(256, np.int64)
        sizes[list(SHAPE_OF_VTK_TYPE)] = [shape.nodes for shape in SHAPE_OF_VTK_TYPE.values()]
        expected = sizes[self.types]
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
