"""Exodus II: stresses as nodal or element variables, one scalar for each component."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.components import Layout
from fatigue_cli.formats.meshes import UPRIGHTS_FIRST, Cells, mesh_of
from fatigue_cli.formats.named_arrays import (
    Choice,
    NamedArray,
    by_integration_point,
    choose_arrays,
    layout_of,
)
from fatigue_cli.formats.placing import accounted, on_own_mesh
from fatigue_cli.formats.readers.keyed import Values, held, keyed_field
from fatigue_cli.formats.readers.netcdf import NetCdf
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import EVERY_POINT, Step, StressField
from fatigue_cli.model.ids import repeated_row
from fatigue_cli.model.mesh import Group, Mesh
from fatigue_cli.model.points import Location, Points
from fatigue_cli.model.step_kind import at_time

_FAMILIES = {
    **dict.fromkeys(("SPH", "CIR", "POI", "NOD"), "vertex"),
    **dict.fromkeys(("BAR", "BEA", "TRU", "EDG", "ROD", "LIN", "SPR"), "line"),
    "TRI": "triangle",
    "QUA": "quad",
    "SHE": "quad",
    "TET": "tetra",
    "PYR": "pyramid",
    "WED": "wedge",
    "HEX": "hexahedron",
}
_ASK = "Write all six components: in MOOSE, list stress_xx to stress_zx under generate_output."
_SHELLS = {2: "line", 3: "triangle", 6: "triangle"}
# The nodes after these are not the centres of edges or faces that the order expects.
_FIRST_NODES = {
    ("tetra", 8): 4,
    ("triangle", 4): 3,
    ("quad", 5): 4,
    ("line", 4): 2,
    ("wedge", 12): 6,
}
_FIRST_NODES |= {("wedge", 20): 15, ("wedge", 21): 15, ("hexahedron", 16): 8}
_VARIABLES: dict[Location, str] = {"node": "name_nod_var", "element": "name_elem_var"}
_SETS = (("ns", "node_ns", False), ("ss", "elem_ss", True), ("els", "elem_els", True))


class _Span(NamedTuple):
    """Some rows of the mesh, with each component's variable and the indices that follow time."""

    rows: range
    columns: list[tuple[str, tuple[int, ...]]]


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    file = NetCdf(source, sources)
    with file.reading():
        mesh, names = _mesh(file), {at: file.texts(key) for at, key in _VARIABLES.items()}
        scalars = [
            NamedArray(name, at, 1, np.empty(0).__getitem__) for at in names for name in names[at]
        ]
        _require_whole_model(file, mesh)
        inside = by_integration_point(names["element"])
        chosen = choose_arrays(
            [*scalars, *(of[0] for of in inside.values())], choice, source.name, _ASK
        )
        if chosen[0].name in inside:
            return _inside_cells(file, mesh, names["element"], chosen, inside)
        spans = [_spans(file, tensor, names[tensor.location], mesh) for tensor in chosen]
        times = file.values("time_whole")
    covered = [[span.rows for span in own] for own in spans]
    if not len(times) or not covered[0] or any(own != covered[0] for own in covered):
        cause = "the chosen fields have no values, or are not all in the same blocks"
        raise InputError(source.name, cause, "Write every component for the same blocks.")
    rows = np.concatenate([np.arange(each.start, each.stop) for each in covered[0]])
    points = _points(mesh, chosen[0].location, rows)
    solid = bool((mesh.dimensions[rows if points.on_cells else slice(None)] == 3).any())
    steps, notes = [], []
    for tensor, own in zip(chosen, spans, strict=True):
        layout, note = layout_of(tensor, choice, source.name, solid)
        notes.append(note)
        steps += [
            Step(
                source.name,
                f"{tensor.name}, time {time:.10g}",
                partial(_read, file, own, layout, k),
                True,
                kind=at_time(time),
            )
            for k, time in enumerate(times)
        ]
    return accounted(StressField(points, tuple(steps), tuple(notes), shear="tensor"))


def _require_whole_model(file: NetCdf, mesh: Mesh) -> None:
    if "el_blk_cnt_global" in file and (whole := file.values("el_blk_cnt_global").sum()) > len(
        mesh.types
    ):
        cause = f"it is one piece of a model, with {len(mesh.types)} of {whole} elements"
        raise InputError(file.name, cause, "Join the pieces with epu.")


def _inside_cells(
    file: NetCdf,
    mesh: Mesh,
    names: list[str],
    chosen: Sequence[NamedArray],
    inside: Mapping[str, Sequence[NamedArray]],
) -> StressField:
    """Of tensors that are given at each integration point."""

    def values(tensor: str, step: int) -> list[Values]:
        groups = []
        for number, array in enumerate(inside[tensor], start=1):
            with file.reading():
                spans = _spans(file, array, names, mesh)
            if spans and array.usual and mesh.cell_ids is not None:
                ids = mesh.cell_ids[np.concatenate([span.rows for span in spans])]
                points = Points("integration-point", ids, True, within=np.full(len(ids), number))
                layout = Layout(array.usual, f'{file.name}, field "{tensor}"')
                groups.append(held(points, _read(file, spans, layout, step, EVERY_POINT)))
        return groups

    times = file.values("time_whole").tolist()
    if not times or any(tensor.name not in inside for tensor in chosen):
        cause = "the chosen fields have no values, or are not all at integration points"
        raise InputError(file.name, cause, "Choose one kind.")
    steps = [
        (f"{tensor.name}, time {time:.10g}", partial(values, tensor.name, step))
        for tensor in chosen
        for step, time in enumerate(times)
    ]
    field = keyed_field(file.name, steps).with_kinds(map(at_time, times * len(chosen)))
    note = f'{file.name}, field "{chosen[0].name}": components by their names, or else row by row.'
    return on_own_mesh(replace(field, shear="tensor").noting(note), mesh, file.name)


def read_mesh(source: Source, sources: Sources) -> Mesh:
    file = NetCdf(source, sources)
    with file.reading():
        return _mesh(file)


def _points(mesh: Mesh, location: Location, rows: Integers) -> Points:
    ids = mesh.node_ids if location == "node" else mesh.cell_ids
    assert ids is not None
    return Points(location, ids[rows], True, mesh, None if len(rows) == len(ids) else rows)


def _blocks(file: NetCdf) -> dict[int, range]:
    """The rows of each block that has elements, by its number in the file."""
    blocks, first = {}, 0
    for number in range(1, file.shape("eb_prop1")[0] + 1):
        if f"connect{number}" in file:
            blocks[number] = range(first, first := first + file.shape(f"connect{number}")[0])
    return blocks


def _spans(file: NetCdf, tensor: NamedArray, names: list[str], mesh: Mesh) -> list[_Span]:
    """Beams among faces or solids are passed over: MOOSE fills their tensors with zeros."""
    dimensions = np.minimum(mesh.dimensions, 2)
    numbers = [names.index(component) + 1 for component in tensor.components]
    if tensor.location == "node":
        apart = "vals_nod_var" not in file
        own = [(f"vals_nod_var{k}", ()) if apart else ("vals_nod_var", (k - 1,)) for k in numbers]
        spans = [_Span(range(file.shape("coordx" if "coordx" in file else "coord")[-1]), list(own))]
    else:
        spans = [
            _Span(rows, [(f"vals_elem_var{k}eb{block}", ()) for k in numbers])
            for block, rows in _blocks(file).items()
            if len(rows) and dimensions[rows.start] == dimensions.max()
        ]
        spans = [span for span in spans if all(key in file for key, _ in span.columns)]
    for rows, columns in spans:
        if any(file.shape(key)[-1] != len(rows) for key, _ in columns):
            raise ValueError("a variable is not of the size of its block")
    return spans


def _read(file: NetCdf, spans: Sequence[_Span], layout: Layout, step: int, rows: slice) -> Array:
    wanted, parts = range(sum(len(span.rows) for span in spans))[rows], []
    first, last = wanted.start, wanted.stop
    for own, columns in spans:
        within = slice(min(max(first, 0), len(own)), min(max(last, 0), len(own)))
        parts.append(
            np.column_stack([file.values(key, step, *more, within) for key, more in columns])
        )
        first, last = first - len(own), last - len(own)
    return layout.tensors(np.concatenate(parts))


def _mesh(file: NetCdf) -> Mesh:
    axes = [file.values(f"coord{axis}") for axis in "xyz" if f"coord{axis}" in file]
    positions = np.column_stack(axes) if axes else file.values("coord").T
    blocks = [_cells(file, f"connect{number}") for number in _blocks(file)]
    mesh = mesh_of(file.name, positions, blocks, groups=cache(partial(_groups, file)))
    node_ids, cell_ids = (
        file.values(key).astype(np.int64).reshape(size) if key in file else np.arange(1, size + 1)
        for key, size in (("node_num_map", len(mesh.nodes)), ("elem_num_map", len(mesh.types)))
    )
    if repeated_row(node_ids) is not None or repeated_row(cell_ids) is not None:
        raise ValueError("an id is listed twice")
    return replace(mesh, node_ids=node_ids, cell_ids=cell_ids)


def _cells(file: NetCdf, key: str) -> Cells:
    kind, nodes = file.attribute(key, "elem_type").upper(), file.values(key)
    if kind[:3] not in _FAMILIES:
        raise InputError(
            file.name, f"elements of type {kind} are not read", "Export the usual shapes."
        )
    family = _SHELLS.get(nodes.shape[1], "quad") if kind[:3] == "SHE" else _FAMILIES[kind[:3]]
    return UPRIGHTS_FIRST.cells(family, nodes[:, : _FIRST_NODES.get((family, nodes.shape[1]))] - 1)


def _groups(file: NetCdf) -> list[Group]:
    """A block is a part. What has no name goes by its number, as in `block2` or `ns10`."""

    def titles(prefix: str, unnamed: str) -> list[str]:
        numbers = file.values(f"{prefix}_prop1").tolist() if f"{prefix}_prop1" in file else []
        names = file.texts(f"{prefix}_names") or [""] * len(numbers)
        return [name or f"{unnamed}{number}" for name, number in zip(names, numbers, strict=True)]

    with file.reading():
        blocks = titles("eb", "block")
        groups = [
            Group("part", blocks[k - 1], True, np.array(rows)) for k, rows in _blocks(file).items()
        ]
        for prefix, members, of_cells in _SETS:
            for number, name in enumerate(titles(prefix, prefix), start=1):
                if f"{members}{number}" in file:
                    groups.append(
                        Group("set", name, of_cells, file.values(f"{members}{number}") - 1)
                    )
    return groups
