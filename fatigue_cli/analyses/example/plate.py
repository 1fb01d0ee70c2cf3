"""Kirsch's stresses around a hole in a wide plate, as a solver would export them."""

import numpy as np

from fatigue_cli.formats.meshes import Cells, mesh_of
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.points import Points
from fatigue_cli.model.result import Frame, Result
from fatigue_cli.model.summaries.base import Summary

RADIUS, HALF_WIDTH, NOMINAL = 5.0, 25.0, 100.0
"""In mm and MPa."""
_RINGS, _RAYS = 17, 96
_NODES_OF_A_CELL = ((0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1), (1, 1))
"""How many rings and rays each lies from the first."""


def plate() -> dict[str, Result]:
    """Under a pull along x, and under shear."""
    ring, ray = np.divmod(np.arange(_RINGS * _RAYS), _RAYS)
    angle = 2 * np.pi * ray / _RAYS
    to_edge = HALF_WIDTH / np.maximum(np.abs(np.cos(angle)), np.abs(np.sin(angle)))
    distance = RADIUS * (to_edge / RADIUS) ** (ring / (_RINGS - 1))
    first = (ring % 2 == 0) & (ray % 2 == 0) & (ring < _RINGS - 1)
    nodes = [(ring + out) * _RAYS + (ray + along) % _RAYS for out, along in _NODES_OF_A_CELL]
    cells = Cells(SHAPES["quad9"], np.column_stack(nodes)[first])
    mesh = mesh_of(
        "plate", np.column_stack([distance * np.cos(angle), distance * np.sin(angle)]), [cells]
    )
    points = Points("node", np.arange(len(ring)), mesh=mesh)
    shear = _pulled(distance, angle, np.pi / 4) - _pulled(distance, angle, -np.pi / 4)
    return {
        name: Result(
            "stress",
            points,
            (Frame({"stress": tensors, "mises": _mises(tensors)}.copy),),
            Summary(),
            {},
        )
        for name, tensors in (("pull", _pulled(distance, angle, 0.0)), ("shear", shear))
    }


def _pulled(distance: Floats, angle: Floats, direction: float) -> Floats:
    """By the nominal stress, along `direction`."""
    q = (RADIUS / distance) ** 2
    cos = np.cos(2 * (angle - direction))
    sin = np.sin(2 * (angle - direction))
    radial = (1 - q + (1 - 4 * q + 3 * q**2) * cos) / 2
    hoop = (1 + q - (1 + 3 * q**2) * cos) / 2
    shear = -(1 + 2 * q - 3 * q**2) * sin / 2
    deviator = ((radial - hoop) / 2 + 1j * shear) * np.exp(2j * angle)
    mean, none = (radial + hoop) / 2, np.zeros(len(angle))
    return NOMINAL * np.column_stack(
        [mean + deviator.real, mean - deviator.real, none, deviator.imag, none, none]
    )


def _mises(tensors: Floats) -> Floats:
    xx, yy, _, xy, _, _ = tensors.T
    return np.sqrt(xx**2 - xx * yy + yy**2 + 3 * xy**2)
