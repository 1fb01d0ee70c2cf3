"""Nastran OP2, through pyNastran."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from fatigue_cli.formats.components import OUR_ORDER, Layout
from fatigue_cli.formats.meshes import EXPORT_AGAIN
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.placing import on_own_mesh
from fatigue_cli.formats.readers import child
from fatigue_cli.formats.readers.keyed import Values, held, keyed_field
from fatigue_cli.formats.readers.nastran import elements
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError, require_extra, some
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Mesh

_ORDERS = {"solid": OUR_ORDER, "shell": ("xx", "yy", "xy"), "ply": ("xx", "yy", "xy", "xz", "yz")}


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    name, stored = source.name, _arrays(source, sources, choice.quantity)
    if not (labels := stored["labels"].tolist()):
        remedy = f"Ask for {choice.quantity.upper()} in solids or shells, in a linear analysis."
        tables = some(dict.fromkeys(stored["tables"].tolist()), 12)
        raise InputError(name, f"it has no {choice.quantity} tensor (it holds: {tables})", remedy)
    steps = [(label, partial(_values, stored, number, name)) for number, label in enumerate(labels)]
    field = keyed_field(name, steps).noting(f"{name}: components as pyNastran names them.")
    kinds = (
        elements.kind_of_case(int(analysis), int(subcase), int(row) + 1, value)
        for subcase, analysis, row, value in stored["cases"].tolist()
    )
    field, mesh = replace(field, shear="engineering").with_kinds(kinds), _mesh(stored, name)
    return field if mesh is None else on_own_mesh(field, mesh, name)


def read_mesh(source: Source, sources: Sources) -> Mesh:
    mesh = _mesh(_arrays(source, sources, "stress"), source.name)
    if mesh is None:
        raise InputError(source.name, "it has no mesh", "Give the bulk data file.")
    return mesh


def _arrays(source: Source, sources: Sources, quantity: str) -> Mapping[str, Array]:
    require_extra("pyNastran", "nastran", source.name)
    _require_end_mark(source)
    remedy = "Write it again with PARAM,POST,-1 and STRAIN(FIBER), if strain is wanted."
    return child.arrays_from(f"{__package__}.op2_child", source, sources, remedy, quantity=quantity)


def _require_end_mark(source: Source) -> None:
    """A table ends in a record that holds a zero. pyNastran keeps quiet about some cut files."""
    frame = source.head(4)
    mark = frame + bytes(max(frame)) + frame
    with source.path.open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - len(mark), 0))
        if file.read() != mark:
            raise InputError(source.name, "its last table is not closed", EXPORT_AGAIN)


def _values(stored: Mapping[str, Array], step: int, name: str) -> list[Values]:
    groups = []
    for key in (key for key in stored if key.startswith(f"{step}/") and key.endswith("/keys")):
        kind, (ids, second, *turned) = key.split("/")[2], stored[key].T
        if kind == "ply":
            points = elements.stress_points(ids, None, elements.plies(second), True)
        elif kind == "shell":
            points = elements.stress_points(ids, second, elements.fibres(len(ids)), True)
        else:
            points = elements.stress_points(ids, second, None, turned[0] != 0)
        groups.append(
            held(points, Layout(_ORDERS[kind], name).tensors(stored[f"{key[:-4]}values"]))
        )
    return groups


def _mesh(stored: Mapping[str, Array], name: str) -> Mesh | None:
    cards = {key[5:]: stored[key] for key in stored if key.startswith("card/")}
    return (
        elements.nastran_mesh(name, stored["nodes"], stored["positions"], cards) if cards else None
    )
