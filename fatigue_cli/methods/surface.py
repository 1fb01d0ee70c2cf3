"""The outer surface of a mesh, as triangles through all of its nodes."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.mesh import Mesh

TRIANGLES_OF_FACE = {
    3: [(0, 1, 2)],
    4: [(0, 1, 2), (0, 2, 3)],
    6: [(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)],
    8: [(0, 4, 7), (4, 1, 5), (5, 2, 6), (6, 3, 7), (4, 5, 6), (4, 6, 7)],
    9: [(0, 4, 7), (4, 1, 5), (5, 2, 6), (6, 3, 7), (4, 5, 8), (5, 6, 8), (6, 7, 8), (7, 4, 8)],
}


class Surface(NamedTuple):
    """The nodes of each triangle, (triangles, 3), and the row of the cell that it lies on."""

    triangles: Integers
    cells: Integers


def outer_surface(mesh: Mesh) -> Surface:
    """The faces that only one solid has, and every shell."""
    triangles, owners = [np.empty((0, 3), np.int64)], [np.empty(0, np.int64)]
    groups = list(mesh.cells_by_shape())
    solid_faces = defaultdict(list)
    shown = []
    for shape, rows, nodes in groups:
        for face in shape.faces:
            if shape.dimension == 3:
                solid_faces[3 if len(face) in (3, 6) else 4].append((face, rows, nodes))
            else:
                shown.append((face, rows, nodes))
    for corners, faces in solid_faces.items():
        keys = np.concatenate([face_keys(nodes, face[:corners]) for face, _, nodes in faces])
        ends = np.cumsum([len(rows) for _, rows, _ in faces])
        for (face, rows, nodes), outer in zip(faces, np.split(once(keys), ends), strict=False):
            shown.append((face, rows[outer], nodes[outer]))
    for face, rows, nodes in shown:
        for triangle in TRIANGLES_OF_FACE[len(face)]:
            triangles.append(nodes[:, [face[corner] for corner in triangle]])
            owners.append(rows)
    return Surface(np.concatenate(triangles), np.concatenate(owners))


def face_keys(nodes: Integers, corners: tuple[int, ...]) -> Array:
    """A 64-bit hash of each face that does not depend on the order of its corners.

    Among ten million faces, the odds that two differing ones collide are 3 in a million, and
    the cost would be two triangles missing from a picture.
    """
    total = np.zeros(len(nodes), np.uint64)
    for corner in corners:
        mixed = (nodes[:, corner] + 1).view(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
            mixed = (mixed ^ mixed >> np.uint64(shift)) * np.uint64(factor)
        total += mixed ^ mixed >> np.uint64(31)
    return total


def once(keys: Array) -> Array:
    order = np.argsort(keys)
    ordered = keys[order]
    differs = np.concatenate([[True], ordered[1:] != ordered[:-1], [True]])
    lone = np.empty(len(keys), bool)
    lone[order] = differs[:-1] & differs[1:]
    return lone
