"""A tree of boxes around cells. Unlike a grid, it does not mind a strongly graded mesh."""

from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.sampling.shape_functions import shape_functions
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.cells import SHAPE_OF_VTK_TYPE
from fatigue_cli.model.mesh import Mesh

SLACK = 0.01
"""A place so far outside a cell, as a share of the cell, is on it: files round coordinates."""
BRANCHES = 4
_CELLS_AT_ONCE = 2**12


class BoxTree(NamedTuple):
    """Box i holds boxes 4i + 1 to 4i + 4. The last boxes are those of `cells`, in that order.

    A box is its lowest x, y and z, then its highest.
    """

    boxes: Floats
    cells: Integers


def box_tree(mesh: Mesh, cells: Integers) -> BoxTree:
    boxes = _boxes(mesh, cells)
    order = np.argsort(_z_order(boxes[:, :3] + boxes[:, 3:]))
    levels, empty = [boxes[order]], np.repeat([np.inf, -np.inf], 3)
    while len(levels[-1]) > 1:
        filling = np.tile(empty, (-len(levels[-1]) % BRANCHES, 1))
        children = np.concatenate([levels[-1], filling]).reshape(-1, BRANCHES, 6)
        levels.append(np.hstack([children[..., :3].min(axis=1), children[..., 3:].max(axis=1)]))
    starts = [(BRANCHES**depth - 1) // (BRANCHES - 1) for depth in range(len(levels))]
    tree = np.tile(empty, (starts[-1] + len(cells), 1))
    for start, level in zip(starts, reversed(levels), strict=True):
        tree[start : start + len(level)] = level
    return BoxTree(tree, cells[order])


def _boxes(mesh: Mesh, cells: Integers) -> Floats:
    """A curved cell bulges by three times the offset of its furthest midside node at most."""
    boxes, types = np.empty((len(cells), 6)), mesh.types[cells]
    for vtk_type in np.unique(types):
        shape, alike = SHAPE_OF_VTK_TYPE[int(vtk_type)], np.flatnonzero(types == vtk_type)
        straight = shape_functions(shape.linear).at(shape_functions(shape).nodes[shape.corners :])
        for rows in np.split(alike, range(_CELLS_AT_ONCE, len(alike), _CELLS_AT_ONCE)):
            entries = mesh.offsets[cells[rows]] + np.arange(shape.nodes)[:, None]
            corners, others = np.split(mesh.nodes[mesh.connectivity[entries]], [shape.corners])
            low, high = corners.min(axis=0), corners.max(axis=0)
            bulge = np.abs(others - np.tensordot(straight, corners, 1)).max(axis=0, initial=0)
            margin = 3 * bulge + SLACK * (high - low).max(axis=1, keepdims=True)
            boxes[rows] = np.hstack([low - margin, high + margin])
    return boxes


def _z_order(places: Floats) -> Array:
    """The bits of x, y and z in turn: places that are close in this order are close in space."""
    places = places - places.min(axis=0)
    bits = (places * ((2**21 - 1) / (places.max() or 1))).astype(np.int64)
    for shift, mask in (
        (32, 0x1F00000000FFFF),
        (16, 0x1F0000FF0000FF),
        (8, 0x100F00F00F00F00F),
        (4, 0x10C30C30C30C30C3),
        (2, 0x1249249249249249),
    ):
        bits = (bits | bits << shift) & mask
    return bits[:, 0] | bits[:, 1] << 1 | bits[:, 2] << 2
