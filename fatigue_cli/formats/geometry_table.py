"""A table of a crack's geometry factor Y against its size."""

from math import inf

import numpy as np

from fatigue_cli.formats.sources import Source
from fatigue_cli.formats.table import read_table
from fatigue_cli.formats.tables.column_units import UNITS
from fatigue_cli.model.crack.geometries import Tabulated
from fatigue_cli.model.errors import InputError, suggest


def read_geometry_table(source: Source, to_mm: float) -> Tabulated:
    """The sizes come out in the unit of which one is `to_mm` mm."""
    table = read_table(source)
    if table.width != 2 or len(table) < 2:
        remedy = "Give two columns, the crack size and Y, with at least two rows."
        raise InputError(table.name, "it is no table of Y", remedy)
    size = int(table.find("y", "beta", "factor") == 0)
    sizes, factors = table.numbers(size), table.numbers(1 - size)
    lengths = UNITS["length"]
    if unit := table.unit(size, lengths.factor_of):
        if (factor := lengths.factor_of(unit)) is None:
            cause = f'"{unit}" is no known length unit'
            raise InputError(table.name, cause, suggest(unit, lengths.usual))
        sizes = sizes * (factor / to_mm)
    wrong = np.flatnonzero((np.diff(sizes, prepend=-inf) <= 0) | (sizes < 0) | (factors <= 0))
    if len(wrong):
        cause = "the sizes must rise from 0 or more, and Y must be above 0"
        raise InputError(table.where(wrong[0]), cause, "Check this row.")
    return Tabulated(type="table", points=list(zip(sizes.tolist(), factors.tolist(), strict=True)))
