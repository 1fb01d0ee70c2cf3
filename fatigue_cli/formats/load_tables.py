"""Load cases and cycles from tables, as the entries that a spectrum would hold."""

from collections.abc import Callable, Iterator

import numpy as np
from pydantic import Field

from fatigue_cli.formats.sn_tests import cycles_in_one
from fatigue_cli.formats.table import Table
from fatigue_cli.model import limits
from fatigue_cli.model.errors import InputError, suggest
from fatigue_cli.model.events import Channels
from fatigue_cli.model.result import Json
from fatigue_cli.model.schema import Section

_CASE = ("load case", "case", "load cases", "name", "lc", "id")
_FIRST = ("from", "first", "case a", "case 1", "load case 1", "a")
_SECOND = ("to", "second", "case b", "case 2", "load case 2", "b")
_COUNT = ("count", "cycles", "n")


class LoadTable(Section):
    """A row for each load case, and a column for each load."""

    file: str = Field(description="Name a table, relative to the spectrum.")
    channels: Channels | None = Field(
        default=None, description="Each column's load case, unless columns are named after them."
    )


def load_rows(
    table: Table,
    channels: dict[str, str] | None,
    cases: list[str],
    factor_of: Callable[[str, str | None, str], float],
) -> Iterator[tuple[str, Json, str]]:
    """Each row's name, its load case, and where it stands.

    `factor_of(column, its unit, load case)` converts a column.
    """
    limits.LOAD_CASES.require(len(table), table.name)
    limits.COMBINED_TERMS.require(len(table) * (table.width - 1), table.name)
    names = table.require(*_CASE)
    numeric = [c for c in range(table.width) if c != names and table.is_numeric(c)]
    if channels is None:
        of_column = {c: case for case in cases if (c := table.find(case)) not in (None, names)}
        for label in (table.names[c] for c in numeric if c not in of_column):
            remedy = "Give columns their load cases: {file: ..., channels: {Fz: vertical}}."
            cause = f'column "{label}" names no load case'
            raise InputError(table.name, cause, f"{suggest(label, cases)} {remedy}".strip())
    else:
        of_column = {table.require(label): case for label, case in channels.items()}
        table.name_unused([names, *of_column], is_doubtful=True)
    loads: Json = {}
    for column, case in of_column.items():
        assert column is not None
        factor = factor_of(table.names[column], table.unit_of_load(column, len(numeric) == 1), case)
        # The spectrum refuses what is not finite.
        with np.errstate(over="ignore", invalid="ignore"):
            loads[case] = loads.get(case, 0) + factor * table.numbers(column)
    if not loads:
        raise InputError(table.name, "it has no column of loads", "Check its header.")
    for row, name in enumerate(_names(table, names)):
        combine = {case: float(values[row]) for case, values in loads.items()}
        yield name, {"combine": combine}, table.where(row)


def cycle_rows(table: Table) -> Iterator[tuple[Json, str]]:
    """Each row's cycle, and where it stands."""
    limits.EVENTS.require(len(table), table.name)
    columns = [table.require(*aliases) for aliases in (_FIRST, _SECOND, _COUNT)]
    first, second = (_names(table, column) for column in columns[:2])
    counts = table.numbers(columns[2]) * cycles_in_one(table, columns[2])
    titles = table.find("name", "event", "cycle")
    table.name_unused([*columns, titles], is_doubtful=True)
    names = [""] * len(table) if titles is None else table.texts(titles)
    for row, name in enumerate(names):
        cycle = {"between": [first[row], second[row]], "count": float(counts[row])}
        yield ({"name": name} if name else {}) | cycle, table.where(row)


def _names(table: Table, column: int) -> list[str]:
    names = table.texts(column)
    if "" in names:
        cause = f'column "{table.names[column]}" is empty'
        raise InputError(table.where(names.index("")), cause, "Name a load case there.")
    return names
