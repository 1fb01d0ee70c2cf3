"""Put the steps of several exports on one set of points: by id, never by row alone."""

from dataclasses import replace
from operator import itemgetter

import numpy as np

from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import EVERY_POINT, LeftOut, StressField
from fatigue_cli.model.ids import packed, repeated_row, rows_by_columns
from fatigue_cli.model.points import Points

SAME_PLACE = 1e-4
"""Of the largest coordinate: exports round coordinates to as few as six digits."""
_ONE_MODEL = "Export every load case from the same mesh, in the same way."


def join(first: StressField, other: StressField) -> StressField:
    """The steps of `first`, then those of `other`, on the points of `first`."""
    first, other = _without_connectors(first, other), _without_connectors(other, first)
    ours, theirs = first.points, other.points
    name, our_name = other.steps[0].file, first.steps[0].file
    order = matching(ours, theirs, name, our_name)
    steps = other.steps
    if order is not None:
        steps = tuple(step.through(itemgetter(order)) for step in steps)
    moved = _compare_places(ours, theirs, order, name, our_name)
    if (ours.mesh is None or ours.mesh.is_cloud) and theirs.mesh is not None:
        ours = theirs if order is None else theirs[order]
    return replace(
        first,
        points=ours,
        steps=first.steps + steps,
        notes=tuple(dict.fromkeys(first.notes + other.notes)),
        warnings=tuple(dict.fromkeys(first.warnings + other.warnings)),
        known_units=first.known_units | other.known_units,
        left_out=first.left_out + tuple(one for one in other.left_out if one not in first.left_out),
    ).warning("moved-points", *moved)


def connector_nodes(points: Points, others: Points) -> Array:
    """Which of the points lie only on springs or other lines, and are not among the others.

    A model with contact often has such nodes, which its modal twin lacks.
    """
    mesh = points.mesh
    is_comparable = points.location == others.location == "node" and points.numbered
    if mesh is None or mesh.is_cloud or not is_comparable or len(points) <= len(others):
        return np.zeros(len(points), bool)
    on_the_part = mesh.nodes_of(mesh.dimensions > 1)[points.places]
    return ~on_the_part & ~np.isin(points.ids, others.ids) & on_the_part.any()


def _without_connectors(field: StressField, other: StressField) -> StressField:
    """Only nodes that bear no stress are left out."""
    spare = connector_nodes(field.points, other.points)
    if not spare.any() or any(step.read(EVERY_POINT)[spare].any() for step in field.steps):
        return field
    reason = f"on no solid or shell, with no stress, and not in {other.steps[0].file}"
    return field.at(~spare).without([LeftOut.of("node", reason, field.points.ids[spare])], True)


def matching(ours: Points, theirs: Points, name: str, our_name: str) -> Integers | None:
    """The row in `theirs` of each of our points, or None where the rows already agree."""
    if len({ours.location, theirs.location} - {"point"}) > 1:
        cause = f"its stresses are at {theirs.location}s, those of {our_name} at {ours.location}s"
        raise InputError(name, cause, _ONE_MODEL)
    our_keys, their_keys = ours.key_columns(), theirs.key_columns(ours)
    if ours.parts is not None and theirs.parts is None:
        our_keys = ours.key_columns(replace(ours, parts=None))
    if all(map(np.array_equal, our_keys, their_keys)):
        return None
    if ours.numbered != theirs.numbered and len(ours) == len(theirs):
        if ours.mesh is not None and theirs.mesh is not None:
            return None  # The comparison of places then proves or refutes that the rows agree.
        cause = f"only one of it and {our_name} has ids, and there are no coordinates to match"
        raise InputError(name, cause, _ONE_MODEL)
    order = rows_by_columns(our_keys, their_keys)
    spare = np.ones(len(theirs), bool)
    spare[order[order >= 0]] = False
    if len(ours) != len(theirs) or spare.any():
        only = (our_name, ours, order < 0), (name, theirs, spare)
        examples = (
            f"only in {file}: {file_points.examples(lone)}"
            for file, file_points, lone in only
            if lone.any()
        )
        cause = f"its {len(theirs)} points are not the {len(ours)} of {our_name}"
        raise InputError(name, f"{cause} ({'; '.join(examples)})", _ONE_MODEL)
    return order


def twice_listed(points: Points) -> int | None:
    """The row of a point that an earlier row has too."""
    return repeated_row(packed(points.key_columns()))


def displaced(ours: Array, theirs: Array) -> Array:
    """Which of these positions differ by more than rounding."""
    return np.abs(ours - theirs).max(axis=1) > SAME_PLACE * np.abs(ours).max()


def _compare_places(
    ours: Points, theirs: Points, order: Integers | None, name: str, our_name: str
) -> tuple[str, ...]:
    """The same mesh may stand in another position, such as a gear retracted. No other may."""
    if ours.positions is None or theirs.positions is None:
        return ()
    moved = displaced(
        ours.positions, theirs.positions if order is None else theirs.positions[order]
    )
    if not moved.any():
        return ()
    cause = f"lie elsewhere than in {our_name}, such as {ours.examples(moved)}"
    assert ours.mesh is not None
    assert theirs.mesh is not None
    if order is None and not ours.mesh.is_cloud and ours.mesh.has_cells_of(theirs.mesh):
        return (
            f"{name} has the same cells, but {moved.sum()} points {cause}. "
            "Their tensors are taken to be in the same axes.",
        )
    raise InputError(name, f"it is another mesh: {moved.sum()} points {cause}", _ONE_MODEL)
