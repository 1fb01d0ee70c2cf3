"""What a reader of signals gives, and which of a file's channels the user means."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fatigue_cli.formats.tables.labels import label_of, unit_in_cell
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError, some, suggest
from fatigue_cli.model.findings import Finding


@dataclass(frozen=True)
class Recorded:
    """Some samples of the chosen channels: `values` (samples, channels), with NaN in a gap.

    `describe(sample, channel)` gives the place of a value, and what is wrong if it is not finite.
    A file states `times` or an even `time_step`, in seconds, or neither.
    """

    names: tuple[str, ...]
    units: tuple[str | None, ...]
    values: Floats
    describe: Callable[[int, int], tuple[str, str]]
    times: Floats | None = None
    time_step: float | None = None
    warnings: tuple[Finding, ...] = ()


def by_sample(
    file: str, names: Sequence[str], first: int = 0
) -> Callable[[int, int], tuple[str, str]]:
    """A `describe` for a file with no lines. `first` samples came before this piece."""

    def describe(sample: int, channel: int) -> tuple[str, str]:
        where = f'{file}, channel "{names[channel]}", sample {first + sample + 1}'
        return where, "it is not a finite number"

    return describe


def unit_of_channel(name: str, stated: str | None) -> str | None:
    """A recording has a field for it. Where that is empty, the name may give it."""
    label = label_of(name)
    return unit_in_cell(stated or "") or (None if label.remark else label.unit)


def chosen(wanted: Sequence[str], names: Sequence[str], file: str) -> list[int]:
    """By name or by number from 1. A name such as `Rig/Fz` also answers to `Fz`."""
    channels = []
    for typed in wanted:
        named = _called(typed, names)
        if len(named) > 1:
            remedy = f"Give the number of one: {_listed(named, names)}."
            raise InputError(file, f'several channels are called "{typed}"', remedy)
        channels.append(named[0] if named else numbered(typed, names, file))
    return channels or [the_only(range(len(names)), names, file)]


def numbered(typed: str, names: Sequence[str], file: str) -> int:
    if typed.isdecimal() and len(typed) < 9 and 1 <= int(typed) <= len(names):
        return int(typed) - 1
    raise InputError(file, f'it has no channel "{typed}"', suggest(typed, names))


def the_only(channels: Sequence[int], names: Sequence[str], file: str) -> int:
    if not channels:
        raise InputError(
            file, "it has no channel beside its time", "Check that it is the right file."
        )
    if len(channels) > 1:
        remedy = f"Choose one with --channel, by name or number: {_listed(channels, names)}."
        raise InputError(file, f"it has {len(channels)} channels", remedy)
    return channels[0]


def _called(typed: str, names: Sequence[str]) -> list[int]:
    last_parts = [name.rpartition("/")[2] for name in names]
    for spellings in (names, last_parts, [label_of(name).name for name in last_parts]):
        if named := [k for k, name in enumerate(spellings) if name.lower() == typed.lower()]:
            return named
    return []


def _listed(channels: Sequence[int], names: Sequence[str]) -> str:
    return some((f"{channel + 1} ({names[channel]})" for channel in channels), 30)
