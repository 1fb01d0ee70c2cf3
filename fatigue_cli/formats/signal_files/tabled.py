"""Channels that are the columns of a table."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from fatigue_cli.formats.signal_files.channels import Recorded, numbered, the_only
from fatigue_cli.formats.table import Table
from fatigue_cli.formats.tables.numbers import refusal_of
from fatigue_cli.model.arrays import Floats

_TIME = ("time", "t", "seconds", "zeit", "tempo", "temps", "timestamp", "elapsed time", "s")
_COUNTERS = (*_TIME, "index", "sample", "record", "#")
_SECONDS = {"s": 1.0, "sec": 1.0, "secs": 1.0, "ms": 1e-3, "us": 1e-6, "min": 60.0, "h": 3600.0}


def pieces(tables: Iterable[Table], wanted: Sequence[str]) -> Iterator[Recorded]:
    columns: list[int] = []
    for table in tables:
        if not columns:
            loads = _loads(table)
            columns = _columns(table, wanted, loads)
            table.name_unused(set(range(table.width)).difference(loads).union(columns))
        yield Recorded(
            tuple(table.label(column) for column in columns),
            tuple(table.unit_of_load(column, len(loads) == 1) for column in columns),
            np.column_stack([table.samples(column) for column in columns]),
            partial(_describe, table, columns),
            _times(table, columns),
        )


def _describe(table: Table, columns: list[int], row: int, channel: int) -> tuple[str, str]:
    cell = table.texts(columns[channel], with_errors=True)[row]
    return table.where(row, columns[channel]), refusal_of(cell).cause


def _loads(table: Table) -> list[int]:
    """A column T that falls is a torque or a temperature, and no time."""
    aliases = _COUNTERS if table.width > 1 else ("time",)
    counters = {column for alias in aliases for column in table.called(alias)}
    return [
        column
        for column in range(table.width)
        if table.is_numeric(column)
        and not (column in counters and not (np.diff(table.samples(column)) < 0).any())
    ]


def _columns(table: Table, wanted: Sequence[str], loads: list[int]) -> list[int]:
    labels = [table.label(column) for column in range(table.width)]
    if not wanted:
        # With no column of numbers, reading the one that should have them names the fault.
        unread = [column for column in range(table.width) if not table.is_numeric(column)]
        return [the_only(loads or unread[-1:], labels, table.name)]
    matches = ((typed, table.find(typed)) for typed in wanted)
    return [numbered(typed, labels, table.name) if c is None else c for typed, c in matches]


def _times(table: Table, channels: Sequence[int]) -> Floats | None:
    """In seconds, or NaN."""
    for column in (c for alias in _TIME for c in table.called(alias) if c not in channels):
        if not table.is_numeric(column):
            if (seconds := _of_dates(table.texts(column))) is not None:
                return seconds
        elif factor := _SECONDS.get((table.unit(column, _SECONDS.get) or "s").lower()):
            return table.samples(column) * factor
    return None


def _of_dates(texts: list[str]) -> Floats | None:
    """Only those of ISO 8601, such as 2024-03-01 12:00:00.1, have one reading."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of a time zone, which is applied.
            dates = np.array(texts, "datetime64[us]")
    except (ValueError, OverflowError):
        return None
    return (dates - np.datetime64("2020")) / np.timedelta64(1, "s")
