"""What MSC's HDF5 and OP2 share: Nastran's elements, and the points that have a stress."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from fatigue_cli.formats.meshes import UPRIGHTS_FIRST, Cells, group_by_id, mesh_of
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.mesh import Group, Mesh
from fatigue_cli.model.points import CENTRE, Points
from fatigue_cli.model.step_kind import Kind, StepKind, hertz_of

FAMILIES = {
    "CHEXA": "hexahedron",
    "CPENTA": "wedge",
    "CTETRA": "tetra",
    "CPYRAM": "pyramid",
    **dict.fromkeys(("CQUAD4", "CQUAD8", "CQUADR", "CQUAD", "CSHEAR"), "quad"),
    **dict.fromkeys(("CTRIA3", "CTRIA6", "CTRIAR"), "triangle"),
    **dict.fromkeys(("CBAR", "CBEAM", "CBEND", "CROD", "CONROD", "CTUBE"), "line"),
}
_CYLINDRICAL, _SPHERICAL = 2, 3
_STATICS, MODES, BUCKLING = (1, 7), 2, 8
"""Nastran's approach codes."""
_IN_TIME: dict[int, Kind] = {6: "transient", 10: "increment"}
CURVATURES = "the strains of its shells are a mean and a curvature, and not those of two fibres"
ASK_FOR_FIBRES = "Ask for STRAIN(FIBER)."


def nastran_mesh(name: str, node_ids: Array, positions: Array, cards: Mapping[str, Array]) -> Mesh:
    """Each card has a row for each element: id, property, and nodes, with 0 for one left out.

    The elements of a property are a part, as in `part:12`.
    """
    blocks = [block for card, rows in cards.items() for block in _blocks(FAMILIES[card], rows)]
    mesh = mesh_of(name, positions, blocks, node_ids.astype(np.int64))

    def groups() -> list[Group]:
        ids, properties = np.concatenate([rows[:, :2] for rows in cards.values()]).T
        assert mesh.cell_ids is not None
        return [
            group_by_id("part", str(number), True, ids[properties == number], mesh.cell_ids)
            for number in np.unique(properties[properties > 0])
        ]

    return replace(mesh, groups=groups) if blocks else mesh


def _blocks(family: str, rows: Array) -> Iterator[Cells]:
    ids, nodes = rows[:, 0], rows[:, 2 : 10 if family == "quad" else None]
    whole = (nodes > 0).all(axis=1)
    for chosen, last in ((whole, None), (~whole, SHAPES[family].nodes)):
        if chosen.any():
            yield UPRIGHTS_FIRST.cells(family, nodes[chosen, :last], ids[chosen])


def stress_points(
    elements: Array, grids: Array | None, layers: Labels | None, own_axes: Array | bool
) -> Points:
    """Grid 0 is the centre. A shell's stresses are always in its own axes."""
    turned = np.broadcast_to(own_axes, len(elements))
    points = Points("element", elements.astype(np.int64), True, layers=layers, own_axes=turned)
    if grids is None or not grids.any():
        return points
    return replace(
        points, location="element-node", within=np.where(grids, grids, CENTRE).astype(np.int64)
    )


def fibres(count: int) -> Labels:
    """Z1 and Z2 in turn."""
    return Labels(np.arange(count) % 2, ("Z1", "Z2"))


def plies(numbers: Array) -> Labels:
    distinct, codes = np.unique(numbers, return_inverse=True)
    return Labels(codes, tuple(f"ply{number}" for number in distinct))


def kind_of_case(analysis: int, subcase: int, mode: int, value: float) -> StepKind:
    """By Nastran's approach code. `value` is a time, or an eigenvalue."""
    known = value if np.isfinite(value) else None
    if analysis == BUCKLING:
        return StepKind("buckling", subcase, mode=mode, buckling_factor=known)
    if analysis == MODES:
        frequency = None if known is None else hertz_of(known)
        return StepKind("mode", subcase, mode=mode, frequency=frequency)
    if analysis in _STATICS:
        return StepKind("static", subcase)
    return StepKind(_IN_TIME.get(analysis, "unknown"), subcase, time=known)


def rectangular(places: Array, kind_of_system: int) -> Array:
    """From a cylindrical or a spherical system, whose angles are in degrees."""
    a, b, c = places.T
    if kind_of_system == _SPHERICAL:
        a, b, c = a * np.sin(np.radians(b)), c, a * np.cos(np.radians(b))
    if kind_of_system in (_CYLINDRICAL, _SPHERICAL):
        a, b = a * np.cos(np.radians(b)), a * np.sin(np.radians(b))
    return np.column_stack([a, b, c])
