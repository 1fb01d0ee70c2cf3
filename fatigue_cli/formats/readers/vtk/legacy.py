"""Legacy VTK files.

meshio is not used here. It drops component names, and fails on TENSORS6 and on 15-node wedges.
"""

from functools import partial
from math import prod

import numpy as np

from fatigue_cli.formats.mark import mark_in
from fatigue_cli.formats.meshes import EXPORT_AGAIN
from fatigue_cli.formats.named_arrays import Choice, NamedArray
from fatigue_cli.formats.readers.grid import Grid, named_mesh, stress_field
from fatigue_cli.formats.readers.listing import Listing
from fatigue_cli.formats.readers.records import record_starts
from fatigue_cli.formats.readers.vtk.cells import structured_mesh, vtk_mesh
from fatigue_cli.formats.readers.vtk.legacy_arrays import LegacyFile, Stored
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Mesh


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    field, listing = stress_field(source.name, [grid_in(source)], choice), Listing(source)
    ends_whole = listing.read(listing.size - 1, listing.size).isspace()
    cut = f"{source.name} has no final line end. If it was cut short, its last number is wrong."
    return field if ends_whole else field.warning("cut-file", cut)


def read_mesh(source: Source, sources: Sources) -> Mesh:
    return named_mesh(grid_in(source))


def grid_in(source: Source) -> Grid:
    file = LegacyFile(Listing(source))
    arrays = [
        NamedArray(
            array.name,
            "node" if array.section == "POINT_DATA" else "element",
            array.width,
            partial(_load, file, array),
            array.components,
            is_whole=array.kind[0] != "f",
        )
        for array in file.arrays
        if array.section
    ]
    return Grid(source.name, partial(_mesh, file), arrays, mark=mark_in(source.head()))


def _load(file: LegacyFile, array: Stored, rows: slice) -> Array:
    return file.values(array)[rows]


def _mesh(file: LegacyFile) -> Mesh:
    name = file.listing.name
    try:
        mesh = _structured(file) if "DIMENSIONS" in file.settings else _unstructured(file)
    except (ValueError, KeyError):
        raise InputError(name, "its points or its cells are incomplete", EXPORT_AGAIN) from None
    sizes = {"POINT_DATA": len(mesh.nodes), "CELL_DATA": len(mesh.types)}
    for array in file.arrays:
        if array.rows != sizes.get(array.section, array.rows):
            cause = f'the array "{array.name}" does not have {sizes[array.section]} rows'
            raise file.listing.fault(array.start, cause)
    return mesh


def _own(file: LegacyFile, name: str) -> Array:
    return file.values({array.name: array for array in file.arrays if not array.section}[name])


def _unstructured(file: LegacyFile) -> Mesh:
    nodes = _own(file, "POINTS")
    if all(array.name != "CELL_TYPES" for array in file.arrays):
        if any(array.name in ("CELLS", "OFFSETS") for array in file.arrays):
            raise KeyError
        return vtk_mesh(file.listing.name, nodes, np.empty(0), np.zeros(1), np.empty(0))
    types = _own(file, "CELL_TYPES").ravel()
    if file.version >= 5:
        connectivity, offsets = _own(file, "CONNECTIVITY").ravel(), _own(file, "OFFSETS").ravel()
    else:
        words = _own(file, "CELLS").ravel()
        starts = record_starts(words, lambda at: 1 + int(words[at]))
        connectivity, offsets = np.delete(words, starts[:-1]), starts - np.arange(len(starts))
    return vtk_mesh(
        file.listing.name, nodes, connectivity, offsets if len(offsets) else np.zeros(1), types
    )


def _structured(file: LegacyFile) -> Mesh:
    counts, names = tuple(map(int, file.settings["DIMENSIONS"])), {a.name for a in file.arrays}
    if len(counts) != 3 or min(counts) < 1 or prod(counts) > 8 * file.listing.size:
        raise ValueError
    if "POINTS" in names:
        return structured_mesh(file.listing.name, _own(file, "POINTS"), counts)
    if "X_COORDINATES" in names:
        axes = [_own(file, f"{axis}_COORDINATES").ravel() for axis in "XYZ"]
    else:
        spacing = file.settings.get("SPACING") or file.settings["ASPECT_RATIO"]
        grid = zip(file.settings["ORIGIN"], spacing, counts, strict=True)
        axes = [float(origin) + float(gap) * np.arange(count) for origin, gap, count in grid]
    nodes = np.stack(np.meshgrid(*axes[::-1], indexing="ij")[::-1], axis=-1).reshape(-1, 3)
    return structured_mesh(file.listing.name, nodes, counts)
