"""How badly the cells at a node are shaped there."""

import numpy as np

from fatigue_cli.methods.plane.vectors import unit
from fatigue_cli.methods.sampling.shape_functions import shape_functions
from fatigue_cli.model.mesh import Mesh

_FOLD = np.cos(np.radians(40))


def jacobian_ratio(cells: Mesh, node: int) -> float:
    """The Jacobian in the middle of a cell over that at the node: the highest of any of the cells.

    It is 1 in a parallelogram. A solver divides by the Jacobian to find the strain. The apex of
    a pyramid has none, and does not count.
    """
    highest = 1.0
    for shape, _, nodes in cells.cells_by_shape():
        if shape.linear.name == "pyramid":
            continue
        functions = shape_functions(shape)
        places = np.vstack([functions.nodes, functions.nodes[: shape.corners].mean(axis=0)])
        tangents = np.einsum("dpn,cni->cpdi", functions.slopes(places), cells.nodes[nodes])
        areas = np.cross(tangents[:, :, 0], tangents[:, :, 1])
        across = tangents[:, :, 2] if shape.dimension == 3 else areas[:, -1:]
        jacobians = (areas * across).sum(axis=2)
        at_the_node = jacobians[np.arange(len(nodes)), (nodes == node).argmax(axis=1)]
        middle = jacobians[:, -1]
        shares = np.divide(at_the_node, middle, out=np.zeros(len(nodes)), where=middle != 0)
        highest = max(highest, 1 / max(float(shares.min()), 1e-6))
    return highest


def is_folded(shells: Mesh) -> bool:
    """Whether any two of these meet at more of an angle than the facets of a radius do."""
    first, second, third = (
        shells.nodes[shells.connectivity[shells.offsets[:-1] + k]] for k in range(3)
    )
    normals = unit(np.cross(second - first, third - first))
    return bool(abs(normals @ normals.T).min() < _FOLD)
