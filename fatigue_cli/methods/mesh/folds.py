"""A quick look over a large mesh for the few nodes where its surface may have a corner."""

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.mesh.creases import SHARP_IF_ALONE
from fatigue_cli.methods.sampling.normals import sides_of
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.mesh import Mesh

_NOT_WORTH_A_LOOK = 30_000
"""Up to so many cells, to search them all is quicker than to compile this."""
_FLAT = float(np.cos(np.radians(SHARP_IF_ALONE / 2)))


def folded_nodes(mesh: Mesh, dimension: int) -> Integers:
    """Among them is every node of a sharp corner. For shells, they are all nodes of free edges."""
    if len(mesh.types) <= _NOT_WORTH_A_LOOK:
        return np.arange(len(mesh.nodes))
    # For each type of cell and each of its sides, four corners. One with fewer repeats its last.
    sides, counts = np.zeros((256, 6, 4), np.uint8), np.zeros(256, np.uint8)
    for shape in (shape for shape in SHAPES.values() if shape.dimension == dimension):
        for number, side in enumerate(sides_of(shape)):
            corners = [node for node in side if node < shape.corners]
            sides[shape.vtk_type, number] = (corners + 2 * corners[-1:])[:4]
        counts[shape.vtk_type] = len(sides_of(shape))
    heads, links = np.zeros(len(mesh.nodes), np.int64), np.empty((6 * len(mesh.types) + 1, 3), int)
    _list_lone_sides(mesh.connectivity, mesh.offsets, mesh.types, sides, counts, heads, links)
    normals, folded = np.zeros((len(mesh.nodes), 3), np.float32), np.zeros(len(mesh.nodes), bool)
    cells = mesh.connectivity, mesh.offsets, mesh.types
    _mark_folds(*cells, sides, heads, links, mesh.nodes, normals, folded)
    return np.flatnonzero(folded)


@inlined
def _corners(connectivity: Integers, first: int, side: Array) -> tuple[int, int, int, int]:
    a, b = connectivity[first + side[0]], connectivity[first + side[1]]
    return a, b, connectivity[first + side[2]], connectivity[first + side[3]]


@kernel
def _list_lone_sides(
    connectivity: Integers,
    offsets: Integers,
    types: Array,
    sides: Array,
    counts: Array,
    heads: Integers,
    links: Integers,
) -> None:
    """Each node heads a chain of the sides whose lowest node it is. A second owner removes one.

    A link has the next link, or 0; a key for the other nodes; and 8 times the cell plus the side.
    """
    used, free = 0, 0
    for cell in range(len(types)):
        for number in range(counts[types[cell]]):
            a, b, c, d = _corners(connectivity, offsets[cell], sides[types[cell], number])
            lowest, highest = min(min(a, b), min(c, d)), max(max(a, b), max(c, d))
            key = (highest << 32) + a + b + (c if c != b else 0) + (d if d != c else 0)
            before, link = 0, heads[lowest]
            while link and links[link, 1] != key:
                before, link = link, links[link, 0]
            if link:
                if before:
                    links[before, 0] = links[link, 0]
                else:
                    heads[lowest] = links[link, 0]
                links[link, 0], free = free, link
                continue
            if free:
                link, free = free, links[free, 0]
            else:
                link = used = used + 1
            links[link, 0], links[link, 1], links[link, 2] = heads[lowest], key, 8 * cell + number
            heads[lowest] = link


@kernel
def _mark_folds(
    connectivity: Integers,
    offsets: Integers,
    types: Array,
    sides: Array,
    heads: Integers,
    links: Integers,
    places: Floats,
    normals: Array,
    folded: Array,
) -> None:
    """Each node keeps the normal of its first facet, and is folded if another one differs."""
    for link in heads:
        while link:
            cell, number, link = links[link, 2] >> 3, links[link, 2] & 7, links[link, 0]
            a, b, c, d = _corners(connectivity, offsets[cell], sides[types[cell], number])
            ux, uy, uz = _between(places, a, c)
            vx, vy, vz = _between(places, b, d)
            x, y, z = uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx
            size = np.sqrt(x * x + y * y + z * z)
            for node in (a, b, c, d):
                if not (normals[node, 0] or normals[node, 1] or normals[node, 2]):
                    normals[node, 0], normals[node, 1] = x / size, y / size
                    normals[node, 2] = z / size
                along = normals[node, 0] * x + normals[node, 1] * y + normals[node, 2] * z
                folded[node] |= not along > _FLAT * size  # An edge has a size of 0.


@inlined
def _between(places: Floats, start: int, end: int) -> tuple[float, float, float]:
    x, y = places[end, 0] - places[start, 0], places[end, 1] - places[start, 1]
    return x, y, places[end, 2] - places[start, 2]
