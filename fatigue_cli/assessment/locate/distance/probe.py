"""The tensors of the bound steps anywhere in a body, and in its mirror images."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from fatigue_cli.assessment.bind.load_cases import LoadCases
from fatigue_cli.methods.plane.vectors import unit
from fatigue_cli.methods.sampling.body import Body
from fatigue_cli.methods.sampling.normals import Normals, inward_normals
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import EVERY_POINT, require_finite
from fatigue_cli.model.mesh import Mesh

_PLANE = re.compile(r"\s*([xyz])\s*=\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*", re.IGNORECASE)
_MIRRORED = np.array([[1, 1, 1, -1, 1, -1], [1, 1, 1, -1, -1, 1], [1, 1, 1, 1, -1, -1]])
_ON_THE_PLANE = 1e-5
"""Of the model's largest coordinate, which a file may give to six digits."""


class Mirror(NamedTuple):
    """A plane of symmetry. The model lies on its `side`, 1 or -1, and `nodes` marks its own."""

    axis: int
    place: float
    side: float
    nodes: Array


def mirror(typed: str, mesh: Mesh) -> Mirror:
    where = f"--symmetry {typed}"
    if not (parsed := _PLANE.fullmatch(typed)):
        raise InputError(where, "it is no plane", "Write it as x=0 or z=12.5, in mm.")
    axis, place = "xyz".index(parsed[1].lower()), float(parsed[2])
    used = mesh.nodes_of(mesh.dimensions == mesh.dimensions.max())
    low, high = (float(end(mesh.nodes[used, axis])) for end in (np.min, np.max))
    slack = _ON_THE_PLANE * abs(mesh.nodes[used]).max()
    at_low, at_high = abs(low - place) <= slack, abs(high - place) <= slack
    if at_low == at_high:
        cause = f"the model reaches from {low:.6g} to {high:.6g} mm, so that is no cut through it"
        raise InputError(where, cause, "Give a plane at which the model ends.")
    return Mirror(axis, place, 1 if at_low else -1, abs(mesh.nodes[:, axis] - place) <= slack)


@dataclass(frozen=True)
class Probe:
    """`cases` are those of the body's field. Any thread may sample."""

    body: Body
    cases: LoadCases
    mirrors: Sequence[Mirror] = ()

    @cached_property
    def normals(self) -> Normals:
        if not self.mirrors:
            return self.body.normals
        cuts = np.array([cut.nodes for cut in self.mirrors])
        nodes, inward = inward_normals(self.body.mesh, self.body.locator.across, cuts)
        for cut in self.mirrors:
            inward[cut.nodes[nodes], :, cut.axis] *= 0
        return Normals(nodes, unit(inward))

    def at_rows(self, rows: Integers) -> Floats:
        """(rows, steps, 6) as stored, at rising rows of the field."""
        tensors, ids = np.empty((len(rows), len(self.cases.steps), 6)), self.body.field.points.ids
        for column, step in enumerate(self.cases.steps):
            tensors[:, column] = step.at(rows).read(EVERY_POINT)
            require_finite(tensors[:, column], ids[rows], step, self.cases.numbers[column])
        return tensors

    def sample(self, places: Floats, nodes: Integers) -> tuple[Floats, Array]:
        """Tensors (nodes, samples, steps, 6) at places (nodes, samples, 3), and which are inside.

        Outside they are zero.
        """
        places, beyond = self._mirrored(places)
        located = self.body.locate(places, nodes[:, None])
        used = np.zeros(len(self.body.field.points), bool)
        used[located.nodes[located.inside]] = True
        rows, column = np.flatnonzero(used), np.zeros(len(used), np.int64)
        column[rows] = np.arange(len(rows))
        shape = (*located.cells.shape, len(self.cases.steps), 6)
        if not len(rows):
            return np.zeros(shape), located.inside
        starts = located.nodes.shape[-1] * np.arange(located.cells.size + 1)
        weights = csr_array((located.weights.ravel(), column[located.nodes].ravel(), starts))
        tensors = (weights @ self.at_rows(rows).reshape(len(rows), -1)).reshape(shape)
        for cut, flipped in zip(self.mirrors, beyond, strict=True):
            tensors[flipped] *= _MIRRORED[cut.axis]
        return tensors, located.inside

    def inside(self, places: Floats, nodes: Integers) -> Array:
        """Which of the places (nodes, samples, 3) lie in the part."""
        return self.body.locate(self._mirrored(places)[0], nodes[:, None]).inside

    def _mirrored(self, places: Floats) -> tuple[Floats, list[Array]]:
        """The places within the model, and for each mirror those that lay beyond it."""
        places, beyond = places.copy(), []
        for axis, place, side, _ in self.mirrors:
            beyond.append(side * (places[..., axis] - place) < 0)
            places[..., axis] = place + side * abs(places[..., axis] - place)
        return places, beyond
