"""Tables of spectral densities: a column of frequencies, and one for each PSD."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from fatigue_cli.formats.signals import is_a_recording
from fatigue_cli.formats.sources import Source
from fatigue_cli.formats.table import Table, read_table, stream_table
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError, some, suggest
from fatigue_cli.model.psd import Psd
from fatigue_cli.model.unit_text import is_of_a_load

HIGHEST_FREQUENCY, LARGEST_DENSITY = 1e9, 1e60
_FREQUENCY = ("frequency", "freq", "f", "hz", "frequenz")
_TIME = ("time", "t", "seconds", "timestamp", "zeit")
_NOT_FREQUENCY = (*_TIME, "omega", "ω", "period")
_COUNTERS = ("index", "line", "no", "#")
_HERTZ = {"hz": 1.0, "1/s": 1.0, "khz": 1e3}
_SQUARED_PER_HERTZ = re.compile(r"\(?(.+?)\)?(?:\^|\*\*)?[2²](?:/Hz|[*·]?s)", re.IGNORECASE)
_FOR_SIGNAL = "If this is a measured signal, give --signal, or signal: in a job."


@dataclass(frozen=True, eq=False)
class PsdTable:
    """`columns` are those that hold densities. `frequencies` are in Hz, and rise."""

    table: Table
    frequencies: Floats
    columns: tuple[int, ...]

    def label(self, column: int) -> str:
        return self.table.label(column)

    def find(self, typed: str | None) -> int:
        """By name, or by number from 1 as in the file. With neither, the only one."""
        labels = [self.label(column) for column in self.columns]
        if typed is None:
            if len(labels) > 1:
                remedy = f"Choose a channel from: {some(labels, 30)}."
                raise InputError(self.table.name, f"it has {len(labels)} PSDs", remedy)
            return self.columns[0]
        column = self.table.find(typed)
        if column is None and typed.isdecimal() and len(typed) < 9:
            column = int(typed) - 1
        if column is None or column not in self.columns:
            raise InputError(self.table.name, f'it has no PSD "{typed}"', suggest(typed, labels))
        return column

    def name_unused(self, used: Collection[int]) -> None:
        """Among its PSDs."""
        self.table.name_unused({*range(self.table.width)} - {*self.columns} | {*used})

    def unit(self, column: int) -> str | None:
        """That of the signal, if the header gives one: MPa for MPa^2/Hz."""
        typed = self.table.unit(column, is_of_a_load)
        if typed is None:
            return None
        if found := _SQUARED_PER_HERTZ.fullmatch(typed.replace(" ", "")):
            return found[1]
        if self.table.units[column] is None:  # A title gives the unit of the signal itself.
            return typed
        cause = f'"{self.label(column)}" is in {typed}, which is no square per Hz'
        raise InputError(self.table.name, cause, f"Give a PSD, as in MPa^2/Hz. {_FOR_SIGNAL}")

    def psd(self, column: int, log_log: bool) -> Psd:
        density = self.table.quantities(column)
        if len(wrong := np.flatnonzero((density < 0) | (density > LARGEST_DENSITY))):
            value = density[wrong[0]]
            fault = "negative" if value < 0 else "beyond any load"
            cause = f'the PSD "{self.label(column)}" is {fault}: {value:g}'
            remedy = f"Give densities, not dB. {_FOR_SIGNAL}"
            raise InputError(self.table.where(wrong[0]), cause, remedy)
        if log_log and self.frequencies[0] == 0:
            remedy = "Start above it, or interpolate linearly."
            raise InputError(self.table.where(0), "a log-log line cannot start at 0 Hz", remedy)
        return Psd(self.frequencies, density, log_log)


def is_signal(source: Source) -> bool:
    """Whether the file itself says so: it is a recording, or has a time and no frequency."""
    if is_a_recording(source):
        return True
    with source.path.open("rb") as file:
        start = next(stream_table(file, source.name, source.part), None)
    return start is not None and start.find(*_FREQUENCY) is None and start.find(*_TIME) is not None


def read_psds(source: Source) -> PsdTable:
    """The frequency is the column of that name, or else the first."""
    table = read_table(source)
    named = table.find(*_FREQUENCY)
    if named is None and (other := table.find(*_NOT_FREQUENCY)) is not None:
        cause = f'it has a column "{table.names[other]}", and none of frequency in Hz'
        raise InputError(table.name, cause, _FOR_SIGNAL)
    first = named or 0
    counters = {table.find(name) for name in _COUNTERS}
    if first and not table.names[0]:  # The rows' numbers, as pandas writes them.
        counters.add(0)
    others = [column for column in range(table.width) if column not in {first, *counters}]
    columns = tuple(column for column in others if table.is_numeric(column)) or tuple(others)
    if not columns or len(table) < 2:
        remedy = (
            f"A PSD needs at least two rows, each with a frequency and a density. {_FOR_SIGNAL}"
        )
        raise InputError(table.name, f"it has only one {'row' if columns else 'column'}", remedy)
    return PsdTable(table, _frequencies(table, first), columns)


def _frequencies(table: Table, column: int) -> Floats:
    unit = table.unit(column, lambda unit: unit.lower() in _HERTZ) or "Hz"
    if unit.lower() not in _HERTZ:
        remedy = f"Give Hz or kHz, and densities per Hz. {_FOR_SIGNAL}"
        raise InputError(table.name, f"its frequency is in {unit}", remedy)
    with np.errstate(over="ignore"):
        frequencies = table.quantities(column) * _HERTZ[unit.lower()]
    if len(wrong := np.flatnonzero((frequencies < 0) | (frequencies > HIGHEST_FREQUENCY))):
        cause = f"the frequency is {frequencies[wrong[0]]:g} Hz"
        remedy = f"Give a one-sided PSD, from 0 to {HIGHEST_FREQUENCY:g} Hz."
        raise InputError(table.where(wrong[0]), cause, remedy)
    if len(wrong := np.flatnonzero(np.diff(frequencies) <= 0)):
        before, after = frequencies[wrong[0] : wrong[0] + 2]
        cause = f"the frequencies are not sorted: {after:g} Hz follows {before:g} Hz"
        remedy = "They must rise. For a step in a PSD, give two frequencies close together."
        raise InputError(table.where(wrong[0] + 1), cause, remedy)
    return frequencies
