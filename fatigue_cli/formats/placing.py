"""Put points that are known by id on a mesh, and account for the rest of that mesh."""

from dataclasses import replace
from functools import partial

import numpy as np

from fatigue_cli.formats.joining import displaced
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.cells import SHAPE_OF_VTK_TYPE
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.field import LeftOut, StressField
from fatigue_cli.model.ids import packed, repeated_row, rows_by_columns, rows_of
from fatigue_cli.model.mesh import Group, Mesh
from fatigue_cli.model.points import CENTRE, Location, Points

_SAME_MODEL = "Give the mesh that was solved."


def on_own_mesh(field: StressField, mesh: Mesh, name: str) -> StressField:
    """For a reader, whose points and mesh come from the one file `name`."""
    return accounted(replace(field, points=_placed(field.points, mesh, name)))


def on_given_mesh(field: StressField, mesh: Mesh, name: str) -> StressField:
    """For --mesh. Coordinates that the export has must agree with it."""
    points, warnings = field.points, []
    if points.mesh is not None and _is_expanded(points.mesh, mesh):
        with_sets = replace(points.mesh, groups=partial(_groups_of_both, points.mesh, mesh))
        note = (
            f"The export's solids stand for shells or beams of {name}, which gives only its sets."
        )
        return replace(field, points=replace(points, mesh=with_sets)).noting(note)
    bare = replace(points, mesh=None, mesh_rows=None, node_rows=None)
    if points.location == "point":
        bare = replace(bare, location=_nodes_or_elements(points, mesh, name))
    ids = mesh.cell_ids if bare.on_cells else mesh.node_ids
    if not points.numbered or (ids is None and points.location == "point"):
        placed = _by_row(bare, mesh, name)
        if points.mesh is None and ids is not None:
            warnings.append(f"The export has no ids, so its rows are taken in the order of {name}.")
    elif ids is None:
        cause = f"it has no ids of {'elements' if bare.on_cells else 'nodes'} to join the export by"
        raise InputError(name, cause, "Give the solver's deck, or a result file that has the mesh.")
    else:
        placed = _placed(bare, mesh, name)
    comparable = points.mesh is not None and not (points.mesh.is_cloud and placed.on_cells)
    ours, theirs = placed.positions, points.positions if comparable else None
    if ours is not None and theirs is not None and (moved := displaced(ours, theirs)).any():
        cause = f"points lie elsewhere in it than in the export: {points.examples(moved)}"
        raise InputError(name, cause, f"{_SAME_MODEL} Check its unit of length.")
    field = replace(field, points=placed).warning("rows-in-order", *warnings)
    return accounted(field) if points.mesh is None or points.mesh.is_cloud else field


def _is_expanded(own: Mesh, deck: Mesh) -> bool:
    """CalculiX solves a shell or a beam as a solid with the same number, on new nodes."""
    if own.cell_ids is None or deck.cell_ids is None or len(own.types) != len(deck.types):
        return False
    if (rows := rows_of(deck.cell_ids, own.cell_ids)).min(initial=0) < 0:
        return False
    return bool((own.dimensions[rows] > deck.dimensions).any())


def _groups_of_both(own: Mesh, deck: Mesh) -> list[Group]:
    """A set with a node that was replaced is not kept, since it would select too little."""
    groups = list(own.groups())
    for group in deck.groups():
        ours, theirs = (mesh.cell_ids if group.of_cells else mesh.node_ids for mesh in (own, deck))
        assert ours is not None
        assert theirs is not None
        if (rows := rows_of(theirs[group.rows], ours)).min(initial=0) >= 0:
            groups.append(Group(group.kind, group.name, group.of_cells, rows))
    return groups


def accounted(field: StressField) -> StressField:
    """With a record of the nodes or elements that have no stress."""
    points, mesh = field.points, field.points.mesh
    if mesh is None or points.mesh_rows is None:
        return field
    bare = np.ones(points.map_size, bool)
    bare[points.mesh_rows] = False
    ids = mesh.cell_ids if points.on_cells else mesh.node_ids
    ids = np.arange(len(bare)) if ids is None else ids
    if points.on_cells:
        reason = "for which the export has no stress tensor"
        return field.without(
            LeftOut.of(
                f"{SHAPE_OF_VTK_TYPE[kind].name} element", reason, ids[bare & (mesh.types == kind)]
            )
            for kind in np.unique(mesh.types[bare])
        )
    midside = mesh.midside_nodes()
    if midside.any() and bare[midside].all():
        # A viewer leaves a hole for each cell with a node that has no value.
        field = replace(field, points=replace(points, mesh=mesh.linear()))
        left = LeftOut.of("midside node", "since stresses are given at corners only", ids[midside])
        field, bare = field.without([left], expected=True), bare & ~midside
    return field.without([LeftOut.of("node", "for which the export has no stress", ids[bare])])


def _placed(points: Points, mesh: Mesh, name: str) -> Points:
    rows = _rows(points, points.ids, mesh, points.on_cells, name)
    if (rows < 0).any():
        examples = points.examples(rows < 0)
        what = "elements" if points.on_cells else "nodes"
        raise InputError(name, f"the mesh lacks {what} that have a stress: {examples}", _SAME_MODEL)
    in_order = len(rows) == len(mesh.types if points.on_cells else mesh.nodes) and (
        not points.several_to_a_place and np.array_equal(rows, np.arange(len(rows)))
    )
    placed = replace(points, mesh=mesh, mesh_rows=None if in_order else rows)
    if points.location != "element-node" or points.within is None:
        return placed
    nodes = _rows(points, points.within, mesh, False, name)
    cells = np.repeat(np.arange(len(mesh.types)), np.diff(mesh.offsets))
    strangers = (rows_by_columns([rows, nodes], [cells, mesh.connectivity]) < 0) & (
        points.within != CENTRE
    )
    if strangers.any():
        examples = points.examples(strangers)
        raise InputError(
            name, f"in the mesh, these elements lack their node: {examples}", _SAME_MODEL
        )
    return replace(placed, node_rows=np.where(points.within == CENTRE, -1, nodes))


def _rows(points: Points, wanted: Array, mesh: Mesh, of_cells: bool, name: str) -> Integers:
    ids, parts = (mesh.cell_ids, mesh.cell_parts) if of_cells else (mesh.node_ids, mesh.node_parts)
    if ids is None:
        return rows_of(wanted, np.arange(len(mesh.types if of_cells else mesh.nodes)))
    if points.parts and parts and len(parts.names) > 1:
        return rows_by_columns([points.parts.codes_among(parts.names), wanted], [parts.codes, ids])
    if parts and repeated_row(ids) is not None:
        cause = f"its ids start anew in each of {some(parts.names)}, and the export names no part"
        raise InputError(name, cause, "Give the table a column called part.")
    if points.parts and repeated_row(packed(points.key_columns()[1:])) is not None:
        cause = f"it is one part, and the export's ids start anew in {some(points.parts.names)}"
        raise InputError(name, cause, _SAME_MODEL)
    return rows_of(wanted, ids)


def _by_row(points: Points, mesh: Mesh, name: str) -> Points:
    what, count = ("cells", len(mesh.types)) if points.on_cells else ("nodes", len(mesh.nodes))
    if not np.array_equal(np.unique(points.ids), np.arange(count)):
        cause = f"it has no ids to join by, and the export's points are not its {count} {what}"
        raise InputError(name, cause, _SAME_MODEL)
    return _placed(points, replace(mesh, node_ids=None, cell_ids=None), name)


def _nodes_or_elements(points: Points, mesh: Mesh, name: str) -> Location:
    """For an export that does not say: whichever has just these points, or else has them all."""
    ids = np.unique(points.ids)
    sizes: dict[Location, tuple[int, Array | None]] = {
        "node": (len(mesh.nodes), mesh.node_ids),
        "element": (len(mesh.types), mesh.cell_ids),
    }
    holding = [
        location
        for location, (size, of_location) in sizes.items()
        if (
            np.isin(ids, of_location).all()
            if points.numbered and of_location is not None
            else size == len(ids)
        )
    ]
    holding = [location for location in holding if sizes[location][0] == len(ids)] or holding
    if len(holding) != 1:
        fit = "could be" if holding else "are not"
        cause = f"the export's {len(ids)} points {fit} its {len(mesh.nodes)} nodes or its cells"
        raise InputError(name, cause, f"{_SAME_MODEL} In a table, call the ids node or element.")
    return holding[0]
