"""VTKHDF: unstructured grids, in pieces and over time."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from fatigue_cli.formats import hdf5
from fatigue_cli.formats.named_arrays import Choice, NamedArray
from fatigue_cli.formats.readers.grid import Grid, merged, named_mesh, stress_field
from fatigue_cli.formats.readers.vtk.cells import vtk_mesh
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Location

_SECTIONS: dict[Location, tuple[str, str, str]] = {
    "node": ("PointData", "NumberOfPoints", "PointOffsets"),
    "element": ("CellData", "NumberOfCells", "CellOffsets"),
}
_STARTS = ("PartOffsets", "NumberOfParts", "PointOffsets", "CellOffsets", "ConnectivityIdOffsets")


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    return stress_field(source.name, _series(source, sources), choice)


def read_mesh(source: Source, sources: Sources) -> Mesh:
    return named_mesh(_series(source, sources)[0])


def _series(source: Source, sources: Sources) -> list[Grid]:
    root, name = hdf5.open_file(source, sources), source.name
    with hdf5.reading(name):
        grid = root["VTKHDF"]
        if (kind := hdf5.text(grid.attrs.get("Type", "UnstructuredGrid"))) != "UnstructuredGrid":
            cause = f"it is a VTKHDF file of type {kind}"
            raise InputError(name, cause, "Save it as an unstructured grid.")
        steps = grid.get("Steps")
        # Steps on one mesh get one function for it, which spares comparing their meshes.
        mesh_at = cache(lambda *starts: partial(_mesh, grid, name, *starts))
        count = int(steps.attrs["NSteps"]) if steps else 1
        return [_state(grid, steps, step, name, mesh_at) for step in range(max(count, 1))]


def _state(grid: Any, steps: Any, step: int, name: str, mesh_at: Callable[..., Any]) -> Grid:
    def at(key: str, otherwise: int = 0) -> int:
        return int(np.ravel(steps[key][step])[0]) if steps and key in steps else otherwise

    pieces = len(grid["NumberOfPoints"]) // (int(steps.attrs["NSteps"]) if steps else 1)
    starts = [at(key, max(pieces, 1) * (key == "NumberOfParts")) for key in _STARTS]
    arrays = []
    for location, (section, sizes, offsets) in _SECTIONS.items():
        count = int(grid[sizes][starts[0] : starts[0] + starts[1]].sum())
        for key, dataset in grid.get(section, {}).items():
            first, width = at(f"{section}Offsets/{key}", at(offsets)), (*dataset.shape, 1)[1]
            load = partial(_rows, dataset, name, first, count)
            sliceable = dataset.ndim == 2 and hdf5.is_sliceable(dataset)
            is_whole = dataset.dtype.kind in "iu"
            arrays.append(NamedArray(key, location, width, load, (), sliceable, is_whole))
    label = f"time {float(steps['Values'][step]):.10g}" if steps else ""
    return Grid(name, mesh_at(*starts), arrays, label)


def _rows(dataset: Any, name: str, first: int, count: int, rows: slice = slice(None)) -> Array:
    with hdf5.reading(name):
        wanted = range(first, first + count)[rows]
        if wanted.start == first:
            hdf5.require_stored(dataset, name)
        if not 0 <= first <= first + count <= len(dataset):
            raise ValueError(f"{dataset.name} has too few rows")
        return dataset[wanted.start : wanted.stop].reshape(len(wanted), (*dataset.shape, 1)[1])


def _mesh(grid: Any, name: str, piece: int, pieces: int, node: int, cell: int, entry: int) -> Mesh:
    meshes = []
    with hdf5.reading(name):
        for piece_number in range(piece, piece + pieces):
            keys = "NumberOfPoints", "NumberOfCells", "NumberOfConnectivityIds"
            nodes, cells, entries = (int(grid[key][piece_number]) for key in keys)
            spans = (
                ("Connectivity", entry, entries),
                ("Offsets", cell + piece_number, cells + 1),
                ("Types", cell, cells),
            )
            lists = [_rows(grid[key], name, first, size).ravel() for key, first, size in spans]
            positions = _rows(grid["Points"], name, node, nodes)
            meshes.append(partial(vtk_mesh, name, positions, lists[0], lists[1], lists[2]))
            node, cell, entry = node + nodes, cell + cells, entry + entries
    return merged(name, [Grid(name, mesh, ()) for mesh in meshes]).mesh()
