"""ASAM MDF 2 to 4 through asammdf. This runs in a child process."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from asammdf import MDF

from fatigue_cli.formats.readers.child import Refusal
from fatigue_cli.formats.signal_files.recordings import Channel, arrays_of
from fatigue_cli.model.arrays import Array, Floats

_BY_TIME = 1
"""The sync type of a master channel. Others count angles, distances or records."""


def arrays(path: str, wanted: Sequence[str]) -> Iterator[tuple[str, Any]]:
    with open(path, "rb") as stream, MDF(stream, process_bus_logging=False) as file:
        channels = [
            Channel(
                channel.name,
                file.get_channel_unit(group=number, index=index),
                group.channel_group.cycles_nr,
                partial(_read, file, number, index),
            )
            for number, group in enumerate(file.groups)
            for index, channel in enumerate(group.channels)
            if index != file.masters_db.get(number) and group.channel_group.cycles_nr
        ]
        yield from arrays_of(channels, wanted)


def _read(file: Any, group: int, index: int) -> tuple[Array, Floats | None]:
    """Left to itself, asammdf drops the invalid samples, and so joins the signal across them."""
    stated = file.groups[group].channel_group.cycles_nr
    signal = file.get(group=group, index=index, ignore_invalidation_bits=True)
    values = signal.samples
    if len(values) < stated:
        raise Refusal(f'channel "{signal.name}" has {len(values)} of its {stated} samples')
    if signal.invalidation_bits is not None and values.dtype.kind in "biuf":
        values = np.where(np.asarray(signal.invalidation_bits), np.nan, values)
    master = file.masters_db.get(group)
    if master is None or getattr(file.groups[group].channels[master], "sync_type", 1) != _BY_TIME:
        return values, None
    return values, signal.timestamps
