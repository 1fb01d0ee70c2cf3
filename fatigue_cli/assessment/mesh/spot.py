"""Whether the mesh resolves one hot spot."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.assessment.mesh.rating import Rating, rating_of, unknown
from fatigue_cli.assessment.mesh.surroundings import Surroundings
from fatigue_cli.methods.mesh.creases import Creases, hollow_creases, share_across, sharp_corners
from fatigue_cli.methods.mesh.distortion import is_folded, jacobian_ratio
from fatigue_cli.methods.mesh.element_values import at_nodes, gap_to_the_surface
from fatigue_cli.methods.mesh.faces import faces_at
from fatigue_cli.methods.mesh.facets import Facets, facets_at
from fatigue_cli.methods.mesh.stress_error import Estimate, Stresses, estimate
from fatigue_cli.methods.sampling.shape_functions import shape_functions
from fatigue_cli.model.arrays import AS_MATRIX, Floats, Integers

ACROSS_A_CORNER = 0.3
"""Of a stress. Less than that may be the noise in one that runs along the corner."""
_NO_WEIGHT = 1e-6


@dataclass(frozen=True)
class Spot:
    """`number` is its place among the points that are `near`."""

    near: Surroundings
    number: int

    @cached_property
    def home(self) -> Integers:
        """The cell that it is of, or the cells at its node."""
        near, points = self.near, self.near.points
        assert points.places is not None
        if points.on_cells:
            return np.searchsorted(near.cells, points.places[[self.number]])
        is_layer = points.layers is not None and bool(points.layers.at(self.number))
        by_dimension = (near.cells_at(points.places[[self.number]], d) for d in (3, 2)[is_layer:])
        return next((cells for cells in by_dimension if len(cells)), np.empty(0, np.int64))

    @cached_property
    def dimension(self) -> int:
        return int(self.near.mesh.dimensions[self.home].max(initial=0))

    @cached_property
    def anchors(self) -> Integers:
        """The corner nodes that it may stand for: its own, its edge's, or its cell's."""
        points = self.near.points
        nodes = points.node_rows if points.on_cells else points.places
        if nodes is None or nodes[self.number] < 0:
            return self.near.corners_of(self.home)
        shape, _, (cell,) = next(iter(self.near.mesh.part(self.home[:1]).cells_by_shape()))
        place = shape_functions(shape).nodes[cell == nodes[self.number]][:1]
        weights = shape_functions(shape.linear).at(place)[0]
        return np.unique(cell[: shape.corners][weights > _NO_WEIGHT])

    @cached_property
    def ring(self) -> Integers:
        """The corners of all cells at the anchors."""
        return self.near.corners_of(self.near.cells_at(self.anchors, self.dimension))

    @cached_property
    def facets(self) -> Facets:
        second_ring = self.near.corners_of(self.near.cells_at(self.ring, self.dimension))
        cells = self.near.cells_at(second_ring, self.dimension)
        return facets_at(self.near.mesh.part(cells), second_ring, self.dimension)

    @cached_property
    def needed(self) -> Integers:
        """The near points whose stresses it is rated by, and its own."""
        if self.dimension < 2:
            return np.array([self.number])
        places = self.ring
        if self.near.points.on_cells:
            places = self.near.cells[self.near.cells_at(self.ring, self.dimension)]
        return np.union1d(self.near.beside(self.number, places), [self.number])

    def rating(self, fields: Sequence[Floats]) -> Rating:
        """The worst of several `fields`, which are tensors at the `needed` points."""
        if self.dimension < 2:
            return unknown("it is in no solid and no shell")
        if not all(np.isfinite(tensors).all() for tensors in fields):
            return unknown("a stress beside it is not a number")
        ratings = [self._rating(self._scaled(tensors)) for tensors in fields]
        return max(ratings, key=lambda one: one.order, default=unknown("it has no stress"))

    @cached_property
    def _is_oriented(self) -> bool:
        own_axes = self.near.points.own_axes
        return own_axes is None or not own_axes[self.needed].any()

    @cached_property
    def _corners(self) -> Creases:
        creases = hollow_creases(self.facets, self.near.mesh.nodes, self.dimension)
        return sharp_corners(creases, self.facets)

    def _scaled(self, tensors: Floats) -> Floats:
        """As matrices over the spot's own principal stress of largest size, with its sign."""
        matrices = tensors[:, AS_MATRIX]
        principal = np.linalg.eigvalsh(matrices[np.searchsorted(self.needed, self.number)])
        matrices = matrices / principal[abs(principal).argmax()]
        return matrices if self._is_oriented else np.linalg.eigvalsh(matrices)[:, None] * np.eye(3)

    def _rating(self, matrices: Floats) -> Rating:
        near, points = self.near, self.near.points[self.needed]
        nodal = at_nodes(points, matrices, self.ring)
        s1 = np.linalg.eigvalsh(np.nan_to_num(nodal))[:, 2]
        outer = np.intersect1d(self.anchors, self.facets.corners)
        if not len(outer) and self.dimension == 3:
            return unknown("it lies below the surface")
        anchors = outer if len(outer) else self.anchors
        hot = int(anchors[s1[np.searchsorted(self.ring, anchors)].argmax()])
        cells = near.cells_at([hot], self.dimension)
        nodes, mesh = near.corners_of(cells), near.mesh.part(cells)
        nodal = nodal[np.searchsorted(self.ring, nodes)]
        if np.isnan(nodal).any():
            return unknown("some nodes beside it have no stress")
        corners = np.split(mesh.linear().connectivity, mesh.linear().offsets[1:-1])
        stresses = Stresses(hot, nodes, nodal, corners, self._is_oriented)
        if self._is_at_a_corner(stresses):
            return Rating("singular", None, "corner")
        if self.dimension == 2 and is_folded(mesh):
            return unknown("shells meet there at an angle, and have no radius to resolve")
        is_quadratic = (np.diff(mesh.offsets) > np.diff(mesh.linear().offsets)).all()
        faces = faces_at(hot, nodes, self.facets, mesh.nodes)
        ratio = jacobian_ratio(mesh, hot) if is_quadratic else None
        at_the_node = estimate(stresses, faces, mesh.nodes, ratio)
        if points.on_cells:
            return rating_of(self._with_gap(at_the_node, matrices))
        if (above_corners := 1 - float(stresses.s1_at(hot))) > at_the_node.error:
            at_the_node = at_the_node._replace(error=above_corners, sign="midside")
        return rating_of(at_the_node)

    def _is_at_a_corner(self, stresses: Stresses) -> bool:
        corners = self._corners.only(np.any(np.isin(self._corners.nodes, stresses.nodes), axis=1))
        here = np.broadcast_to(stresses.at(stresses.hot), (len(corners.axes), 3, 3))
        across = share_across(here, corners.axes) if stresses.oriented else np.ones(len(here))
        return bool((across > ACROSS_A_CORNER).any())

    def _with_gap(self, at_the_node: Estimate, matrices: Floats) -> Estimate:
        """An element's own value is not that of the node."""
        place = int(np.searchsorted(self.needed, self.number))
        gap = gap_to_the_surface(self.near.points[self.needed], matrices, place)
        if gap is None:
            return at_the_node._replace(is_thin=True)
        is_larger = gap > at_the_node.error
        sign = "place" if is_larger else at_the_node.sign
        return at_the_node._replace(error=float(np.hypot(at_the_node.error, gap)), sign=sign)
