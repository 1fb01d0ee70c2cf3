"""Find the edge of a contact on a mesh, and sample the stresses in the axes of that edge."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fatigue_cli.methods.plane.vectors import plane_axes, resolvers
from fatigue_cli.methods.sampling import quadrature
from fatigue_cli.methods.sampling.body import Body
from fatigue_cli.model.arrays import AS_MATRIX, Floats, Integers
from fatigue_cli.model.errors import InputError

_FIRST, _SECOND = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]
"""The two axes of each component."""
_TURNS = np.radians(np.arange(0, 180, 2))
_PROBE_DIP = 0.05
"""The slope of the two lines along which the pressure is sought, so that they stay in the body."""
_LEAST_PRESSURE = 0.02
"""As a share of the stress at the hot spot."""
_NO_LENGTH = 1e-6


@dataclass(frozen=True)
class Surface:
    """`history` is (points, 6, steps). `name` is that of the export."""

    body: Body
    history: Floats
    name: str

    def worst_node(self, among: Integers) -> int:
        """The node of a smooth surface with the highest opening stress along that surface."""
        normals = self.body.normals
        is_smooth = np.isfinite(normals.inward[:, :, 0]).sum(axis=1) == 1
        kept = is_smooth & np.isin(normals.nodes, among)
        if not kept.any():
            cause = "none of the chosen nodes lies on a smooth surface"
            raise InputError(self.name, cause, "Choose others, or give --hot-spot.")
        nodes = normals.nodes[kept]
        return int(nodes[self._openings(nodes, normals.inward[kept, 0])[0].argmax()])

    def edge_at(self, node: int, toward: tuple[float, ...] | None, distance: float) -> "Edge":
        normals = self.body.normals.at(node)
        if len(normals) != 1:
            cause = f"the node lies {'on a corner of' if len(normals) else 'inside'} the body"
            raise InputError("--hot-spot", cause, "Name one of the surface that the pad presses.")
        inward = normals[0]
        if toward is not None:
            return Edge(self, node, _axes(self._along(toward, inward), inward), distance)
        along = self._openings(np.array([node]), normals)[1][0]
        return Edge(self, node, _axes(along, inward), distance).facing_the_pad()

    def _along(self, toward: tuple[float, ...], inward: Floats) -> Floats:
        along = np.pad(toward, (0, 3 - len(toward)))
        size = np.linalg.norm(along)
        for normal in (inward, self.body.locator.across):
            along = along - (along @ normal) * normal
        if np.linalg.norm(along) <= _NO_LENGTH * size:
            remedy = "Give the direction from the hot spot to the middle of the contact."
            raise InputError("--toward", "it has no part along the surface", remedy)
        return along / np.linalg.norm(along)

    def _openings(self, nodes: Integers, inward: Floats) -> tuple[Floats, Floats]:
        """The highest Smax Sa of any direction in the surface at each node, and that direction."""
        history = self.history[self.body.row_of_node[nodes]]
        if self.body.locator.dimension == 2:
            trials = iter([np.cross(self.body.locator.across, inward)])
        else:
            first, second = plane_axes(inward)
            trials = (np.cos(turn) * first + np.sin(turn) * second for turn in _TURNS)
        highest, directions = np.full(len(nodes), -np.inf), np.empty_like(inward)
        for along in trials:
            stress = np.einsum("pc,pcs->ps", resolvers(along, along), history)
            opening = stress.max(axis=1) * np.ptp(stress, axis=1)
            higher = opening > highest
            highest[higher], directions[higher] = opening[higher], along[higher]
        return highest, directions


@dataclass(frozen=True)
class Edge:
    """The rows of `axes` are x, toward the pad, y, and z, into the body."""

    surface: Surface
    node: int
    axes: Floats
    distance: float

    def stresses(self, inward: Floats, depth: Floats, whole: bool = True) -> Floats:
        """Unless they must be `whole`, those outside the body are NaN."""
        located = self.surface.body.locate(self._places(inward, depth), self.node)
        if whole and not located.inside.all():
            reach = np.hypot(inward, depth)[~located.inside].min()
            raise InputError(
                self.surface.name,
                f"the method needs the stress {reach:.3g} mm from the hot spot, outside the body",
                "Check the hot spot and --length-unit, or export more of the model.",
            )
        tensors = located.interpolate(self.surface.history)[:, AS_MATRIX]
        turned = np.einsum("ai,pijs,bj->pabs", self.axes, tensors, self.axes, optimize=True)
        return turned[:, _FIRST, _SECOND]

    @cached_property
    def spacing(self) -> float:
        """Of the nodes just below the hot spot: along the surface or in depth, if that is wider."""
        body, depth = self.surface.body, np.array([self.distance / 4])
        self.stresses(0 * depth, depth)
        cell = body.locate(self._places(0 * depth, depth), self.node).cells
        return float(body.spacing(np.repeat(cell, 2), self.axes[::2]).max())

    @property
    def has_unloaded_step(self) -> bool:
        pressure = self._pressure()
        return bool(pressure.min() < _LEAST_PRESSURE * pressure.max())

    def facing_the_pad(self) -> "Edge":
        """This or its opposite, whichever has x toward the higher pressure."""
        opposite = replace(self, axes=_axes(-self.axes[0], self.axes[2]))
        excess = max(self._pressure().mean(), 0) - max(opposite._pressure().mean(), 0)
        if not abs(excess) > _LEAST_PRESSURE * np.abs(self.stresses(*np.zeros((2, 1)))).max():
            points, row = self.surface.body.field.points, self.surface.body.row_of_node[self.node]
            raise InputError(
                f"{self.surface.name}, node {points.name_of(row)}",
                "the pressure is alike on both sides, so this hot spot is no edge of a contact",
                "Narrow the search with --include, or give --hot-spot and --toward.",
            )
        return self if excess > 0 else opposite

    def _pressure(self) -> Floats:
        """Its mean just below the surface along +x, in each step."""
        line = quadrature.line(max(2 * self.distance, 4 * self.spacing))
        szz = self.stresses(line.depth, _PROBE_DIP * line.depth, whole=False)[:, 2]
        return -line.mean(np.nan_to_num(szz), axis=0)

    def _places(self, inward: Floats, depth: Floats) -> Floats:
        origin = self.surface.body.mesh.nodes[self.node]
        return origin + np.outer(inward, self.axes[0]) + np.outer(depth, self.axes[2])


def _axes(along: Floats, inward: Floats) -> Floats:
    return np.array([along, np.cross(inward, along), inward])
