"""Put the steps of several exports on one set of points: by id, never by row alone."""

from dataclasses import replace
from functools import partial

import numpy as np

from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.field import EVERY_POINT, Step, StressField
from fatigue_cli.model.points import Points, rows_of

SAME_PLACE = 1e-4
"""Of the largest coordinate: exports round coordinates to as few as six digits."""
_ONE_MODEL = "Export every load case from the same mesh, in the same way."


def join(first: StressField, other: StressField) -> StressField:
    """The steps of `first`, then those of `other`, on the points of `first`."""
    ours, theirs = first.points, other.points
    name, our_name = other.steps[0].file, first.steps[0].file
    if len({ours.location, theirs.location} - {"point"}) > 1:
        cause = f"its stresses are at {theirs.location}s, those of {our_name} at {ours.location}s"
        raise InputError(name, cause, _ONE_MODEL)
    order = _order(ours, theirs, name, our_name)
    steps = other.steps
    if order is not None:
        steps = tuple(
            replace(step, read=partial(_reordered, step, order), sliceable=False) for step in steps
        )
    moved = _compare_places(ours, theirs, order, name, our_name)
    return StressField(
        theirs if ours.mesh is None and order is None else ours,
        first.steps + steps,
        first.notes + other.notes,
        first.warnings + other.warnings + moved,
        first.known_units | other.known_units,
    )


def _reordered(step: Step, order: Integers, rows: slice) -> Array:
    return step.read(EVERY_POINT)[order[rows]]


def _order(ours: Points, theirs: Points, name: str, our_name: str) -> Integers | None:
    """The row in `theirs` of each of our points, or None where the rows already agree."""
    if np.array_equal(ours.ids, theirs.ids):
        return None
    if ours.numbered != theirs.numbered and len(ours) == len(theirs):
        if ours.mesh is not None and theirs.mesh is not None:
            return None  # The comparison of places then proves or refutes that the rows agree.
        cause = f"only one of it and {our_name} has ids, and there are no coordinates to match"
        raise InputError(name, cause, _ONE_MODEL)
    order = rows_of(ours.ids, theirs.ids)
    if len(ours) != len(theirs) or (order < 0).any():
        only = {our_name: ours.ids[order < 0], name: np.setdiff1d(theirs.ids, ours.ids)}
        examples = (f"only in {file}: {some(ids, 5)}" for file, ids in only.items() if len(ids))
        cause = f"its {len(theirs)} points are not the {len(ours)} of {our_name}"
        raise InputError(name, f"{cause} ({'; '.join(examples)})", _ONE_MODEL)
    return order


def _compare_places(
    ours: Points, theirs: Points, order: Integers | None, name: str, our_name: str
) -> tuple[str, ...]:
    """The same mesh may stand in another position, such as a gear retracted. No other may."""
    if ours.positions is None or theirs.positions is None:
        return ()
    gaps = np.abs(ours.positions - (theirs.positions if order is None else theirs.positions[order]))
    moved = gaps.max(axis=1) > SAME_PLACE * np.abs(ours.positions).max()
    if not moved.any():
        return ()
    cause = f"lie elsewhere than in {our_name}, such as {some(ours.ids[moved], 5)}"
    assert ours.mesh is not None
    assert theirs.mesh is not None
    cells = ours.mesh.connectivity
    if order is None and len(cells) and np.array_equal(cells, theirs.mesh.connectivity):
        return (
            f"{name} has the same cells, but {moved.sum()} points {cause}. "
            "Their tensors are taken to be in the same axes.",
        )
    raise InputError(name, f"it is another mesh: {moved.sum()} points {cause}", _ONE_MODEL)
