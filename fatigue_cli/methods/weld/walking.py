"""Walk from a weld's toe over the plate's surface, and read the stress at stated distances.

A straight line would leave a tube. So each short step is brought back onto the nearest triangle
around, and the distance is the sum of the steps.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.plane.vectors import unit
from fatigue_cli.methods.sampling.normals import dot
from fatigue_cli.methods.weld.plate import MOST_FACE_NODES, Plate, Start
from fatigue_cli.model.arrays import Array, Floats, Integers

_ONE_FACE = np.cos(np.radians(40))
"""Beyond this angle between two triangles, the surface has an edge."""
_MOST_DRIFT = 0.15
"""Of the distance: how far the rim of the plate may push a path aside."""
_ARRIVED, _MOST_STEPS = 1e-6, 2000


class Readings(NamedTuple):
    """Each is (paths, distances, ...). The stress is the sum of `weights` times that of `nodes`.

    `axes` (3, 3) are the directions across the toe, along it, and square to both. `lengths` are
    those of the elements along the path. Nothing holds where a path has not `arrived`.
    """

    nodes: Integers
    weights: Floats
    axes: Floats
    lengths: Floats
    arrived: Array


def walk(plate: Plate, starts: Sequence[Start], distances: Sequence[float]) -> Readings:
    """`distances` rise."""
    walkers, shape = _Walkers(plate, starts), (len(starts), len(distances))
    readings = Readings(
        np.zeros((*shape, MOST_FACE_NODES), np.int64),
        np.zeros((*shape, MOST_FACE_NODES)),
        np.zeros((*shape, 3, 3)),
        np.zeros(shape),
        np.zeros(shape, bool),
    )
    for k, distance in enumerate(distances):
        walkers.go_to(distance)
        for path in np.flatnonzero(walkers.on_plate).tolist():
            nodes, weights, axes, length = walkers.reading(path)
            readings.nodes[path, k] = np.resize(nodes, MOST_FACE_NODES)
            readings.weights[path, k, : len(nodes)] = weights
            readings.axes[path, k], readings.lengths[path, k] = axes, length
        readings.arrived[:, k] = walkers.on_plate
    return readings


class _Walkers:
    def __init__(self, plate: Plate, starts: Sequence[Start]) -> None:
        self._plate, self._starts = plate, starts
        nodes, self._faces, self._parametric = plate.triangles
        self._corners = plate.places[nodes]
        sides = self._corners - np.roll(self._corners, 1, axis=1)
        twice_area = np.cross(sides[:, 1], sides[:, 2])
        self._normals, longest = unit(twice_area), np.linalg.norm(sides, axis=2).max(axis=1)
        self._heights = np.linalg.norm(twice_area, axis=1) / np.maximum(longest, 1e-300)
        self._around = _triangles_around(nodes)
        self._origins = plate.places[[start.node for start in starts]]
        self._sideways = np.array([start.sideways for start in starts])
        self._places, self._headings = self._origins.copy(), np.array([s.away for s in starts])
        first_of_face = np.searchsorted(self._faces, [start.face for start in starts])
        self._triangles = np.array(
            [
                first + int((nodes[first : first + 8] == start.node).any(axis=1).argmax())
                for first, start in zip(first_of_face, starts, strict=True)
            ]
        )
        self._walked, self.on_plate = np.zeros(len(starts)), np.ones(len(starts), bool)

    def go_to(self, distance: float) -> None:
        for _ in range(_MOST_STEPS):
            moving = np.flatnonzero(self.on_plate & (self._walked < distance * (1 - _ARRIVED)))
            if not len(moving):
                break
            self._step(moving, distance - self._walked[moving])
        drift = abs(dot(self._places - self._origins, self._sideways))
        self.on_plate &= (self._walked >= distance * (1 - _ARRIVED)) & (
            drift <= _MOST_DRIFT * distance
        )

    def reading(self, path: int) -> tuple[Integers, Floats, Floats, float]:
        """The nodes and weights by the face's own shape functions, the axes, and its length."""
        triangle, start = self._triangles[path], self._starts[path]
        face = self._plate.faces[number := self._faces[triangle]]
        places, target = self._plate.places[face.nodes], self._places[path]
        shares = _nearest(target[None], self._corners[triangle][None])[0]
        parametric = (shares @ self._parametric[triangle])[None]
        for _ in range(3):  # The face need not be flat, nor a parallelogram.
            slopes = (face.functions.slopes(parametric)[:2, 0] @ places).T
            miss = target - face.functions.at(parametric)[0] @ places
            parametric[0, :2] += np.linalg.lstsq(slopes, miss, rcond=1e-6)[0]
        normal = self._plate.normal(number, parametric[0])
        across = unit(np.cross(normal, start.sideways))
        across *= np.sign(across @ self._headings[path])
        along = normal if start.on_an_edge else np.cross(normal, across)
        axes = np.array([across, along, np.cross(across, along)])
        length = float(np.ptp(places[: face.corners] @ across))
        return face.nodes, face.functions.at(parametric)[0], axes, length

    def _step(self, paths: Integers, left: Floats) -> None:
        here, sideways = self._triangles[paths], self._sideways[paths]
        heading = unit(np.cross(self._normals[here], sideways))
        heading *= np.where(dot(heading, self._headings[paths]) < 0, -1, 1)[:, None]
        step = np.minimum(left, self._heights[here] / 2)
        aim = self._places[paths] + step[:, None] * heading
        # Back toward its plane, but never so far as to leave the triangles around.
        aside = dot(aim - self._origins[paths], sideways)
        aim -= np.clip(aside, -step / 4, step / 4)[:, None] * sideways
        around = self._around[here]
        shares = _nearest(aim[:, None], self._corners[around])
        reached = np.einsum("pak,pakc->pac", shares, self._corners[around])
        misses = np.linalg.norm(reached - aim[:, None], axis=2)
        misses[abs(dot(self._normals[around], self._normals[here, None])) < _ONE_FACE] = np.inf
        best = np.arange(len(paths)), misses.argmin(axis=1)
        moved = reached[best] - self._places[paths]
        progress = np.linalg.norm(moved - dot(moved, sideways)[:, None] * sideways, axis=1)
        self.on_plate[paths] = progress > _ARRIVED * step
        self._places[paths], self._triangles[paths] = reached[best], around[best]
        self._headings[paths] = heading
        self._walked[paths] += progress


def _triangles_around(nodes: Integers) -> Integers:
    """For each triangle, those that share a node with it. Short lists repeat themselves."""
    at_node = defaultdict(set)
    for triangle, corners in enumerate(nodes.tolist()):
        for node in corners:
            at_node[node].add(triangle)
    around = [sorted(at_node[a] | at_node[b] | at_node[c]) for a, b, c in nodes.tolist()]
    most = max(map(len, around))
    return np.array([(own * most)[:most] for own in around])


def _nearest(places: Floats, corners: Floats) -> Floats:
    """The shares (..., 3) of the corners (..., 3, 3) in the nearest point of each triangle."""
    offsets = places[..., None, :] - corners
    sides = np.roll(corners, -1, axis=-2) - corners
    normal = np.cross(sides[..., 0, :], sides[..., 1, :])[..., None, :]
    areas = np.roll(dot(np.cross(sides, offsets), normal), -1, axis=-1)
    within = areas / np.maximum(dot(normal, normal), 1e-300)
    along = np.clip(dot(offsets, sides) / np.maximum(dot(sides, sides), 1e-300), 0, 1)
    side = np.linalg.norm(offsets - along[..., None] * sides, axis=-1).argmin(axis=-1)
    share = np.take_along_axis(along, side[..., None], axis=-1)
    on_a_side = (1 - share) * np.eye(3)[side] + share * np.eye(3)[(side + 1) % 3]
    is_inside = (within >= 0).all(axis=-1) & (within.sum(axis=-1) > 0.5)
    return np.where(is_inside[..., None], within, on_a_side)
