"""From points of the surface into the material: the direction, and the load that matters."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.assessment.locate.distance.probe import Probe
from fatigue_cli.methods.low_cycle.states import inner, widest_range
from fatigue_cli.methods.plane.vectors import plane_axes, resolvers
from fatigue_cli.methods.principal import principal_stresses
from fatigue_cli.methods.sampling.quadrature import Quadrature
from fatigue_cli.model.arrays import AS_MATRIX, Array, Floats, Integers

_OUTSIDE = 1e300
_NEARLY_FREE = 0.1
"""A face with more of the stress across it than this, beside the freest, is a cut or a support."""


def principals(tensors: Floats) -> Floats:
    """S1, S2, S3 and von Mises (4, ...) of tensors (..., 6)."""
    values = np.empty((4, tensors.size // 6))
    principal_stresses(tensors.reshape(-1, 6), values)
    return values.reshape(4, *tensors.shape[:-1])


def under(loads: Floats, tensors: Floats) -> Floats:
    """The stress (points, ..., 6) in MPa from loads (points, steps) on (points, ..., steps, 6)."""
    return np.einsum("ps,p...sc->p...c", loads, tensors)


@dataclass(frozen=True)
class Paths:
    """`rows` of the field, rising, are on its surface. `events` has the channels of each."""

    probe: Probe
    events: Sequence[Floats]
    rows: Integers

    @cached_property
    def nodes(self) -> Integers:
        mesh_rows = self.probe.body.field.points.mesh_rows
        return self.rows if mesh_rows is None else mesh_rows[self.rows]

    @cached_property
    def origins(self) -> Floats:
        return self.probe.body.mesh.nodes[self.nodes].astype(float)

    @cached_property
    def surface(self) -> Floats:
        return self.probe.at_rows(self.rows)

    @cached_property
    def ends(self) -> Floats:
        """The loads (2, points, steps) of the widest range in any event, the more tensile first."""
        ends, widest = np.zeros((2, *self.surface.shape[:2])), np.zeros(len(self.rows))
        for channels in self.events:
            loads = channels[np.array(widest_range(self.surface.swapaxes(1, 2) @ channels.T))]
            change = under(loads[0] - loads[1], self.surface)[..., None]
            loads = np.where(change[:, :3].sum(axis=1) < 0, loads[::-1], loads)
            wider = (size := inner(change, change)[:, 0]) > widest
            ends[:, wider], widest[wider] = loads[:, wider], size[wider]
        return ends

    @property
    def swing(self) -> Floats:
        return self.ends[0] - self.ends[1]

    def range_of(self, tensors: Floats) -> Floats:
        """The largest principal range of tensors (points, ..., steps, 6), in MPa."""
        s1, _, s3, _ = principals(under(self.swing, tensors))
        return np.maximum(s1, -s3)

    @cached_property
    def _choices(self) -> Floats:
        normals = self.probe.normals
        return np.nan_to_num(normals.inward[np.searchsorted(normals.nodes, self.nodes)])

    @property
    def has_direction(self) -> Array:
        """A knife edge may have none, and its `inward` then means nothing."""
        return np.any(self._choices, axis=(1, 2))

    @cached_property
    def inward(self) -> Floats:
        """At an outer edge, the normal of the free face below which the stress falls fastest."""
        choices, real = self._choices, np.any(self._choices, axis=2)
        inward = choices[np.arange(len(choices)), real.argmax(axis=1)]
        inward[~self.has_direction, 0] = 1
        if (edge := real.sum(axis=1) > 1).any():
            at_edge = Paths(self.probe, self.events, self.rows[edge])
            choices = np.where(real[..., None], choices, inward[:, None])[edge]
            step = np.min([at_edge.spacing_along(choices[:, k]) for k in range(3)], axis=0)
            places = at_edge.origins[:, None] + step[:, None, None] * choices
            tensors, inside = self.probe.sample(places, at_edge.nodes)
            across = abs(
                resolvers(choices, choices) @ under(at_edge.swing, at_edge.surface)[..., None]
            )[..., 0]
            slack = _NEARLY_FREE * at_edge.range_of(at_edge.surface)[:, None]
            free = across <= across.min(axis=1, keepdims=True) + slack
            ranges = np.where(inside, at_edge.range_of(tensors), _OUTSIDE)
            steepest = np.where(free, ranges, np.inf).argmin(axis=1)
            inward[edge] = choices[np.arange(len(choices)), steepest]
        return inward

    @cached_property
    def tangent(self) -> Floats:
        """In a solid, the direction in the surface that has the largest range of normal stress."""
        if (across := self.probe.body.locator.across).any():
            return np.cross(across, self.inward)
        return self.main_direction(under(self.swing, self.surface))

    @property
    def surface_axes(self) -> list[Floats]:
        """The two directions along the surface of a solid, or the one of a plane model."""
        if self.probe.body.locator.across.any():
            return [self.tangent]
        return [self.tangent, np.cross(self.inward, self.tangent)]

    @property
    def largest_state(self) -> Floats:
        """(points, 6): the largest stress at the surface in any event, in MPa."""
        states = self.surface.swapaxes(1, 2) @ np.vstack(self.events).T
        return states[np.arange(len(states)), :, inner(states, states).argmax(axis=1)]

    def main_direction(self, tensors: Floats) -> Floats:
        """In the surface of a solid, that of the largest normal stress of tensors (points, 6)."""
        axes = np.stack(plane_axes(self.inward), axis=1)
        values, vectors = np.linalg.eigh(axes @ tensors[:, AS_MATRIX] @ axes.swapaxes(1, 2))
        largest = vectors[np.arange(len(axes)), :, abs(values).argmax(axis=1)]
        return np.einsum("pk,pki->pi", largest, axes)

    def spacing_along(self, directions: Floats) -> Floats:
        """That of the nodes, in a cell at each point, in mm."""
        cells = self.probe.body.locate(self.origins[:, None], self.nodes[:, None]).cells[:, 0]
        return self.probe.body.spacing(np.maximum(cells, 0), directions)

    def sample(self, rule: Quadrature, size: Floats) -> tuple[Floats, Array]:
        """As a Probe does, on a rule that is scaled by each point's size."""
        tangent = size[:, None] * self.tangent if rule.aside.any() else None
        places = rule.places(self.origins, size[:, None] * self.inward, tangent)
        return self.probe.sample(places, self.nodes)

    def profile(self, depths: Floats, size: Floats) -> tuple[Floats, Array]:
        """At each of the depths, times each point's size."""
        return self.sample(Quadrature(depths, 0 * depths, 0 * depths), size)
