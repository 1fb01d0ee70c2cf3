"""Where two facets of a surface meet in a hollow, and which of those are sharp corners."""

from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.mesh.facets import Facets
from fatigue_cli.methods.plane.vectors import unit
from fatigue_cli.methods.sampling.normals import dot
from fatigue_cli.model.arrays import Array, Floats, Integers

SHARP_IF_ALONE, ALWAYS_SHARP = 22.0, 60.0
"""In degrees. Flat facets along a radius also meet at an angle, but then several do in a row."""
_SHARE_OF_A_NEIGHBOUR = 0.25
_SLIT = 150.0


class Creases(NamedTuple):
    """`nodes` (creases, 2) are the two ends, which are one node between the edges of shells.

    `angles` say how far the surface turns, in degrees: 90 in a square corner. `axes` run along
    each crease, and `facets` (creases, 2) are those that meet there.
    """

    nodes: Integers
    angles: Floats
    axes: Floats
    facets: Integers

    def only(self, chosen: Array | np.bool_) -> "Creases":
        nodes, angles, axes, facets = self
        return Creases(nodes[chosen], angles[chosen], axes[chosen], facets[chosen])


def hollow_creases(facets: Facets, places: Floats, dimension: int) -> Creases:
    """Those where the material takes more than half a turn. `places` are those of all nodes."""
    starts = np.arange(4 if dimension == 3 else 2)
    ends = (starts + 1) % 4 if dimension == 3 else starts
    hinges = np.sort(np.stack([facets.corners[:, starts], facets.corners[:, ends]], -1), axis=-1)
    normals = unit(facets.normals[:, starts] + facets.normals[:, ends]).reshape(-1, 3)
    hinges, owners = hinges.reshape(-1, 2), np.repeat(np.arange(len(facets)), len(starts))
    real = np.flatnonzero((hinges[:, 0] != hinges[:, 1]) | (dimension == 2))
    order = real[np.lexsort(hinges[real].T)]
    meets = np.flatnonzero((hinges[order[1:]] == hinges[order[:-1]]).all(axis=1))
    first, second = order[meets], order[meets + 1]
    angles = np.degrees(np.arccos(np.clip(dot(normals[first], normals[second]), -1, 1)))
    middles = places[facets.corners].mean(axis=1, dtype=float)
    # The flanks of a slit lie upon each other, so there the cells show where the material is.
    apart = np.where(
        (angles > _SLIT)[:, None],
        facets.centres[owners[second]] - facets.centres[owners[first]],
        middles[owners[second]] - middles[owners[first]],
    )
    is_hollow = dot(apart, normals[first] - normals[second]) > 0
    axes = np.diff(places[hinges[first]].astype(float), axis=1)[:, 0]
    if dimension == 2:
        axes = np.cross(middles[owners[first]] - places[hinges[first, 0]], normals[first])
    pairs = np.stack([owners[first], owners[second]], axis=1)
    return Creases(hinges[first], angles, unit(axes), pairs).only(is_hollow)


def sharp_corners(creases: Creases, facets: Facets) -> Creases:
    """Those that stand for no radius. The creases one facet away from each must be among them."""
    nodes, places = np.unique(facets.corners, return_inverse=True)
    at_nodes = np.zeros(len(nodes))
    np.maximum.at(at_nodes, np.searchsorted(nodes, creases.nodes), creases.angles[:, None])
    around = places.reshape(-1, 4)[creases.facets].reshape(-1, 8)
    is_its_own = (nodes[around][:, :, None] == creases.nodes[:, None]).any(axis=2)
    beside = np.where(is_its_own, 0, at_nodes[around]).max(axis=1, initial=0)
    is_alone = beside < _SHARE_OF_A_NEIGHBOUR * creases.angles
    return creases.only(creases.angles > np.where(is_alone, SHARP_IF_ALONE, ALWAYS_SHARP))


def share_across(matrices: Floats, axes: Floats) -> Floats:
    """Of each stress (creases, 3, 3). The part that runs along a crease is not raised by it."""
    along = np.einsum("ci,cij,cj->c", axes, matrices, axes)
    squares = (matrices**2).sum(axis=(1, 2))
    return np.sqrt(np.maximum(squares - along**2, 0) / np.where(squares > 0, squares, 1))
