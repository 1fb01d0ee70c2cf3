"""What the VTK family and XDMF share: meshes with named arrays, made into a stress field."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from fatigue_cli.formats.components import Layout
from fatigue_cli.formats.mark import Mark
from fatigue_cli.formats.meshes import EXPORT_AGAIN
from fatigue_cli.formats.named_arrays import (
    Choice,
    NamedArray,
    choose_arrays,
    layout_of,
    tensors_among,
)
from fatigue_cli.formats.placing import accounted
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.field import EVERY_POINT, Step, StressField
from fatigue_cli.model.ids import repeated_row
from fatigue_cli.model.mesh import Group, Mesh, offsets_of
from fatigue_cli.model.points import Location, Points
from fatigue_cli.model.step_kind import StepKind

_MOST_GROUPS = 256
_IDS = {"node": ("node_id", "GlobalNodeId"), "element": ("element_id", "GlobalElementId")}


@dataclass(frozen=True)
class Grid:
    """One state of a model. `label` says which, in a series."""

    file: str
    mesh: Callable[[], Mesh]
    arrays: Sequence[NamedArray]
    label: str = ""
    mark: Mark | None = None

    @property
    def time(self) -> float | None:
        stated = re.match(
            r"time ([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)(?:,|$)", self.label
        )
        return float(stated[1]) if stated else None


def merged(file: str, pieces: Sequence[Grid]) -> Grid:
    """Pieces in turn, as ParaView shows them: the nodes that they share are not merged."""
    if len(pieces) == 1:
        return pieces[0]
    if not pieces:
        raise InputError(file, "it has no piece with any node", "Check the export.")
    kinds = {(array.name, array.location): array for piece in pieces for array in piece.arrays}
    arrays = [
        replace(array, load=partial(_of_pieces, pieces, array), sliceable=False)
        for array in kinds.values()
    ]
    return replace(pieces[0], file=file, mesh=partial(_one_mesh, pieces), arrays=arrays)


def _one_mesh(pieces: Sequence[Grid]) -> Mesh:
    meshes = [piece.mesh() for piece in pieces]
    firsts = offsets_of(np.array([len(mesh.nodes) for mesh in meshes]))
    return Mesh(
        np.concatenate([mesh.nodes for mesh in meshes]),
        np.concatenate([mesh.connectivity + at for mesh, at in zip(meshes, firsts, strict=False)]),
        offsets_of(np.concatenate([np.diff(mesh.offsets) for mesh in meshes])),
        np.concatenate([mesh.types for mesh in meshes]),
    )


def _of_pieces(pieces: Sequence[Grid], like: NamedArray, rows: slice) -> Array:
    parts = []
    for piece in pieces:
        own = [
            each
            for each in piece.arrays
            if replace(each, load=like.load, sliceable=like.sliceable) == like
        ]
        if len(own) != 1:
            cause = f'the array "{like.name}" is not alike in every piece'
            raise InputError(piece.file, cause, EXPORT_AGAIN)
        parts.append(own[0].load(EVERY_POINT))
    return np.concatenate(parts)[rows]


def named_mesh(grid: Grid) -> Mesh:
    """With the ids in its arrays, and a set such as `MaterialIDs=2` for each whole number."""
    node_ids, cell_ids = (_ids(grid, location, _IDS[location]) for location in ("node", "element"))
    in_mm = grid.mark is not None and "mm" in grid.mark.units
    groups = cache(partial(_groups, grid))
    return replace(grid.mesh(), node_ids=node_ids, cell_ids=cell_ids, groups=groups, in_mm=in_mm)


def _ids(grid: Grid, location: str, names: Sequence[str]) -> Integers | None:
    own = (a for a in grid.arrays if a.name in names and (a.location, a.width) == (location, 1))
    array = next(own, None)
    return None if array is None else array.load(EVERY_POINT).ravel().astype(np.int64)


def _groups(grid: Grid) -> list[Group]:
    groups = []
    for array in grid.arrays:
        if array.is_whole and array.width == 1:
            values = array.load(EVERY_POINT).ravel()
            kinds = np.unique(values)
            groups += [
                Group(
                    "set",
                    f"{array.name}={kind}",
                    array.location == "element",
                    np.flatnonzero(values == kind),
                )
                for kind in (kinds if len(kinds) <= _MOST_GROUPS else ())
            ]
    return groups


def stress_field(file: str, series: Sequence[Grid], choice: Choice) -> StressField:
    """Each chosen field gives a step for each grid that has it."""
    every_array = {(array.name, array.location): array for grid in series for array in grid.arrays}
    chosen = choose_arrays(list(every_array.values()), choice, file)
    found = [(grid, own) for like in chosen for grid in series if (own := _alike(grid, like))]
    first = found[0][0]
    if first.mark and first.mark.thinned:
        cause = "it is a map of each place's worst value, and so not an export"
        raise InputError(file, cause, "Convert the solver's export to .h5, which has every value.")
    if first.mark and "harmonic" in first.mark.kinds:
        cause = "it is a map of a harmonic response, and so not an export"
        raise InputError(file, cause, "Convert the solver's export to .h5, which keeps both parts.")
    points = _points(first, chosen[0].location)
    if points.mesh_rows is None and not points.on_cells:
        found[0] = first, _with_first_load_kept(found[0][1])
        points = _without_bare_midsides(points, found[0][1])
    assert points.mesh is not None
    solid, steps, notes = bool((points.mesh.dimensions == 3).any()), [], []
    for grid, array in found:
        layout, note = layout_of(array, choice, file, solid)
        notes.append(note)
        check = cache(partial(_require_same_cells, grid, first, points.mesh))
        # The symmetry of nine components is judged against the whole step.
        sliceable = array.sliceable and array.width != 9 and points.mesh_rows is None
        read = partial(_read, array, layout, points.mesh_rows, check, sliceable)
        label = ", ".join(filter(None, [array.name, grid.label]))
        steps.append(Step(file, label, read, sliceable, kind=StepKind(time=grid.time)))
    if idle := [grid.label for grid in series if not any(_alike(grid, like) for like in chosen)]:
        notes.append(f"{file}: not counted as steps, having no {choice.quantity}: {some(idle)}.")
    is_tensor = first.mark or all(array.width == 9 for _, array in found)
    known = first.mark.units if first.mark else frozenset()
    field = StressField(points, tuple(steps), tuple(dict.fromkeys(notes)), known_units=known)
    if first.mark and first.mark.kinds:
        message = f"{file} holds mode or buckling shapes, whose stresses have no true scale."
        field = field.warning("mode-shapes", message)
    return accounted(replace(field, shear="tensor" if is_tensor else None))


def _with_first_load_kept(array: NamedArray) -> NamedArray:
    """A look at some rows of an array that must be read whole then costs no second read."""
    waiting: list[Array] = []

    def load(rows: slice) -> Array:
        whole = waiting.pop() if waiting else array.load(EVERY_POINT)
        if rows != EVERY_POINT:
            waiting.append(whole)
        return whole[rows]

    return array if array.sliceable else replace(array, load=load)


def _without_bare_midsides(points: Points, array: NamedArray) -> Points:
    """A converter fills the midside nodes with NaN, if the solver has stresses at corners only."""
    mesh = points.mesh
    assert mesh is not None
    if not mesh.has_midside_nodes:
        return points
    midside = mesh.midside_nodes()
    first = int(midside.argmax())
    if not midside.any() or not np.isnan(array.load(slice(first, first + 1))).all():
        return points
    is_bare = np.isnan(array.load(EVERY_POINT)[midside]).all()
    return points[np.flatnonzero(~midside)] if is_bare else points


def _alike(grid: Grid, like: NamedArray) -> NamedArray | None:
    """A tensor of scalars is put together anew from each grid's own arrays."""
    held = tensors_among(grid.arrays, grid.file).values()
    return next((a for a in held if (a.name, a.location) == (like.name, like.location)), None)


def _require_same_cells(grid: Grid, first: Grid, mesh: Mesh) -> None:
    if grid.mesh is not first.mesh and not grid.mesh().has_cells_of(mesh):
        cause = f"its mesh at {grid.label} is not that at {first.label}"
        raise InputError(grid.file, cause, "Export every step from the same mesh.")


def _read(
    array: NamedArray,
    layout: Layout,
    kept: Array | None,
    check: Callable[[], None],
    sliceable: bool,
    rows: slice,
) -> Array:
    check()
    if sliceable:
        return layout.tensors(array.load(rows))
    stored = array.load(EVERY_POINT)
    return layout.tensors(stored if kept is None else stored[kept])[rows]


def _points(grid: Grid, location: Location) -> Points:
    """With the solver's ids, where a file of ours carries them; -1 marks a place with no value."""
    mesh = replace(grid.mesh(), groups=cache(partial(_groups, grid)))
    count = len(mesh.nodes if location == "node" else mesh.types)
    if not count:
        raise InputError(grid.file, f"it has no {location}s", "Check the export.")
    ids = _ids(grid, location, _IDS[location][:1]) if grid.mark else None
    if ids is None:
        return Points(location, np.arange(count), mesh=mesh)
    rows = np.flatnonzero(ids != -1)
    if not len(rows) or repeated_row(ids[rows]) is not None:
        remedy = "Convert the solver's export to .h5, which keeps parts apart."
        raise InputError(grid.file, f"{location}_id repeats an id", remedy)
    return Points(location, ids[rows], True, mesh, rows if len(rows) < count else None)
