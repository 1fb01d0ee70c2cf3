"""The directions that lead from the boundary of a 2D or 3D mesh into the material."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.plane.vectors import unit
from fatigue_cli.methods.sampling.shape_functions import shape_functions
from fatigue_cli.methods.surface import face_keys, once
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.cells import SHAPES, Face, Shape
from fatigue_cli.model.mesh import Mesh

_SMOOTH = np.cos(np.radians(28))
"""Facets this close to their mean are one curved face."""
_SAME_FACE = np.cos(np.radians(45))
_SQUARE = np.sin(np.radians(25))
_FACETS = {3: "triangle", 4: "quad", 6: "triangle6", 8: "quad8", 9: "quad9"}


class Normals(NamedTuple):
    """The rows of the boundary's nodes, rising, and their unit `inward` (nodes, 3, 3).

    A node has one direction on a smooth face, and the bisector in a sharp notch. On an outer edge
    or corner it has one for each face. The rest of its three are NaN.
    """

    nodes: Integers
    inward: Floats

    def at(self, node: int) -> Floats:
        """(directions, 3), with none for a node inside."""
        of_node = self.inward[self.nodes == node].reshape(-1, 3)
        return of_node[np.isfinite(of_node[:, 0])]


def inward_normals(mesh: Mesh, across: Floats, cuts: Array | None = None) -> Normals:
    """`across` is a Locator's. `cuts` (planes, nodes) marks the nodes of planes of symmetry.

    A facet that lies in such a plane is no boundary.
    """
    parts = [(np.empty(0, np.int64), np.empty((0, 3)), np.empty((0, 3)))]
    for facets, centres in _facets(mesh):
        if cuts is not None:
            real = ~cuts[:, facets].all(axis=2).any(axis=0)
            facets, centres = facets[real], centres[real]
        places = mesh.nodes[facets].astype(float)
        middle = places.mean(axis=1, keepdims=True)
        normals = unit_normals(normals_at_nodes(places, across))
        # Node order says nothing, since a cell may be inside out.
        side = np.sign(dot(normals.sum(axis=1), centres - middle[:, 0]))[:, None, None]
        toward = unit(middle - places).reshape(-1, 3)
        parts.append((facets.ravel(), (side * normals).reshape(-1, 3), toward))
    owners, normals, toward = map(np.concatenate, zip(*parts, strict=True))
    real = normals.any(axis=1)
    nodes, owners = np.unique(owners[real], return_inverse=True)
    normals, toward = normals[real], toward[real]
    inward = np.full((len(nodes), 3, 3), np.nan)
    inward[:, 0] = _mean(normals, owners, len(nodes))
    sharp = np.unique(owners[dot(normals, inward[owners, 0]) < _SMOOTH])
    rows = np.isin(owners, sharp)
    inward[sharp] = _at_edges(normals[rows], toward[rows], np.searchsorted(sharp, owners[rows]))
    return Normals(nodes, inward)


def _facets(mesh: Mesh) -> Iterator[tuple[Integers, Floats]]:
    """The nodes of the sides that only one cell has, and the centres of those cells."""
    dimension = mesh.dimensions.max()
    sides = [
        (side, tuple(node for node in side if node < shape.corners), nodes)
        for shape, _, nodes in mesh.cells_by_shape()
        if shape.dimension == dimension
        for side in sides_of(shape)
    ]
    alone = once(np.concatenate([face_keys(nodes, corners) for _, corners, nodes in sides]))
    ends = np.cumsum([len(nodes) for _, _, nodes in sides])
    for (side, _, nodes), outer in zip(sides, np.split(alone, ends), strict=False):
        yield nodes[outer][:, side], mesh.nodes[nodes[outer]].mean(axis=1, dtype=float)


def sides_of(shape: Shape) -> tuple[Face, ...]:
    if shape.dimension == 3:
        return shape.faces
    count, size = shape.corners, 2 + (shape.nodes > shape.corners)
    return tuple((k, (k + 1) % count, count + k)[:size] for k in range(count))


def normals_at_nodes(places: Floats, across: Floats) -> Floats:
    """Of each facet's own curved shape, (facets, nodes, 3), in either sense."""
    if across.any():
        slopes = [[-1, 1]] * 2 if places.shape[1] == 2 else [[-3, -1, 4], [1, 3, -4], [-1, 1, 0]]
        return np.cross(np.array(slopes) @ (places - places[:, :1]), across)
    functions = shape_functions(SHAPES[_FACETS[places.shape[1]]])
    by_r, by_s, _ = functions.slopes(functions.nodes)
    return np.cross(by_r @ (places - places[:, :1]), by_s @ (places - places[:, :1]))


def unit_normals(normals: Floats) -> Floats:
    """A facet that is collapsed at a node, as at a crack tip, takes its mean normal there."""
    mean = normals.mean(axis=1, keepdims=True)
    return unit(np.where((dot(normals, mean) > 0.01 * dot(mean, mean))[..., None], normals, mean))


def _at_edges(normals: Floats, toward: Floats, owners: Integers) -> Floats:
    """Sort each node's facets into faces. `toward` leads from the node along its facet."""
    count = owners.max(initial=-1) + 1
    faces, along, left = np.zeros((3, count, 3)), np.zeros((3, count, 3)), np.arange(len(owners))
    for face in range(3):
        seed = np.zeros((count, 3))
        seed[owners[left]] = normals[left]
        joins = dot(normals[left], seed[owners[left]]) > _SAME_FACE
        taken, left = left[joins], left[~joins]
        faces[face] = _mean(normals[taken], owners[taken], count)
        along[face] = _mean(toward[taken], owners[taken], count)
    inward = faces.copy()
    pairs = [(one, other) for one in range(3) for other in range(3) if one != other]
    notched = {(i, j): dot(faces[i], along[j]) + dot(faces[j], along[i]) < -1e-6 for i, j in pairs}
    for i, j in pairs:
        inward[i] += notched[i, j][:, None] * faces[j]
        # The flanks of a crack have opposite normals.
        slit = dot(faces[i], faces[j]) < -0.99
        inward[i, slit], notched[i, j] = -(along[i] + along[j])[slit], notched[i, j] | slit
    for i, j in pairs:
        # A face that is about square to this one holds the path, which would else stray from it.
        lean = dot(unit(inward[i]), faces[j]) * ~notched[i, j]
        inward[i] = unit(inward[i]) - (lean * (lean < _SQUARE))[:, None] * faces[j]
    inward = unit(inward)
    for i, j in ((0, 1), (0, 2), (1, 2)):
        inward[j, dot(inward[i], inward[j]) > 1 - 1e-9] = 0
    inward[~inward.any(axis=2)] = np.nan
    return inward.swapaxes(0, 1)


def _mean(vectors: Floats, owners: Integers, count: int) -> Floats:
    return unit(np.stack([np.bincount(owners, axis, count) for axis in vectors.T], axis=1))


def dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...i,...i", first, second)
