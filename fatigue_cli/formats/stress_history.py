"""A table whose rows are the steps of one point, read as one array however long it is."""

import numpy as np

from fatigue_cli.formats.exports import TABLE, reader_of
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.readers.stress_table import UNITS, doubts
from fatigue_cli.formats.readers.table_columns import tensors_in
from fatigue_cli.formats.readers.table_points import Keys, scaled
from fatigue_cli.formats.sources import Source
from fatigue_cli.formats.table import read_table
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.field import StressField
from fatigue_cli.model.units import STRESS_UNITS


def read_history(
    source: Source, choice: Choice, unit: str | None
) -> tuple[StressField, Floats] | None:
    """The point, as a field with no steps, and its tensors (steps, 6) in MPa.

    It is None for any other export. Rows that name neither a point nor a step are steps.
    """
    if reader_of(source) is not TABLE or len(choice.fields) > 1:
        return None
    table = read_table(source)
    keys = Keys(table, has_leading_id=table.width == len(choice.order or ()) + 1)
    steps = keys.steps()
    points = keys.points(steps)
    if len(keys.spare) == table.width:
        order = np.arange(len(table))
    elif len(steps) == len(table) and not np.ptp(points.key_columns(), axis=1).any():
        order = np.concatenate(list(steps.values()))
    else:
        return None
    if keys.coordinates:
        return None
    (tensor,) = tensors_in(table, choice, keys.spare)
    stored, is_stated = scaled(table, tensor.columns, UNITS["stress"])
    known = frozenset(["MPa"] if is_stated or unit else [])
    field = StressField(points[order[:1]], (), (tensor.note,), known_units=known)
    if is_stated and STRESS_UNITS[unit or "MPa"] != 1:
        field = field.warning(
            "own-unit", f"{table.name} states its own unit, so {unit} does not apply."
        )
    field = field.warning("unused-column", *doubts(keys, [tensor]))
    to_mpa = 1.0 if is_stated else STRESS_UNITS[unit or "MPa"]
    return field, tensor.layout.tensors(stored)[order] * to_mpa
