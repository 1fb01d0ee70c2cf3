"""A stress field as a continuous body, which has a stress at any place inside it."""

from functools import cached_property

import numpy as np

from fatigue_cli.methods.sampling.locator import Located, Locator, plane_normal
from fatigue_cli.methods.sampling.normals import Normals, inward_normals
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.cells import by_vtk_type
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import EVERY_POINT, StressField, require_finite
from fatigue_cli.model.mesh import Mesh


class Body:
    """`asked_by` names the option or the method in an error. Cells that lack a stress are outside.

    `row_of_node` gives each node's row among the field's points, or -1.
    """

    def __init__(self, field: StressField, asked_by: str) -> None:
        self.field, self.mesh = field, _continuum(field, asked_by)
        self.row_of_node = field.points.on_mesh(np.arange(len(field.points)))
        usable = ~self.mesh.cells_at(self.row_of_node < 0)
        if not usable[self.mesh.dimensions == self.mesh.dimensions.max()].any():
            cause = "no solid or plane element has a stress at all of its nodes"
            raise InputError(asked_by, cause, "Export the stresses below the surface too.")
        self.locator = Locator(self.mesh, usable)

    @cached_property
    def normals(self) -> Normals:
        return inward_normals(self.mesh, self.locator.across)

    def locate(self, places: Floats, start: Integers | int | None = None) -> Located:
        """As a Locator does, but with rows of the field's points in place of nodes."""
        located = self.locator.locate(places, start)
        return located._replace(nodes=np.maximum(self.row_of_node[located.nodes], 0))

    def stresses(self, places: Floats, start: Integers | int | None = None) -> Floats:
        """In MPa, (steps, ..., 6) from places (..., 3), and NaN outside. It reads every step."""
        located, sampled = self.locate(places, start), []
        used = np.unique(located.nodes[located.inside])
        for number, step in enumerate(self.field.steps, start=1):
            tensors = step.read(EVERY_POINT)
            require_finite(tensors[used], self.field.points.ids[used], step, number)
            sampled.append(step.to_mpa * located.interpolate(tensors))
        return np.array(sampled)

    def spacing(self, cells: Integers, direction: Floats) -> Floats:
        """How far apart the nodes of each cell lie along its unit direction (cells, 3), in mm."""
        mesh, sizes = self.mesh, np.diff(self.mesh.offsets)[cells]
        entries = np.minimum(np.arange(sizes.max(initial=1)), sizes[:, None] - 1)
        nodes = mesh.nodes[mesh.connectivity[mesh.offsets[cells, None] + entries]]
        is_quadratic = sizes > by_vtk_type(lambda shape: shape.corners)[mesh.types[cells]]
        return np.ptp(np.einsum("cni,ci->cn", nodes, direction), axis=1) / (1 + is_quadratic)


def _continuum(field: StressField, asked_by: str) -> Mesh:
    points, mesh = field.points, field.points.mesh
    if mesh is None or mesh.is_cloud:
        raise InputError(asked_by, "it needs a mesh, and the export has none", "Give --mesh.")
    dimension = mesh.dimensions.max()
    is_layered = points.layers is not None and any(
        points.layers.names[code] for code in np.unique(points.layers.codes)
    )
    if dimension < 2 or is_layered or (dimension == 2 and plane_normal(mesh) is None):
        cause = "the stresses are of shells or beams, which have no depth to follow them into"
        remedy = "Model the notch with solids or plane elements, and leave out type:shell."
        raise InputError(asked_by, cause, remedy)
    if points.own_axes is not None and points.own_axes.any():
        cause = f"the stresses at {points.examples(points.own_axes)} are in element axes"
        raise InputError(asked_by, cause, "They cannot be interpolated: export global ones.")
    if points.on_cells:
        cause = f"it interpolates between nodes, and the stresses are at {points.location}s"
        raise InputError(asked_by, cause, "Give --average, or export nodal stresses.")
    return mesh
