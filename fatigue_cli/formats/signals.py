"""Measured channels, from a table or an RPC III file."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, BinaryIO

import numpy as np

from fatigue_cli.formats import rpc3
from fatigue_cli.formats.sources import Source
from fatigue_cli.formats.table import Table, stream_table
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError, some, suggest
from fatigue_cli.model.findings import Finding, warning

LARGEST_VALUE = 1e100
"""Beyond this, ranges and their powers could overflow."""
_TIME = ("time", "t", "seconds", "zeit", "tempo", "temps", "time_s", "timestamp")
_COUNTERS = (*_TIME, "index", "sample", "#")
_SECONDS = {None: 1.0, "s": 1.0, "sec": 1.0, "secs": 1.0, "ms": 1e-3, "min": 60.0, "h": 3600.0}


@dataclass(frozen=True)
class Signals:
    """`values` is (samples, channels), finite, in the units that the file states, if any.

    `time_step` is in seconds, where the file gives an even one.
    """

    names: tuple[str, ...]
    units: tuple[str | None, ...]
    values: Floats
    time_step: float | None = None
    warnings: tuple[Finding, ...] = ()


def read_signals(source: Source, wanted: Sequence[str] = ()) -> Signals:
    """`wanted` are names, or numbers from 1. With none, the file must have only one channel."""
    clock: list[Floats] = []
    with source.path.open("rb") as file:
        pieces = list(stream_signals(file, source.name, wanted, source.part, clock))
    whole = replace(pieces[0], values=np.concatenate([piece.values for piece in pieces]))
    if not clock or len(steps := np.diff(np.concatenate(clock))) == 0:
        return whole
    if steps.min() < 0:
        message = f"The time in {source.name} runs backward. Its rows are used in their order."
        return replace(whole, warnings=(warning("time-backward", message),))
    even = steps.min() > 0 and np.ptp(steps) <= 0.05 * steps.mean()
    return replace(whole, time_step=float(steps.mean()) if even else None)


def stream_signals(
    file: BinaryIO,
    name: str,
    wanted: Sequence[str] = (),
    sheet: str | None = None,
    clock: list[Floats] | None = None,
) -> Iterator[Signals]:
    """A few megabytes at a time, and at least once. A table's times are added to `clock`."""
    start = file.read(rpc3.BLOCK)
    if not start:
        raise InputError(name, "it is empty", "Check the program that made it.")
    whole = io.BufferedReader(_Rewound(start, file))
    if rpc3.recognises(start):
        yield from _of_recording(rpc3.Recording(whole, name), name, wanted)
        return
    columns: list[int] = []
    for table in stream_table(whole, name, sheet):
        columns = columns or _columns(table, wanted)
        values = np.column_stack([table.numbers(column) for column in columns])
        if len(huge := np.argwhere(np.abs(values) > LARGEST_VALUE)):
            cause = f"{values[tuple(huge[0])]:g} is beyond any load"
            raise InputError(table.where(huge[0, 0]), cause, "Check the recording.")
        if clock is not None and (times := _times(table, columns)) is not None:
            clock.append(times)
        names = tuple(table.label(column) for column in columns)
        yield Signals(
            names, tuple(table.units[c] if table.units else None for c in columns), values
        )
    if not columns:
        raise InputError(name, "it has no samples", "Check that it is the right file.")


def _of_recording(recording: rpc3.Recording, name: str, wanted: Sequence[str]) -> Iterator[Signals]:
    channels = []
    for typed in wanted:
        named = [
            n
            for n, channel_name in enumerate(recording.names)
            if channel_name.lower() == typed.lower()
        ]
        if len(named) > 1:
            raise InputError(name, f'several channels are called "{typed}"', "Give its number.")
        channels.append(named[0] if named else _numbered(typed, recording.names, name))
    channels = channels or [_only(range(len(recording.names)), recording.names, name)]
    names = tuple(recording.names[channel] for channel in channels)
    units = tuple(recording.units[channel] for channel in channels)
    warnings = tuple(warning("signal-header", message) for message in recording.warnings(channels))
    for values in recording.pieces(channels):
        yield Signals(names, units, values, recording.time_step, warnings)


def _columns(table: Table, wanted: Sequence[str]) -> list[int]:
    labels = [table.label(column) for column in range(table.width)]
    if wanted:
        matches = ((typed, table.find(typed)) for typed in wanted)
        return [_numbered(typed, labels, table.name) if c is None else c for typed, c in matches]
    counters = {table.find(alias) for alias in _COUNTERS} if table.width > 1 else set()
    channels = [
        c
        for c in range(table.width)
        # A column T that falls is a torque or a temperature, and no time.
        if table.is_numeric(c) and not (c in counters and (np.diff(table.numbers(c)) >= 0).all())
    ]
    return [_only(channels or range(table.width), labels, table.name)]


def _numbered(typed: str, names: Sequence[str], file: str) -> int:
    if typed.isdecimal() and len(typed) < 9 and 1 <= int(typed) <= len(names):
        return int(typed) - 1
    raise InputError(file, f'it has no channel "{typed}"', suggest(typed, names))


def _only(channels: Sequence[int], names: Sequence[str], file: str) -> int:
    if len(channels) > 1:
        listed = some((f"{channel + 1} ({names[channel]})" for channel in channels), 30)
        remedy = f"Choose one with --channel, by name or number: {listed}."
        raise InputError(file, f"it has {len(channels)} channels", remedy)
    return channels[0]


def _times(table: Table, channels: Sequence[int]) -> Floats | None:
    column = table.find(*_TIME)
    if column is None or not table.is_numeric(column) or column in channels:
        return None
    unit = table.units[column]
    factor = _SECONDS.get(unit and unit.lower())
    return None if factor is None else table.numbers(column) * factor


class _Rewound(io.RawIOBase):
    """A stream with its start put back, since a pipe cannot seek."""

    def __init__(self, start: bytes, rest: BinaryIO) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        content = self._start.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(content)] = content
        return len(content)
