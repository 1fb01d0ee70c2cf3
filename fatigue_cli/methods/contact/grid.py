"""The mesh on which the field of a contact is written."""

from collections.abc import Sequence
from math import prod

import numpy as np

from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.mesh import Mesh

_LEAST_ACROSS, _MOST_NODES = 9, 20_000_000
_SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
_CORNERS: dict[int, tuple[str, Sequence[tuple[int, ...]]]] = {
    2: ("quad", _SQUARE),
    3: ("hexahedron", [(*corner, layer) for layer in (0, 1) for corner in _SQUARE]),
}


def grid_of(counts: tuple[int, ...], half_width: float, reach: float) -> Mesh:
    """The section y = 0, or a block, out to `reach` from the contact.

    The nodes crowd at the surface and at the edges of the contact, and some lie on them.
    """
    if min(counts[:-1]) < _LEAST_ACROSS or counts[-1] < 2 or prod(counts) > _MOST_NODES:
        remedy = f"Give at least {_LEAST_ACROSS} across and 2 in depth, and {_MOST_NODES} at most."
        raise InputError("--grid", "that many nodes make no grid", remedy)
    axes = [_across(count, half_width, reach) for count in counts[:-1]]
    axes += [np.zeros(1)] * (len(counts) == 2) + [reach * np.linspace(0, 1, counts[-1]) ** 2]
    nodes = np.stack([axis.ravel("F") for axis in np.meshgrid(*axes, indexing="ij")], axis=1)
    rows = np.arange(len(nodes)).reshape(counts, order="F")
    name, corners = _CORNERS[len(counts)]
    firsts = rows[(slice(-1),) * len(counts)].ravel("F")
    cells = firsts[:, None] + [rows[corner] for corner in corners]
    types = np.full(len(cells), SHAPES[name].vtk_type, np.uint8)
    return Mesh(nodes, cells.ravel(), len(corners) * np.arange(len(cells) + 1), types)


def _across(count: int, half_width: float, reach: float) -> Floats:
    beside = count // 4
    outer = half_width + reach * np.linspace(0, 1, beside + 1)[1:] ** 2
    inner = half_width * np.sin(np.pi / 2 * np.linspace(-1, 1, count - 2 * beside)).round(15)
    return np.concatenate([-outer[::-1], inner, outer])
