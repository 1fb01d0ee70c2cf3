"""NI TDMS through npTDMS, which applies the file's scaling. This runs in a child process."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from nptdms import TdmsFile

from fatigue_cli.formats.readers.child import Refusal
from fatigue_cli.formats.signal_files.recordings import Channel, arrays_of
from fatigue_cli.formats.tables.labels import TIME, label_of, names_a
from fatigue_cli.model.arrays import Array, Floats


def arrays(path: str, wanted: Sequence[str]) -> Iterator[tuple[str, Any]]:
    # From a stream, so that an index file beside it is not trusted.
    with open(path, "rb") as stream:
        _require_whole(stream)
        file = TdmsFile.open(stream)
        if file.file_status.incomplete_final_segment:
            raise Refusal("it ends within a segment, so its last samples are lost")
        channels = []
        for group in file.groups():
            filled = [channel for channel in group.channels() if len(channel)]
            clock = next(filter(_is_a_clock, filled), None)
            channels += [
                Channel(
                    f"{group.name}/{channel.name}",
                    str(channel.properties.get("unit_string", "")),
                    len(channel),
                    partial(_read, channel, clock),
                )
                for channel in filled
                if channel is not clock
            ]
        yield from arrays_of(channels, wanted)


def _require_whole(stream: Any) -> None:
    """npTDMS passes over a last segment that is cut within its first bytes."""
    size, place = stream.seek(0, 2), 0
    while place < size:
        stream.seek(place)
        lead_in = stream.read(28)
        if lead_in.startswith(b"TDSh"):
            raise Refusal("it is the index of a TDMS file", "Give the .tdms file itself.")
        order = "big" if lead_in[4:5] and lead_in[4] & 0x40 else "little"
        place += 28 + int.from_bytes(lead_in[12:20], order)  # type: ignore[arg-type]
    if place != size:
        raise Refusal("it ends within a segment, so its last samples are lost")
    stream.seek(0)


def _is_a_clock(channel: Any) -> bool:
    name = label_of(channel.name).name
    return channel.dtype.kind == "M" or (len(name) > 1 and " " not in name and names_a(TIME, name))


def _read(channel: Any, clock: Any) -> tuple[Array, Floats | None]:
    values, settings = channel[:], channel.properties
    if "wf_increment" in settings and settings.get("wf_xunit_string", "s") == "s":
        start = settings.get("wf_start_offset", 0.0)
        return values, start + settings["wf_increment"] * np.arange(len(values))
    if clock is None or len(clock) != len(values):
        return values, None
    times = clock[:]
    if times.dtype.kind == "M":
        return values, (times - times[0]) / np.timedelta64(1, "s")
    unit = clock.properties.get("unit_string") or label_of(clock.name).unit or "s"
    return values, times if unit == "s" and times.dtype.kind in "iuf" else None
