"""Stresses in a table: typed, or saved by Abaqus, Workbench, ParaView or ourselves."""

from dataclasses import replace
from functools import partial

import numpy as np

from fatigue_cli.formats.joining import displaced
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.readers.abaqus.frames import kind_of_frame
from fatigue_cli.formats.readers.keyed import KeyedStep, Values, held, keyed_field
from fatigue_cli.formats.readers.table_columns import Tensor, tensors_in
from fatigue_cli.formats.readers.table_points import Keys, scaled
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.table import read_table
from fatigue_cli.formats.tables.footer import RowNames
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import IMAGINARY, Array, Integers
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Points
from fatigue_cli.model.step_kind import StepKind

ANY_NAME = RowNames(any_word=True)
"""A step may be called `max` or `mean`."""


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    table = read_table(source, ANY_NAME)
    keys = Keys(
        table, has_leading_id=bool(choice.order) and table.width == len(choice.order or ()) + 1
    )
    tensors, rows_by_step = tensors_in(table, choice, keys.spare), keys.steps()
    limits.STEPS.require(len(rows_by_step), table.name)
    points = keys.points(rows_by_step)
    keys.require_each_once(points, rows_by_step)
    steps: list[KeyedStep] = []
    stated = []
    for tensor in tensors:
        stored, is_stated = scaled(table, tensor.columns, choice.quantity)
        values = partial(_values, points, tensor.layout.tensors(stored))
        steps += [(label, partial(values, rows)) for label, rows in rows_by_step.items()]
        stated.append(is_stated)
    if len(set(stated)) > 1:
        raise InputError(table.name, "only some of the fields state a unit", "Give each its unit.")
    field = keyed_field(table.name, steps, keys.may_repeat)
    field = field.with_kinds(kind_of_frame(label) for label, _ in steps)
    if IMAGINARY[0] in table.names:  # As we write it. Its other columns are the real part.
        field = field.with_kinds(StepKind("harmonic") for _ in steps)
    field = replace(field, shear=tensors[0].shear, known_units=frozenset(["MPa"] * stated[0]))
    field = _with_positions(field.noting(*(tensor.note for tensor in tensors)), keys, rows_by_step)
    return field.warning("unused-column", *doubts(keys, tensors))


def _values(points: Points, tensors: Array, rows: Integers) -> list[Values]:
    return [held(points[rows], tensors[rows])]


def _with_positions(
    field: StressField, keys: Keys, rows_by_step: dict[str, Integers]
) -> StressField:
    if not keys.coordinates:
        return field
    positions, in_mm = keys.positions()
    if positions is None:
        return field
    first, *others = rows_by_step.values()
    for rows in others if not field.points.numbered else ():
        if (
            len(rows) == len(first)
            and (moved := displaced(positions[first], positions[rows])).any()
        ):
            cause = "with no ids, each step must list the same places in the same order"
            raise InputError(
                keys.table.where(int(rows[moved.argmax()])), cause, "Add a column of ids."
            )
    points = replace(field.points, mesh=Mesh.cloud(positions[first]))
    points = (
        replace(points, mesh_rows=np.arange(len(points))) if points.several_to_a_place else points
    )
    return replace(field, points=points, known_units=field.known_units.union(["mm"] * in_mm))


def doubts(keys: Keys, tensors: list[Tensor]) -> list[str]:
    """Beside all six components, a column that is not used is only noted."""
    table, used = keys.table, {column for tensor in tensors for column in tensor.columns}
    unread = [table.names[c] for c in keys.spare if c not in used and table.is_numeric(c)]
    if unread and (absent := tensors[0].layout.absent):
        return [
            f"{table.name}: {' '.join(absent)} are taken as zero, while {some(unread)} went unread."
        ]
    table.name_unused(set(range(table.width)).difference(keys.spare).union(used))
    return []
