"""The faces of the surface that meet at one node, and how finely the mesh follows each."""

from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.mesh.facets import Facets
from fatigue_cli.methods.plane.vectors import unit
from fatigue_cli.methods.sampling.normals import dot
from fatigue_cli.model.arrays import Array, Floats, Integers

_WIDEST_IN_A_HOLLOW, _WIDEST_ELSEWHERE = np.radians([60, 25])
"""Between the normals of two facets of one face. Beyond that lies a corner, or a chamfer."""
_FLAT = np.radians(0.5)
_OPPOSITE = -0.7


class Face(NamedTuple):
    """`nodes` are the corners of its facets at the node, which comes first. Angles are in radians.

    `turn` is how far the normal turns over one element, where the face is hollow, and `bulge` where
    it is not. `depth` is that of the elements, over the radius. `kink` is the angle that
    neighbouring facets have between them. A `thin` part has one element across.
    """

    nodes: Integers
    normals: Floats
    turn: float
    bulge: float
    depth: float
    kink: float
    thin: bool

    @property
    def is_hollow(self) -> bool:
        return self.turn > _FLAT

    @property
    def curving(self) -> float:
        """In either sense. It is exactly 0 for a flat face."""
        angle = max(self.turn, self.bulge)
        return angle if angle > _FLAT else 0.0


def faces_at(node: int, ring: Integers, facets: Facets, places: Floats) -> list[Face]:
    """`ring` are the corners of the cells at the node, and `facets` all that touch those."""
    fan = _Fan.at(node, facets, places)
    faces, left = [], np.ones(len(fan.rows), bool)
    while left.any():
        joined = left & fan.are_one_face[left.argmax()]
        faces.append(_face(node, fan.rows[joined], ring, facets, places))
        left &= ~joined
    return faces


class _Fan(NamedTuple):
    """The `rows` of the facets at one node, and their normals there. The others are of each two."""

    rows: Integers
    normals: Floats
    are_one_face: Array
    hollow_angles: Floats

    @classmethod
    def at(cls, node: int, facets: Facets, places: Floats) -> "_Fan":
        rows = np.flatnonzero((facets.corners == node).any(axis=1))
        normals = facets.normals[rows, (facets.corners[rows] == node).argmax(axis=1)]
        middles = places[facets.corners[rows]].mean(axis=1, dtype=float)
        is_hollow = dot(middles - middles[:, None], normals[:, None] - normals) > 0
        angles = _angles(normals @ normals.T) * (1 - np.eye(len(rows)))
        widest = np.where(is_hollow, _WIDEST_IN_A_HOLLOW, _WIDEST_ELSEWHERE)
        return cls(rows, normals, angles < widest, angles * is_hollow)


def _face(node: int, rows: Integers, ring: Integers, facets: Facets, places: Floats) -> Face:
    """`rows` are its facets at the node."""
    nodes = np.append(node, np.setdiff1d(facets.corners[rows], node))
    normals, kink = np.empty((len(nodes), 3)), 0.0
    for number, corner in enumerate(nodes):
        fan = _Fan.at(corner, facets, places)
        joined = fan.are_one_face[np.isin(fan.rows, rows)].any(axis=0)
        normals[number] = unit(fan.normals[joined].sum(axis=0))
        kink = max(kink, fan.hollow_angles[joined][:, joined].max())
    away = places[nodes[1:]].astype(float) - places[node]
    # In a hollow, the normals lean toward each other.
    turns = _angles(normals[1:] @ normals[0]) * -np.sign(dot(normals[1:] - normals[0], away))
    curvature = (turns / np.maximum(np.linalg.norm(away, axis=1), 1e-30)).max(initial=0)
    below = np.setdiff1d(ring, nodes)
    middles = places[facets.corners[rows]].mean(axis=1, dtype=float)
    depth = 2 * dot(middles - facets.centres[rows], facets.mean_normals[rows]).max()
    far_side = facets.corners[facets.mean_normals @ normals[0] < _OPPOSITE]
    return Face(
        nodes,
        normals,
        turn=turns.max(initial=0),
        bulge=-turns.min(initial=0),
        depth=curvature * depth,
        kink=kink,
        thin=bool(np.isin(below, far_side).all()),
    )


def _angles(cosines: Floats) -> Floats:
    return np.arccos(np.clip(cosines, -1, 1))
