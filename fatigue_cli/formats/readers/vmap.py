"""VMAP: states of one or more parts, at nodes, elements, integration points or element-nodes."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from fatigue_cli.formats import hdf5
from fatigue_cli.formats.components import USUAL_ORDER, Layout
from fatigue_cli.formats.meshes import AS_VTK, Cells, group_by_id, ids_in, in_space, mesh_of
from fatigue_cli.formats.named_arrays import Choice, NamedArray, choose_names, layout_of
from fatigue_cli.formats.placing import on_own_mesh
from fatigue_cli.formats.readers.keyed import KeyedStep, Values, keyed_field
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.ids import rows_of
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.mesh import Group, Mesh, offsets_of
from fatigue_cli.model.points import Points

_NODE, _ELEMENT, _INTEGRATION_POINT, _ELEMENT_NODE = 2, 3, 4, 6
_FAMILIES = {"POINT": "vertex", "LINE": "line", "TRIANGLE": "triangle", "QUAD": "quad"}
_FAMILIES |= {"TETRA": "tetra", "PYRAMID": "pyramid", "WEDGE": "wedge", "HEXA": "hexahedron"}
# The order of the nodes that follow these is not that of VTK, or is not known to be.
_MOST_NODES = {"wedge": 15, "hexahedron": 20}


class _Part(NamedTuple):
    """`elements` is the file's table; `own_axes` and `inner_points` have a value for each."""

    name: str
    node_ids: Integers
    positions: Array
    elements: Array
    blocks: list[Cells]
    own_axes: Array
    inner_points: Integers


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    root, name = hdf5.open_file(source, sources), source.name
    with hdf5.reading(name):
        parts, states = _parts(root["VMAP"], name), _in_order(root["VMAP"].get("VARIABLES", {}))
        held = {
            key: variable
            for state in states
            for part in _in_order(state)
            for key, variable in part.items()
        }
        tensors = [key for key, variable in held.items() if _width(variable) in USUAL_ORDER]
        ranked = ["STRESS_CAUCHY"] * (choice.quantity == "stress" and "STRESS_CAUCHY" in tensors)
        steps: list[KeyedStep] = []
        notes = []
        for key in choose_names(
            tensors if choice.fields else ranked or tensors,
            choice,
            name,
            held,
            "Export STRESS_CAUCHY.",
        ):
            array = NamedArray(key, "point", _width(held[key]), np.empty(0).__getitem__)
            layout, note = layout_of(array, choice, name)
            notes.append(note)
            for state in (
                candidate
                for candidate in states
                if any(key in part for part in _in_order(candidate))
            ):
                label = f"{_title(state)}, {hdf5.text(state.attrs.get('MYSTATENAME', ''))}".strip(
                    ", "
                )
                steps.append((label, partial(_values, state, key, parts, layout)))
        of_abaqus = hdf5.text(held[key].attrs.get("MYVARIABLEDESCRIPTION", "")).startswith("Abaqus")
        mesh = _mesh(root["VMAP"], parts, name)
    field = replace(
        keyed_field(name, steps), notes=tuple(notes), shear="engineering" if of_abaqus else None
    )
    return on_own_mesh(field, mesh, name)


def read_mesh(source: Source, sources: Sources) -> Mesh:
    root = hdf5.open_file(source, sources)
    with hdf5.reading(source.name):
        return _mesh(root["VMAP"], _parts(root["VMAP"], source.name), source.name)


def _title(group: Any) -> str:
    return str(group.name).rpartition("/")[2]


def _in_order(group: Any) -> list[Any]:
    """So that STATE-10 comes after STATE-2."""
    members = [group[key] for key in group if hasattr(group[key], "keys")]
    return sorted(members, key=lambda member: [*map(int, re.findall(r"\d+", _title(member)))])


def _width(variable: Any) -> int:
    return int((*variable["MYVALUES"].shape, 1)[1]) if "MYVALUES" in variable else 0


def _values(state: Any, key: str, parts: dict[str, _Part], layout: Layout) -> list[Values]:
    groups = []
    with hdf5.reading(layout.where):
        for group_of_part in (candidate for candidate in _in_order(state) if key in candidate):
            part, variable = parts[_title(group_of_part)], group_of_part[key]
            points = _points(variable, part, layout.where)
            if (len(points), len(layout.order)) != variable["MYVALUES"].shape:
                cause = f"its values do not fit its {len(points)} {points.location}s"
                raise InputError(
                    layout.where, cause, "Export one layer, or use the solver's own file."
                )
            points = replace(points, parts=Labels.repeated([part.name], [len(points)]))
            groups.append(Values(points, partial(_tensors, variable["MYVALUES"], layout)))
    return groups


def _tensors(dataset: Any, layout: Layout) -> Array:
    return layout.tensors(hdf5.whole(dataset, layout.where))


def _points(variable: Any, part: _Part, where: str) -> Points:
    location = int(variable.attrs["MYLOCATION"])
    every = part.elements["myIdentifier"].astype(np.int64)
    listed = (
        hdf5.whole(variable["MYGEOMETRYIDS"], where).ravel() if "MYGEOMETRYIDS" in variable else ()
    )
    ids = np.asarray(
        listed if len(listed) else part.node_ids if location == _NODE else every, np.int64
    )
    if location == _NODE:
        return Points("node", ids, True)
    rows = rows_of(ids, every)
    if location not in (_ELEMENT, _INTEGRATION_POINT, _ELEMENT_NODE) or rows.min() < 0:
        raise InputError(
            where, "its values are not at nodes or elements of the mesh", "Export it again."
        )
    if location == _ELEMENT:
        return Points("element", ids, True, own_axes=part.own_axes[rows])
    nodes, counts = part.elements["myConnectivity"][rows], part.inner_points[rows]
    if location == _ELEMENT_NODE:
        counts = np.fromiter(map(len, nodes), np.int64)
        within = np.concatenate(nodes).astype(np.int64)
    else:
        if len(set(part.elements["myElementType"][rows])) == 1:
            counts = np.full(len(ids), len(variable["MYVALUES"]) // len(ids))
        within = np.arange(counts.sum()) - np.repeat(offsets_of(counts)[:-1], counts) + 1
    points = Points("element-node", np.repeat(ids, counts), True, within=within)
    points = replace(points, own_axes=np.repeat(part.own_axes[rows], counts))
    return points if location == _ELEMENT_NODE else replace(points, location="integration-point")


def _table(system: Any, key: str, name: str) -> dict[int, Any]:
    rows = hdf5.whole(system[key], name).ravel() if key in system else ()
    return {int(row["myIdentifier"]): row for row in rows}


def _parts(vmap: Any, name: str) -> dict[str, _Part]:
    keys = "ELEMENTTYPES", "INTEGRATIONTYPES", "COORDINATESYSTEM"
    kinds, rules, systems = (_table(vmap["SYSTEM"], key, name) for key in keys)
    turned = [
        k for k, row in systems.items() if not np.allclose(row["myAxisVectors"], np.eye(3).ravel())
    ]
    parts: dict[str, _Part] = {}
    for group in _in_order(vmap["GEOMETRY"]):
        node_ids = hdf5.whole(group["POINTS/MYIDENTIFIERS"], name).ravel().astype(np.int64)
        positions = in_space(
            hdf5.whole(group["POINTS/MYCOORDINATES"], name).reshape(len(node_ids), -1)
        )
        elements = hdf5.whole(group["ELEMENTS/MYELEMENTS"], name).ravel()
        own_axes, blocks = np.isin(elements["myCoordinateSystem"], turned), []
        inner = np.zeros(len(elements), np.int64)
        for kind in np.unique(elements["myElementType"]):
            chosen = elements["myElementType"] == kind
            blocks.append(_cells(elements[chosen], hdf5.text(kinds[kind]["myTypeName"]), name))
            own_axes[chosen] |= blocks[-1].shape.dimension == 2 and bool(positions[:, 2].any())
            rule = rules.get(kinds[kind]["myIntegrationType"])
            inner[chosen] = 0 if rule is None else min(rule["myNumberOfPoints"], 1000)
        title = hdf5.text(group.attrs.get("MYNAME", "")) or _title(group)
        title += f" {_title(group)}" * any(title == part.name for part in parts.values())
        parts[_title(group)] = _Part(title, node_ids, positions, elements, blocks, own_axes, inner)
    return parts


def _cells(elements: Array, kind: str, name: str) -> Cells:
    family = next((family for word, family in _FAMILIES.items() if word in kind.upper()), None)
    if family is None:
        raise InputError(name, f'elements of type "{kind}" are not read', "Use the usual shapes.")
    nodes = np.stack(list(elements["myConnectivity"]))[:, : _MOST_NODES.get(family)]
    return AS_VTK.cells(family, nodes, elements["myIdentifier"])


def _mesh(vmap: Any, parts: dict[str, _Part], name: str) -> Mesh:
    every, names = parts.values(), [part.name for part in parts.values()]
    labels = (
        Labels.repeated(names, [len(part.node_ids) for part in every]),
        Labels.repeated(names, [len(part.elements) for part in every]),
    )
    return mesh_of(
        name,
        np.concatenate([part.positions for part in every]),
        [block for part in every for block in part.blocks],
        np.concatenate([part.node_ids for part in every]),
        cache(lambda: list(_groups(vmap, parts, name))),
        labels,
    )


def _groups(vmap: Any, parts: dict[str, _Part], name: str) -> Iterator[Group]:
    firsts = {False: 0, True: 0}
    with hdf5.reading(name):
        for key, part in parts.items():
            ids = {
                False: part.node_ids,
                True: ids_in(part.blocks),
            }
            for stored in _in_order(vmap["GEOMETRY"][key].get("GEOMETRYSETS", {})):
                of_cells = bool(stored.attrs["MYSETTYPE"])
                title = hdf5.text(stored.attrs["MYSETNAME"])
                # A set of faces lists an element and its face in turn.
                members = stored["MYGEOMETRYSETDATA"][()].ravel()[
                    :: max(stored.attrs["MYSETINDEXTYPE"], 1)
                ]
                title = f"{part.name}.{title}" if len(parts) > 1 else title
                group = group_by_id("set", title, of_cells, members, ids[of_cells])
                yield group._replace(rows=group.rows + firsts[of_cells])
            firsts = {of_cells: first + len(ids[of_cells]) for of_cells, first in firsts.items()}
