"""What VTU and legacy VTK files share: a mesh with named arrays, made into a stress field."""

import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from fatigue_cli.formats.components import Layout
from fatigue_cli.formats.named_arrays import Choice, NamedArray, choose_stress, layout_of
from fatigue_cli.formats.sources import Source
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.cells import SHAPE_OF_VTK_TYPE
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import Step, StressField
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Location, Points, repeated_id
from fatigue_cli.model.result import Result

_MARK = b"Written by fatigue. Declared units:"
EXPORT_AGAIN = "It is cut short or damaged: export it again."


def mark(result: Result) -> bytes:
    """Heads the files that we write, so that their ids and units are known when we read them."""
    return _MARK + "".join(f" {unit}" for unit in result.summary["declared_units"]).encode()


def checked_mesh(
    nodes: Array, connectivity: Array, offsets: Array, types: Array, source: Source
) -> Mesh:
    for vtk_type in np.unique(types):
        if vtk_type not in SHAPE_OF_VTK_TYPE:
            remedy = "Export linear or quadratic lines, faces and solids."
            raise InputError(source.name, f"cells of VTK type {vtk_type} are not read", remedy)
    mesh = Mesh(
        nodes.astype(np.float64),
        connectivity.astype(np.int64),
        offsets.astype(np.int64),
        types.astype(np.uint8),
    )
    if defect := mesh.defect():
        raise InputError(source.name, defect, EXPORT_AGAIN)
    return mesh


def stress_field(
    mesh: Mesh, arrays: Sequence[NamedArray], choice: Choice, source: Source
) -> StressField:
    chosen = choose_stress(arrays, choice, source.name)
    ours = re.search(re.escape(_MARK) + rb"([ \w]*)", source.head())
    points = _points(mesh, chosen[0].location, arrays if ours else (), source)
    solid = any(SHAPE_OF_VTK_TYPE[each].dimension == 3 for each in np.unique(mesh.types))
    steps, notes = [], []
    for array in chosen:
        layout, note = layout_of(array, choice, source.name)
        if solid and layout.absent:
            cause = f"the mesh is solid, but the field lacks {' '.join(layout.absent)}"
            raise InputError(layout.where, cause, "Export all six components.")
        steps.append(Step(source.name, array.name, partial(_read, array, layout, points.mesh_rows)))
        notes.append(note)
    known = frozenset(ours[1].decode().split() if ours else ())
    return StressField(points, tuple(steps), tuple(notes), known_units=known)


def _read(array: NamedArray, layout: Layout, mesh_rows: Array | None, rows: slice) -> Array:
    stored = array.load()
    return layout.tensors(stored if mesh_rows is None else stored[mesh_rows])[rows]


def _points(mesh: Mesh, location: Location, arrays: Sequence[NamedArray], source: Source) -> Points:
    """With the solver's ids, where a file of ours carries them; -1 marks a place with no value."""
    count = len(mesh.nodes if location == "node" else mesh.types)
    if not count:
        raise InputError(source.name, f"it has no {location}s", "Check the export.")
    for array in arrays:
        if (array.name, array.location, array.width) == (f"{location}_id", location, 1):
            ids = array.load().ravel().astype(np.int64)
            rows = np.flatnonzero(ids != -1)
            if not len(rows) or repeated_id(ids[rows]) is not None:
                raise InputError(source.name, f"{array.name} repeats an id", EXPORT_AGAIN)
            return Points(location, ids[rows], True, mesh, rows if len(rows) < count else None)
    return Points(location, np.arange(count), mesh=mesh)
