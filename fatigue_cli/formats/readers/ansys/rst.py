"""Ansys result files, through ansys-mapdl-reader."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from fatigue_cli.formats.meshes import EXPORT_AGAIN, group_by_id
from fatigue_cli.formats.named_arrays import Choice, choose_names
from fatigue_cli.formats.placing import on_own_mesh
from fatigue_cli.formats.readers import child
from fatigue_cli.formats.readers.keyed import Values, held, keyed_field
from fatigue_cli.formats.readers.vtk.cells import vtk_mesh
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError, require_extra
from fatigue_cli.model.field import StressField
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.mesh import Group, Mesh, offsets_of
from fatigue_cli.model.points import Points
from fatigue_cli.model.step_kind import Kind, StepKind, with_increments

_FIELDS = ("S", "EPTO", "EPEL", "EPPL")
_KINDS: dict[int, Kind] = {
    0: "static",
    1: "buckling",
    2: "mode",
    3: "harmonic",
    4: "transient",
    5: "transient",
    6: "harmonic",
}
"""By the header's `kan`. The last two are by mode superposition."""
_UNAVERAGED = "element-node:"
_LAYERS = {1: ("",), 2: ("bottom", "top"), 3: ("bottom", "top", "middle")}


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    offered = [_UNAVERAGED + field_name for field_name in _FIELDS if choice.fields] + list(_FIELDS)
    name, (key, *_) = source.name, choose_names(offered, choice, source.name)
    stored = _arrays(source, sources, key.removeprefix(_UNAVERAGED), _UNAVERAGED not in key)
    steps = [
        (f"set {number + 1}, time or frequency {time:.10g}", partial(_values, stored, number))
        for number, time in enumerate(stored["times"])
    ]
    if not steps:
        raise InputError(name, "it has no result set", "Check that Ansys ended without an error.")
    field = _with_kinds(replace(keyed_field(name, steps), shear="engineering"), stored)
    description = (
        f"averaged at the corner nodes; --field {_UNAVERAGED}{key} reads each element's own"
    )
    description = "each element's own, in its own axes" if field.points.on_cells else description
    return on_own_mesh(
        field.noting(f'{name}, field "{key}": {description}.'), _mesh(stored, name), name
    )


def _with_kinds(field: StressField, stored: Mapping[str, Array]) -> StressField:
    """The sets of a complex result come in twos: its real part, and its imaginary part."""
    (analysis, is_complex), kinds = stored["analysis"].tolist(), []
    kind = _KINDS.get(analysis, "unknown")
    for (step, substep), value in zip(
        stored["substeps"].tolist(), stored["times"].tolist(), strict=False
    ):
        if kind == "buckling":
            kinds.append(StepKind(kind, step, mode=substep, buckling_factor=value))
        elif kind == "mode":
            kinds.append(StepKind(kind, step, mode=substep, frequency=value))
        elif kind == "harmonic":
            kinds.append(StepKind(kind, step, substep, frequency=value))
        else:
            kinds.append(StepKind(kind, step, substep, value))
    field = field.with_kinds(with_increments(kinds))
    if kind != "harmonic" or not is_complex:
        return field
    if len(field.steps) % 2:
        raise InputError(field.steps[0].file, "a harmonic set has no imaginary part", EXPORT_AGAIN)
    pairs = zip(field.steps[::2], field.steps[1::2], strict=True)
    return replace(field, steps=tuple(replace(real, imaginary=part) for real, part in pairs))


def read_mesh(source: Source, sources: Sources) -> Mesh:
    return _mesh(_arrays(source, sources, None, False), source.name)


def _arrays(
    source: Source, sources: Sources, field: str | None, averaged: bool
) -> Mapping[str, Array]:
    require_extra("ansys.mapdl.reader", "ansys", source.name)
    remedy = "If the file is whole, list the stresses with PRNSOL,S and give that text."
    worker = f"{__package__}.rst_child"
    return child.arrays_from(worker, source, sources, remedy, field=field, averaged=averaged)


def _values(stored: Mapping[str, Array], step: int) -> list[Values]:
    ids, *within = stored[f"{step}/keys"].astype(np.int64).T
    points = Points("node", ids, True)
    if within:
        kinds, codes = np.unique(np.column_stack(within[1:]), axis=0, return_inverse=True)
        names = [
            _LAYERS[count][layer] if count in _LAYERS else str(layer + 1) for layer, count in kinds
        ]
        layers = Labels.of(names)[codes.ravel()] if any(names) else None
        own_axes = np.ones(len(ids), bool)
        points = Points(
            "element-node", ids, True, within=within[0], layers=layers, own_axes=own_axes
        )
    return [held(points, stored[f"{step}/values"])]


def _mesh(stored: Mapping[str, Array], name: str) -> Mesh:
    """Contact and other elements that have no shape are dropped. A material number is a part."""
    types = stored["types"]
    sizes = np.diff(stored["offsets"])
    node_ids = stored["nodes"].astype(np.int64)
    kept = types > 0
    connectivity = stored["connectivity"][np.repeat(kept, sizes)]
    cell_ids = stored["elements"][kept]
    offsets, types = offsets_of(sizes[kept]), types[kept]
    if connectivity.min(initial=0) < 0:  # Some elements have dropped their midside nodes.
        linear = Mesh(stored["positions"], connectivity, offsets, types).linear()
        connectivity, offsets, types = linear.connectivity, linear.offsets, linear.types

    def groups() -> list[Group]:
        materials, ids = stored["materials"][kept], {"nodes": node_ids, "elements": cell_ids}
        named = [
            (key, *key.split("/", 1)) for key in stored if key.startswith(("nodes/", "elements/"))
        ]
        return [
            *(
                group_by_id("set", title, of == "elements", stored[key], ids[of])
                for key, of, title in named
            ),
            *(
                Group("part", str(k), True, np.flatnonzero(materials == k))
                for k in np.unique(materials)
            ),
        ]

    mesh = vtk_mesh(name, stored["positions"], connectivity, offsets, types)
    return replace(mesh, node_ids=node_ids, cell_ids=cell_ids.astype(np.int64), groups=groups)
