"""ASAM MDF and NI TDMS, whose libraries run in a process of their own."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fatigue_cli.formats.readers.child import Refusal, arrays_from
from fatigue_cli.formats.signal_files.channels import Recorded, by_sample, chosen, unit_of_channel
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError, require_extra, some
from fatigue_cli.model.findings import note
from fatigue_cli.model.limits import SIGNAL_VALUES

_PIECE_SAMPLES = 2**22


@dataclass(frozen=True)
class Format:
    """`extra` is also the name of its module here."""

    signature: bytes
    extra: str
    package: str


FORMATS = (Format(rb"MDF     |UnFinMF ", "mdf", "asammdf"), Format(rb"TDS[mh]", "tdms", "nptdms"))


@dataclass(frozen=True)
class Channel:
    """`read` gives its values, with NaN where they are invalid, and any times in seconds."""

    name: str
    unit: str
    samples: int
    read: Callable[[], tuple[Array, Floats | None]]


def format_of(start: bytes) -> Format | None:
    return next((one for one in FORMATS if re.match(one.signature, start)), None)


def pieces(source: Source, form: Format, wanted: Sequence[str]) -> Iterator[Recorded]:
    require_extra(form.package, form.extra, source.name)
    with Sources(digests=False) as scratch:
        module, remedy = f"{__package__}.{form.extra}", "Copy or export it again."
        arrays = arrays_from(module, source, scratch, remedy, wanted=list(wanted))
        names, units, others = json.loads(arrays["channels"].item())
        values = np.column_stack([arrays[f"values {k}"] for k in range(len(names))])
        times = arrays.get("times")
    if others:
        message = f"These channels of {source.name} are not used: {some(others, 30)}."
        source.findings.append(note("unused-column", message))
    for first in range(0, len(values), _PIECE_SAMPLES):
        rows, describe = slice(first, first + _PIECE_SAMPLES), by_sample(source.name, names, first)
        own_times = None if times is None else times[rows]
        yield Recorded(tuple(names), tuple(units), values[rows], describe, own_times)


def arrays_of(channels: Sequence[Channel], wanted: Sequence[str]) -> Iterator[tuple[str, Any]]:
    """In the child: the chosen channels, which must have been sampled together."""
    try:
        numbers = chosen(wanted, [channel.name for channel in channels], "")
    except InputError as error:
        raise Refusal(error.cause, error.remedy) from None
    used = [channels[number] for number in numbers]
    if (size := sum(channel.samples for channel in used)) > SIGNAL_VALUES.most:
        raise Refusal(SIGNAL_VALUES.cause(size), SIGNAL_VALUES.remedy)
    first_times, samples = None, 0
    for place, channel in enumerate(used):
        values, times = channel.read()
        if values.ndim != 1 or values.dtype.kind not in "biuf":
            raise Refusal(f'channel "{channel.name}" does not hold numbers', "Choose another.")
        if place == 0:
            first_times, samples = times, len(values)
        elif len(values) != samples or not _are_alike(times, first_times):
            cause = f'"{used[0].name}" and "{channel.name}" are not sampled at the same times'
            raise Refusal(cause, "Resample them to one time base, with the logger's own program.")
        yield f"values {place}", values.astype(np.float64)
    if first_times is not None:
        yield "times", first_times.astype(np.float64)
    names = [channel.name.rpartition("/")[2] for channel in used]
    units = [unit_of_channel(name, one.unit) for name, one in zip(names, used, strict=True)]
    others = [channel.name for k, channel in enumerate(channels) if k not in numbers]
    yield "channels", json.dumps([names, units, others])


def _are_alike(times: Floats | None, others: Floats | None) -> bool:
    """To a hundredth of a step."""
    if times is None or others is None or len(times) < 2:
        return (times is None) == (others is None)
    return bool(abs(times - others).max() <= 0.01 * np.ptp(times) / (len(times) - 1))
