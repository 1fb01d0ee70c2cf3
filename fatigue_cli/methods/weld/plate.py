"""The free surface of a plate as triangles, and where the paths from a weld's toe start on it."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from fatigue_cli.methods.plane.vectors import unit
from fatigue_cli.methods.sampling.shape_functions import ShapeFunctions, shape_functions
from fatigue_cli.methods.surface import TRIANGLES_OF_FACE, face_keys, once
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.schema import Mistake

MOST_FACE_NODES = 9
_FACES = {3: "triangle", 4: "quad", 6: "triangle6", 8: "quad8", 9: "quad9"}
_ONE_SIDE = np.cos(np.radians(40))
"""Two pieces of a toe that turn by more than this meet at a corner."""
_FLUSH = np.cos(np.radians(10))


class Face(NamedTuple):
    """`nodes` are its corners in turn, then any others."""

    nodes: Integers
    is_shell: bool

    @property
    def functions(self) -> ShapeFunctions:
        return shape_functions(SHAPES[_FACES[len(self.nodes)]])

    @property
    def corners(self) -> int:
        return 3 if len(self.nodes) in (3, 6) else 4

    def sides(self) -> list[tuple[int, ...]]:
        """The places among its nodes: both ends of each, and then any middle."""
        corners, size = self.corners, 2 + (len(self.nodes) > 4)
        return [(k, (k + 1) % corners, corners + k)[:size] for k in range(corners)]


class Start(NamedTuple):
    """A path leaves the `node` over the `face`, in the direction `away`.

    It keeps to the plane that is square to `sideways`. That is the toe's own direction, unless the
    path runs `on_an_edge` of a 2D mesh, where the toe stands square to the mesh.
    """

    node: int
    face: int
    away: Floats
    sideways: Floats
    on_an_edge: bool = False


@dataclass(frozen=True)
class Plate:
    """`faces` are those of solids that lie free, and shells. `free_sides` border only one shell."""

    places: Floats
    faces: list[Face]
    free_sides: set[frozenset[int]]

    @classmethod
    def of(cls, mesh: Mesh, in_plate: Array, is_near: Array) -> Self:
        """Both are masks of nodes. It searches the cells with a node that `is_near` the toe."""
        near = mesh.part(np.flatnonzero(mesh.cells_at(is_near)))
        groups = [
            (shape, face, nodes[:, face])
            for shape, _, nodes in near.cells_by_shape()
            for face in shape.faces
        ]
        solids = [nodes for shape, _, nodes in groups if shape.dimension == 3]
        keys = [face_keys(n, tuple(range(Face(n[0], False).corners))) for n in solids]
        lone = np.split(once(np.concatenate(keys)), np.cumsum([*map(len, keys)])) if keys else []
        faces = [
            Face(f, False) for n, is_lone in zip(solids, lone, strict=False) for f in n[is_lone]
        ]
        # A shell on the face of a solid is only its skin.
        taken = {frozenset(face.nodes[: face.corners].tolist()) for face in faces}
        shells = [
            Face(f, True) for shape, _, nodes in groups if shape.dimension == 2 for f in nodes
        ]
        shells = [
            one for one in shells if frozenset(one.nodes[: one.corners].tolist()) not in taken
        ]
        uses: dict[frozenset[int], int] = defaultdict(int)
        for face in shells:
            for side in face.sides():
                uses[frozenset(face.nodes[list(side[:2])].tolist())] += 1
        # A face with no node near the toe may only seem free, since its other cell is not here.
        kept = [
            face
            for face in (*faces, *shells)
            if in_plate[face.nodes[: face.corners]].all() and is_near[face.nodes].any()
        ]
        return cls(mesh.nodes.astype(float), kept, {side for side, n in uses.items() if n == 1})

    @cached_property
    def triangles(self) -> tuple[Integers, Integers, Floats]:
        """The nodes of each, its face, and the parametric places of its corners in that face."""
        nodes, owners, parametric = [], [], []
        for number, face in enumerate(self.faces):
            corners = np.array(TRIANGLES_OF_FACE[len(face.nodes)])
            nodes.append(face.nodes[corners])
            owners.append(np.full(len(corners), number))
            parametric.append(face.functions.nodes[corners])
        return np.concatenate(nodes), np.concatenate(owners), np.concatenate(parametric)

    def starts(self, on_toe: Array) -> list[Start]:
        """One for each toe node and side of the toe. `on_toe` is a mask of nodes."""
        touching = [k for k, face in enumerate(self.faces) if on_toe[face.nodes].any()]
        by_node: dict[int, list[Start]] = defaultdict(list)
        for number, side in self._toe_sides(touching, on_toe):
            for place in side:
                if on_toe[node := int(self.faces[number].nodes[place])]:
                    by_node[node].append(self._start(number, side, place))
        starts = [start for own in by_node.values() for start in _joined(own)]
        for number in touching:
            starts += (s for s in self._along_free_sides(number, on_toe) if s.node not in by_node)
        return starts

    def normal(self, number: int, parametric: Floats) -> Floats:
        """Of a face's own curved shape, in either sense."""
        face = self.faces[number]
        by_r, by_s, _ = face.functions.slopes(parametric[None])[:, 0] @ self.places[face.nodes]
        return unit(np.cross(by_r, by_s))

    def _toe_sides(self, touching: list[int], on_toe: Array) -> list[tuple[int, tuple[int, ...]]]:
        """The sides of faces along the toe, each with its face."""
        sides: dict[frozenset[int], list[tuple[int, tuple[int, ...]]]] = defaultdict(list)
        for number in touching:
            nodes = self.faces[number].nodes
            for side in self.faces[number].sides():
                if on_toe[nodes[list(side[:2])]].all():
                    sides[frozenset(nodes[list(side[:2])].tolist())].append((number, side))
        within = {k for k in touching if on_toe[self.faces[k].nodes[: self.faces[k].corners]].all()}
        if any(self.faces[k].corners == 4 for k in within) or 4 * len(within) > len(touching):
            raise Mistake("its nodes cover faces of the plate", "Select the one line of the toe.")
        kept = []
        for sharing in sides.values():
            if len(sharing) > 1 and any(number in within for number, _ in sharing):
                continue  # It cuts a corner of the toe.
            first, *others = (self._start(number, side, side[0]) for number, side in sharing)
            if not self.faces[first.face].is_shell and any(
                first.away @ one.away > -_FLUSH for one in others
            ):
                remedy = "Select the plate alone. The toe does not tell it from the weld."
                raise Mistake("its plate has faces on both sides of the toe", remedy)
            kept += sharing
        return kept

    def _start(self, number: int, side: tuple[int, ...], place: int) -> Start:
        face = self.faces[number]
        places = self.places[face.nodes]
        along = self._tangent(number, side, place)
        away = np.cross(self.normal(number, face.functions.nodes[place]), along)
        inward = places[: face.corners].mean(axis=0) - places[list(side)].mean(axis=0)
        return Start(int(face.nodes[place]), number, away * np.sign(away @ inward), along)

    def _tangent(self, number: int, side: tuple[int, ...], place: int) -> Floats:
        """From the side's first end toward its second."""
        face = self.faces[number]
        parametric = face.functions.nodes
        slopes = face.functions.slopes(parametric[[place]])[:, 0] @ self.places[face.nodes]
        return unit((parametric[side[1]] - parametric[side[0]]) @ slopes)

    def _along_free_sides(self, number: int, on_toe: Array) -> list[Start]:
        """Where the toe is a single node: on the edge of a shell, or in a section."""
        face, starts = self.faces[number], []
        for side in face.sides() if face.is_shell else ():
            if frozenset(face.nodes[list(side[:2])].tolist()) in self.free_sides:
                for place, sense in zip(side[:2], (1, -1), strict=True):
                    if on_toe[node := int(face.nodes[place])]:
                        away = sense * self._tangent(number, side, place)
                        normal = self.normal(number, face.functions.nodes[place])
                        starts.append(Start(node, number, away, np.cross(normal, away), True))
        return starts


def _joined(starts: list[Start]) -> list[Start]:
    """Of one node. Those that lead nearly the same way become one, along their mean."""
    groups: list[list[Start]] = []
    for start in starts:
        group = next((one for one in groups if one[0].away @ start.away > _ONE_SIDE), None)
        if group is None:
            groups.append([start])
        else:
            group.append(start)
    joined = []
    for first, *others in groups:
        away = unit(sum((one.away for one in others), first.away))
        senses = (one.sideways * np.sign(one.sideways @ first.sideways) for one in others)
        along = sum(senses, first.sideways)
        joined.append(first._replace(away=away, sideways=unit(along - (along @ away) * away)))
    return joined
