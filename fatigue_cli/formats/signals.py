"""Measured channels, from a table, a logger's file or a recording."""

import io
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from fatigue_cli.formats.scratch import copying, scratch_file
from fatigue_cli.formats.signal_files import recordings, rpc3, tabled
from fatigue_cli.formats.signal_files.channels import Recorded
from fatigue_cli.formats.signal_files.gaps import Gaps
from fatigue_cli.formats.sources import Source
from fatigue_cli.formats.table import stream_table
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, warning


@dataclass(frozen=True)
class Signals:
    """`values` is (samples, channels), finite, in the units that the file states, if any.

    Each of the samples `starts` begins a stretch with no gap. `time_step` is in seconds, where the
    file gives an even one.
    """

    names: tuple[str, ...]
    units: tuple[str | None, ...]
    values: Floats
    starts: Integers
    times: Floats | None = None
    time_step: float | None = None
    warnings: tuple[Finding, ...] = ()


def is_a_recording(source: Source) -> bool:
    start = source.head(rpc3.BLOCK)
    return rpc3.recognises(start) or recordings.format_of(start) is not None


def read_signals(source: Source, wanted: Sequence[str] = (), gaps: Gaps | None = None) -> Signals:
    """`wanted` are names, or numbers from 1. With none, the file must have only one channel."""
    pieces, starts, samples = [], [], 0
    with source.path.open("rb") as file:
        for piece in stream_signals(file, source, wanted, gaps or Gaps()):
            pieces.append(piece)
            starts.append(samples + piece.starts)
            samples += len(piece.values)
            limits.SIGNAL_VALUES.require(samples * len(piece.names), source.name)
    values = np.concatenate([piece.values for piece in pieces])
    whole = replace(pieces[-1], values=values, starts=np.concatenate(starts), times=None)
    clock = [piece.times for piece in pieces if piece.times is not None]
    if len(clock) < len(pieces) or len(steps := np.diff(np.concatenate(clock))) == 0:
        return whole
    if (steps < 0).any():
        message = f"The time in {source.name} runs backward. Its rows are used in their order."
        return replace(whole, warnings=(*whole.warnings, warning("time-backward", message)))
    even = steps.min() > 0 and np.ptp(steps) <= 0.05 * steps.mean()
    return replace(whole, time_step=float(steps.mean()) if even else None)


def stream_signals(
    file: BinaryIO, source: Source, wanted: Sequence[str], gaps: Gaps
) -> Iterator[Signals]:
    """A few megabytes at a time, and at least once. A footnote may give only the last its units.

    `file` has the content of the `source`, and may be a pipe.
    """
    for piece in _recorded(file, source, wanted):
        values, starts = gaps.cut(piece)
        yield Signals(
            piece.names, piece.units, values, starts, piece.times, piece.time_step, piece.warnings
        )
    if not gaps.stretches:
        raise InputError(source.name, "it has no samples", "Check that it is the right file.")
    source.findings.extend(gaps.findings(source.name))


def _recorded(file: BinaryIO, source: Source, wanted: Sequence[str]) -> Iterator[Recorded]:
    start = file.read(rpc3.BLOCK)
    if not start:
        raise InputError(source.name, "it is empty", "Check the program that made it.")
    whole = io.BufferedReader(_Rewound(start, file))
    if rpc3.recognises(start):
        yield from rpc3.Recording(whole, source.name).pieces(wanted)
    elif (form := recordings.format_of(start)) is None:
        tables = stream_table(whole, source.name, source.part, source.findings)
        yield from tabled.pieces(tables, wanted)
    elif source.path != Path():
        yield from recordings.pieces(source, form, wanted)
    else:
        with scratch_file() as path:
            with copying(source.name), path.open("wb") as copy:
                shutil.copyfileobj(whole, copy)
            yield from recordings.pieces(replace(source, path=path), form, wanted)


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
