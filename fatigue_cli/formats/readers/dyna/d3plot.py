"""LS-DYNA's d3plot, with the files of its states, through lasso-python."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from fatigue_cli.formats.components import OUR_ORDER, Layout
from fatigue_cli.formats.meshes import AS_VTK, EXPORT_AGAIN, Cells, mesh_of
from fatigue_cli.formats.named_arrays import Choice, choose_names
from fatigue_cli.formats.placing import on_own_mesh
from fatigue_cli.formats.readers import child
from fatigue_cli.formats.readers.dyna.d3plot_child import FAMILIES
from fatigue_cli.formats.readers.keyed import Values, held, keyed_field, within_cells
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError, counted, require_extra
from fatigue_cli.model.field import StressField
from fatigue_cli.model.ids import repeated_row
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.mesh import Group, Mesh
from fatigue_cli.model.points import Points
from fatigue_cli.model.step_kind import StepKind

_END_MARKS = (np.float32(-999999).tobytes(), np.float64(-999999).tobytes())
_LAST_BLOCKS = 2**14


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    name = source.name
    choose_names([choice.quantity], choice, name)
    stored = _arrays(source, sources, choice.quantity)
    times, mesh = stored["times"].tolist(), _mesh(stored, name)
    steps = [
        (f"state {step + 1}, time {time:.7g}", partial(_values, stored, step, mesh, name))
        for step, time in enumerate(times)
    ]
    kinds = (StepKind("transient", None, step, time) for step, time in enumerate(times, start=1))
    field = replace(keyed_field(name, steps), shear="tensor").with_kinds(kinds)
    field = field.noting(Layout(OUR_ORDER, name).note("as LS-DYNA stores them"))
    if deleted := int(stored["deleted"]):
        which = counted(deleted, "element")
        message = f"{name}: the solver deleted {which}, whose later stresses mean nothing."
        field = field.warning("left-out", message)
    return on_own_mesh(field, mesh, name)


def read_mesh(source: Source, sources: Sources) -> Mesh:
    return _mesh(_arrays(source, sources, None), source.name)


def _arrays(source: Source, sources: Sources, quantity: str | None) -> Mapping[str, Array]:
    require_extra("lasso", "dyna", source.name)
    _require_whole_family(source, sources)
    worker = f"{__package__}.d3plot_child"
    return child.arrays_from(worker, source, sources, EXPORT_AGAIN, quantity=quantity)


def _require_whole_family(source: Source, sources: Sources) -> None:
    """The library passes over a state that is cut short, and a file that is missing."""
    pattern = re.compile(re.escape(source.path.name) + r"(\d+)")
    members = filter(None, map(pattern.fullmatch, os.listdir(source.path.parent)))
    by_number = {int(member[1]): member[0] for member in members}
    if missing := set(range(1, max(by_number, default=0))) - set(by_number):
        cause = f"file {min(missing)} of its states is missing"
        raise InputError(source.name, cause, "Keep the files together.")
    opened = {number: sources.open_beside(source, name) for number, name in by_number.items()}
    last = opened[max(opened)] if opened else source
    with last.path.open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - _LAST_BLOCKS, 0))
        if by_number and not file.read().rstrip(b"\0").endswith(_END_MARKS):
            raise InputError(last.name, "its last state is not closed", EXPORT_AGAIN)


def _values(stored: Mapping[str, Array], step: int, mesh: Mesh, name: str) -> list[Values]:
    """A solid has integration points. A shell has layers, which are numbered as it stores them."""
    groups = []
    for family in (family for family in FAMILIES if f"{step}/{family}" in stored):
        ids, values = stored[f"{family}/ids"].astype(np.int64), stored[f"{step}/{family}"]
        count, points = values.shape[1], within_cells(ids, values.shape[1])
        if family != "solid" and count > 1:
            layers = Labels(
                np.tile(np.arange(count), len(ids)), tuple(map(str, range(1, count + 1)))
            )
            points = Points("element", np.repeat(ids, count), True, layers=layers)
        if mesh.cell_parts:
            points = replace(points, parts=Labels.repeated([family], [len(points)]))
        groups.append(held(points, Layout(OUR_ORDER, name).tensors(values.reshape(-1, 6))))
    return groups


def _mesh(stored: Mapping[str, Array], name: str) -> Mesh:
    """Solids and shells are numbered apart. Where their ids meet, the family is in each name."""
    listed = [block for family in FAMILIES for block in _blocks(stored, family)]
    if not listed:
        raise InputError(name, "it has no solids and no shells", "Model the part in those.")
    families, blocks, rows = zip(*listed, strict=True)
    ids, parts = (
        np.concatenate(
            [stored[f"{family}/{key}"][own] for family, own in zip(families, rows, strict=True)]
        )
        for key in ("ids", "parts")
    )

    def groups() -> list[Group]:
        return [Group("part", str(k), True, np.flatnonzero(parts == k)) for k in np.unique(parts)]

    mesh = mesh_of(name, stored["positions"], blocks, groups=groups)
    mesh = replace(mesh, node_ids=stored["nodes"].astype(np.int64), cell_ids=ids.astype(np.int64))
    if repeated_row(ids.astype(np.int64)) is None:
        return mesh
    names = tuple(dict.fromkeys(families))
    codes = np.repeat([names.index(family) for family in families], list(map(len, rows)))
    return replace(mesh, cell_parts=Labels(codes, names))


def _blocks(stored: Mapping[str, Array], family: str) -> Iterator[tuple[str, Cells, Array]]:
    """With their rows. A tetrahedron and a triangle repeat their last node."""
    if f"{family}/nodes" not in stored:
        return
    nodes = stored[f"{family}/nodes"]
    full, simple, corners = (
        ("quad", "triangle", 3) if family == "shell" else ("hexahedron", "tetra", 4)
    )
    is_simple = (nodes[:, corners:] == nodes[:, [corners - 1]]).all(axis=1)
    for shape, chosen, last in ((full, ~is_simple, None), (simple, is_simple, corners)):
        if len(rows := np.flatnonzero(chosen)):
            yield family, AS_VTK.cells(shape, nodes[rows, :last]), rows
