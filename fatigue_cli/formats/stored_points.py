"""The points and the mesh of a result file."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from fatigue_cli.formats import hdf5
from fatigue_cli.formats.guarded import load, load_json, store, store_json
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.mesh import Group, Mesh
from fatigue_cli.model.points import Points

_NO_MESH = Mesh(np.empty((0, 3)), np.empty(0, np.int64), np.zeros(1, np.int64), np.empty(0, "u1"))
_GRID = {"Points": "nodes", "Connectivity": "connectivity", "Offsets": "offsets", "Types": "types"}
_OF_POINTS = {
    "id": "ids",
    "mesh_row": "mesh_rows",
    "within": "within",
    "node_row": "node_rows",
    "own_axes": "own_axes",
    "layer": "layers",
    "part": "parts",
}
_OF_MESH = {name[:-1]: name for name in ("node_ids", "cell_ids", "node_parts", "cell_parts")}


def write_points(root: Any, ours: Any, points: Points, with_names: bool) -> None:
    """The mesh's ids and sets are stored `with_names`: for a file that is to serve as an export."""
    mesh, grid = points.mesh or _NO_MESH, root.create_group("VTKHDF")
    grid.attrs["Version"] = np.array([2, 0], np.int64)
    grid.attrs["Type"] = np.bytes_("UnstructuredGrid")
    grid["NumberOfPoints"] = [len(mesh.nodes)]
    grid["NumberOfCells"] = [len(mesh.types)]
    grid["NumberOfConnectivityIds"] = [len(mesh.connectivity)]
    grid.create_group("PointData")
    grid.create_group("CellData")
    _store_members(grid, mesh, _GRID)
    _store_members(ours.create_group("points"), points, _OF_POINTS)
    ours["points"].attrs.update(location=points.location, numbered=int(points.numbered))
    if with_names:
        _store_members(ours.create_group("mesh"), mesh, _OF_MESH)
        groups = mesh.groups()
        store_json(ours, "mesh/groups", [[*group[:3], len(group.rows)] for group in groups])
        store(
            ours,
            "mesh/group_rows",
            np.concatenate([_NO_MESH.connectivity, *(g.rows for g in groups)]),
        )


def read_points(root: Any, ours: Any, name: str) -> Points:
    mesh = Mesh(*(load(root["VTKHDF"][key], name) for key in _GRID))
    if "mesh" in ours:
        groups: Callable[[], list[Group]] = cache(partial(_groups, ours["mesh"], name))
        mesh = replace(mesh, groups=groups, **_members(ours["mesh"], _OF_MESH, name))
    group = ours["points"]
    points = Points(
        group.attrs["location"],
        numbered=bool(group.attrs["numbered"]),
        mesh=mesh if len(mesh.nodes) else None,
        **_members(group, _OF_POINTS, name),
    )
    places = len(mesh.types if points.on_cells else mesh.nodes)
    if points.mesh is not None and points.mesh_rows is None and len(points) != places:
        cause = f"its {len(points)} points do not fit its mesh"
        raise InputError(name, cause, "It is damaged: make it again.")
    return points


def _store_members(group: Any, owner: object, members: dict[str, str]) -> None:
    for key, member in members.items():
        if isinstance(values := getattr(owner, member), Labels):
            store(group, key, values.codes)
            store_json(group, f"{key}_names", values.names)
        elif values is not None:
            store(group, key, values)


def _members(group: Any, members: dict[str, str], name: str) -> dict[str, Any]:
    found = {member: load(group[key], name) for key, member in members.items() if key in group}
    for key, member in members.items():
        if f"{key}_names" in group:
            found[member] = Labels(found[member], tuple(load_json(group[f"{key}_names"], name)))
    return found


def _groups(stored: Any, name: str) -> list[Group]:
    with hdf5.reading(name):
        listed, rows = load_json(stored["groups"], name), load(stored["group_rows"], name)
    members = np.split(rows, np.cumsum([size for *_, size in listed], dtype=np.int64))
    return [
        Group(each[0], each[1], each[2], own) for each, own in zip(listed, members, strict=False)
    ]
