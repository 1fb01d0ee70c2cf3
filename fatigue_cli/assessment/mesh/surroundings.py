"""The cells around some points, with their stresses, whether or not the user has selected them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.assessment.bind.load_cases import LoadCases
from fatigue_cli.methods.mesh.facets import around, cells_with
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Points

_RINGS = 3
"""The cells at a node, those that show its surface, and those that tell a corner from a radius."""


@dataclass(frozen=True)
class Surroundings:
    """`mesh` has only the `cells` of the whole one that lie near. `rows` are the points there."""

    cases: LoadCases
    cells: Integers
    mesh: Mesh
    rows: Integers

    @classmethod
    def of(cls, cases: LoadCases, places: Integers) -> "Surroundings":
        """`places` are rows of the nodes, or of the cells if the stresses are theirs."""
        points = cases.field.points
        assert points.mesh is not None
        nodes = points.mesh.part(places).connectivity if points.on_cells else places
        cells = around(points.mesh, nodes, _RINGS)
        near = points.mesh.part(cells)
        is_near = np.zeros(points.map_size, bool)
        is_near[cells if points.on_cells else np.append(near.connectivity, places)] = True
        return cls(cases, cells, near, np.flatnonzero(is_near[points.places]))

    @cached_property
    def points(self) -> Points:
        """Those of the `rows`."""
        return self.cases.field.points[self.rows]

    @cached_property
    def linear(self) -> Mesh:
        return self.mesh.linear()

    def cells_at(self, nodes: Integers | Sequence[int], dimension: int) -> Integers:
        """As rows of the near `mesh`."""
        cells = cells_with(self.mesh, np.asarray(nodes))
        return cells[self.mesh.dimensions[cells] == dimension]

    def corners_of(self, cells: Integers) -> Integers:
        return np.unique(self.linear.part(cells).connectivity)

    def number_of(self, judged: Points, row: int) -> int:
        """Where a point that was judged stands among the near `points`."""
        assert judged.places is not None
        same = self.points.places == judged.places[row]
        for ours, theirs in zip(self.points.key_columns(), judged.key_columns(), strict=True):
            same &= ours == theirs[row]
        return int(same.argmax())

    def beside(self, number: int, places: Integers) -> Integers:
        """The near points at these nodes or cells that are in the same layer as one of them."""
        assert self.points.places is not None
        layers = self.points.key_columns()[3]
        return np.flatnonzero(np.isin(self.points.places, places) & (layers == layers[number]))

    def read(self, numbers: Integers) -> Floats:
        """(steps, points, 6) as they are stored, at rising numbers among the near points."""
        return self.cases.read_at(self.rows[numbers]).astype(float)
