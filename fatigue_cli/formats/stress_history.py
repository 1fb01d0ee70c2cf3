"""A table whose rows are the steps of one point, read as one array however long it is."""

import numpy as np

from fatigue_cli.formats.exports import TABLE, reader_of
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.readers.stress_table import ANY_NAME, doubts
from fatigue_cli.formats.readers.table_columns import tensors_in
from fatigue_cli.formats.readers.table_points import Keys, scaled
from fatigue_cli.formats.sources import Source
from fatigue_cli.formats.table import read_table
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.field import StressField
from fatigue_cli.model.points import Points
from fatigue_cli.model.units import STRESS_UNITS


def read_history(
    source: Source, choice: Choice, unit: str | None
) -> tuple[StressField, Floats] | None:
    """The point, as a field with no steps, and its tensors (steps, 6) in MPa.

    It is None for any other export. Rows that name neither a point nor a step are steps.
    """
    if reader_of(source) is not TABLE or len(choice.fields) > 1:
        return None
    table = read_table(source, ANY_NAME)
    keys = Keys(table, has_leading_id=table.width == len(choice.order or ()) + 1)
    if (one_point := one_point_of(keys)) is None:
        return None
    point, order = one_point
    (tensor,) = tensors_in(table, choice, keys.spare)
    stored, is_stated = scaled(table, tensor.columns, "stress")
    known = frozenset(["MPa"] if is_stated or unit else [])
    field = StressField(point, (), (tensor.note,), known_units=known)
    if is_stated and STRESS_UNITS[unit or "MPa"] != 1:
        field = field.warning(
            "own-unit", f"{table.name} states its own unit, so {unit} does not apply."
        )
    field = field.warning("unused-column", *doubts(keys, [tensor]))
    to_mpa = 1.0 if is_stated else STRESS_UNITS[unit or "MPa"]
    return field, tensor.layout.tensors(stored)[order] * to_mpa


def one_point_of(keys: Keys) -> tuple[Points, Integers] | None:
    """The point and the rows in the order of their steps, if the table has just one point."""
    steps, table = keys.steps(), keys.table
    points = keys.points(steps)
    if len(keys.spare) == table.width:
        order = np.arange(len(table))
    elif len(steps) == len(table) and not np.ptp(points.key_columns(), axis=1).any():
        order = np.concatenate(list(steps.values()))
    else:
        return None
    return None if keys.coordinates else (points[order[:1]], order)
