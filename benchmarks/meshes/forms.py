"""One solved model in the forms that other solvers export: by elements, or as layers of shells."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from fatigue_cli.assessment.open.exports import open_exports
from fatigue_cli.formats.outputs import Outputs
from fatigue_cli.formats.sources import Sources
from fatigue_cli.methods.sampling.shape_functions import shape_functions
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.field import EVERY_POINT
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.mesh import Mesh, offsets_of
from fatigue_cli.model.points import Points
from fatigue_cli.model.result import Frame, Result
from fatigue_cli.model.summaries.base import Summary

_FROM_CALCULIX = [0, 1, 2, 3, 5, 4]
_TETRAHEDRON = np.full((4, 3), 0.138197) + 0.447214 * np.eye(4, 3, -1)
_ALONG_AN_EDGE = {8: [0.211325, 0.788675], 27: [0.112702, 0.5, 0.887298]}
_AS_SHELLS = {
    "hexahedron": (9, [0, 1, 2, 3]),
    "hexahedron20": (23, [0, 1, 2, 3, 8, 9, 10, 11]),
    "wedge": (5, [0, 1, 2]),
    "wedge15": (22, [0, 1, 2, 6, 7, 8]),
}
"""CalculiX gives a shell as a solid: the type of the shell, and the nodes of one of its sides."""


def nodal(path: Path) -> tuple[Points, Floats]:
    with Sources(digests=False) as sources:
        field = open_exports([str(path)], ExportOptions(), sources)
        return field.points, field.steps[0].read(EVERY_POINT).astype(float)


def by_elements(path: Path) -> Iterator[tuple[str, Points, Floats]]:
    """From the integration points of the .dat beside it, if all of its cells are of one kind."""
    mesh = nodal(path)[0].mesh
    (shape, cells, nodes), *others = mesh.cells_by_shape()
    if others or shape.linear.name not in ("tetra", "hexahedron"):
        return
    lines = re.findall(r"^ +\d+ +\d+ .*", path.with_suffix(".dat").read_text(), re.MULTILINE)
    table = np.array([line.split()[:8] for line in lines], float).reshape(len(cells), -1, 8)
    stresses = table[np.argsort(table[:, 0, 0])[np.argsort(np.argsort(mesh.cell_ids))], :, 2:]
    stresses, count = stresses[..., _FROM_CALCULIX], table.shape[1]
    centres = Points("element", mesh.cell_ids, True, mesh, cells)
    yield "centres", centres, stresses.mean(axis=1)
    if count == 1:
        return
    inside = centres[np.repeat(cells, count)]
    within = np.tile(np.arange(1, count + 1), len(cells))
    yield (
        "integration points",
        replace(inside, location="integration-point", within=within),
        stresses.reshape(-1, 6),
    )
    places = (
        _TETRAHEDRON
        if count == 4
        else np.stack(np.meshgrid(*[_ALONG_AN_EDGE[count]] * 3, indexing="ij")[::-1], -1).reshape(
            -1, 3
        )
    )
    extrapolation = np.linalg.pinv(shape_functions(shape.linear).at(places))
    corners = nodes[:, : shape.corners].ravel()
    at_nodes = replace(
        centres[np.repeat(cells, shape.corners)],
        location="element-node",
        within=mesh.node_ids[corners],
        node_rows=corners,
    )
    yield "element nodes", at_nodes, (extrapolation @ stresses).reshape(-1, 6)


def as_layers(path: Path) -> tuple[Points, Floats]:
    """The two sides of a shell that CalculiX has made a solid, as two layers on one of them."""
    points, tensors = nodal(path)
    tensors, types, lower, upper = points.on_mesh(tensors), [], [], []
    for shape, _, nodes in points.mesh.cells_by_shape():
        vtk_type, side = _AS_SHELLS[shape.name]
        types += [vtk_type] * len(nodes)
        lower += list(nodes[:, side])
        upper += list(nodes[:, np.array(side) + shape.corners // 2])
    below, first, connectivity = np.unique(np.concatenate(lower), True, True)
    above = np.concatenate(upper)[first]
    middle = (points.mesh.nodes[below] + points.mesh.nodes[above]) / 2
    mesh = Mesh(
        middle, connectivity, offsets_of([len(cell) for cell in lower]), np.array(types, "u1")
    )
    rows, layers = (
        np.tile(np.arange(len(below)), 2),
        Labels.repeated(["bottom", "top"], [len(below)] * 2),
    )
    return Points("node", rows, False, mesh, rows, layers=layers), tensors[
        np.concatenate([below, above])
    ]


def write(path: Path, points: Points, tensors: Floats) -> None:
    """As a result file of `stress`."""
    summary = Summary(steps=[{"step": 1, "label": ""}], declared_units=[])
    frames = (Frame(lambda: {"stress": tensors, "sxx": tensors[:, 0]}, 1),)
    Outputs([str(path)]).write(
        Result("stress", points, frames, summary, {}, {"export_warnings": []})
    )
