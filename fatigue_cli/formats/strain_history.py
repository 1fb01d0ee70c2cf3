"""A table of strains alone, whose rows are the steps of one point."""

from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.exports import TABLE, reader_of
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.readers.stress_table import ANY_NAME
from fatigue_cli.formats.readers.table_columns import has_only_strains, tensors_in
from fatigue_cli.formats.readers.table_points import Keys, scaled
from fatigue_cli.formats.sources import Source
from fatigue_cli.formats.stress_history import one_point_of
from fatigue_cli.formats.table import read_table, stream_table
from fatigue_cli.model.arrays import COMPONENTS, Array, Floats
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.field import Shear, StressField

LARGEST_STRAIN = 0.2
"""No metal lasts for more than a few cycles of this, so more must be in percent."""


class StrainHistory(NamedTuple):
    """`strain` (6, steps) has the tensor's shear strains, in the components that are `given`."""

    field: StressField
    strain: Floats
    given: Array


def holds_only_strains(source: Source) -> bool:
    if reader_of(source) is not TABLE:
        return False
    with source.path.open("rb") as file:
        return has_only_strains(next(stream_table(file, source.name, source.part)))


def read_strain_history(source: Source, declared: Shear | None) -> StrainHistory:
    """What the names say of shear wins over what is `declared`."""
    table = read_table(source, ANY_NAME)
    keys = Keys(table, has_leading_id=False)
    if (one_point := one_point_of(keys)) is None:
        cause = "it has strains and no stresses, at several points or at coordinates"
        raise InputError(
            table.name, cause, "Export the stresses too, or keep the rows of one point."
        )
    (point, order), (tensor,) = one_point, tensors_in(table, Choice(quantity="strain"), keys.spare)
    strain = tensor.layout.tensors(scaled(table, tensor.columns, "strain")[0])[order].T
    if abs(strain).max() > LARGEST_STRAIN:
        row = order[abs(strain).max(axis=0).argmax()]
        remedy = "State its unit in the header, as in exx [%] or exx [microstrain]."
        raise InputError(table.where(int(row)), f"a strain is {abs(strain).max():g}", remedy)
    shear = tensor.shear or declared
    if shear is None and strain[3:].any():
        cause = "it does not say whether its shear strains are engineering strains"
        raise InputError(table.name, cause, "Give --shear-strain engineering, or tensor.")
    free = tensor.layout.absent
    notes = [
        f"{table.name} has only strains, so the stresses follow from the cyclic curve."
        + (f" The components {' '.join(free)} are not given, and carry no stress." if free else "")
    ]
    if shear:
        notes.append(f"{table.name}: the shear strains are {shear} strains.")
    field = StressField(point, (), tuple(notes), known_units=frozenset(["MPa"]))
    unread = [table.names[c] for c in keys.spare if c not in tensor.columns and table.is_numeric(c)]
    if unread:
        field = field.warning("unused-column", f"{table.name}: {some(unread)} went unread.")
    strain = np.array(strain, float, order="C")
    strain[3:] /= 2 if shear == "engineering" else 1
    return StrainHistory(field, strain, np.array([name[-2:] not in free for name in COMPONENTS]))
