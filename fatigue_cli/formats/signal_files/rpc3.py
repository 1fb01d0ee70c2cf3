"""RPC III time histories, read from front to back so that a pipe will do.

The header has records of a 32-byte key and a 96-byte value, four to a block. The data follows in
groups, each with the same number of points of every channel in turn. The last group is padded.
"""

from collections.abc import Iterator, Sequence
from math import isfinite
from typing import BinaryIO

import numpy as np

from fatigue_cli.formats.signal_files.channels import Recorded, by_sample, chosen, unit_of_channel
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import warning

BLOCK, RECORD, KEY = 512, 128, 32
MOST_HEADER_BLOCKS = 2**14
MOST_CHANNELS = 2**12
MOST_GROUP_BYTES = 2**28
PIECE_BYTES = 2**22
_BYTE_ORDERS = {"BINARY": "<", "BINARY_IEEE_LITTLE_END": "<", "BINARY_IEEE_BIG_END": ">"}
_TYPES = {"SHORT_INTEGER": "i2", "FLOATING_POINT": "f4"}
_EXPORT_AGAIN = "Export it again as a binary RPC III time history, or as CSV."


def recognises(start: bytes) -> bool:
    """From the first block."""
    return _text(start[:KEY]) == "FORMAT" and b"NUM_HEADER_BLOCKS" in start[RECORD : RECORD + KEY]


class Recording:
    def __init__(self, file: BinaryIO, name: str) -> None:
        self._file, self._name = file, name
        self._header = _records(self._read(BLOCK))
        blocks = self._whole("NUM_HEADER_BLOCKS", MOST_HEADER_BLOCKS)
        self._header |= _records(self._read((blocks - 1) * BLOCK))
        self._choice("FILE_TYPE", {"TIME_HISTORY": ""})
        self._type = np.dtype(
            self._choice("FORMAT", _BYTE_ORDERS) + self._choice("DATA_TYPE", _TYPES)
        )
        numbers = range(1, self._whole("CHANNELS", MOST_CHANNELS) + 1)
        self.names = [self._header.get(f"DESC.CHAN_{n}") or f"channel {n}" for n in numbers]
        self.units = [self._header.get(f"UNITS.CHAN_{n}") or None for n in numbers]
        self.time_step = self._number("DELTA_T") if "DELTA_T" in self._header else None
        self._row_bytes = len(self.names) * self._type.itemsize
        self._group = self._whole("PTS_PER_GROUP", MOST_GROUP_BYTES // self._row_bytes)
        self._samples = self._whole("FRAMES", 2**40) * self._whole("PTS_PER_FRAME", 2**40)
        if "SAMPLES" in self._header:
            self._samples = self._whole("SAMPLES", self._samples)

    def pieces(self, wanted: Sequence[str]) -> Iterator[Recorded]:
        channels = chosen(wanted, self.names, self._name)
        names = tuple(self.names[channel] for channel in channels)
        units = tuple(unit_of_channel(self.names[k], self.units[k]) for k in channels)
        warnings = tuple(warning("signal-header", said) for said in self._warnings(channels))
        scales = [self._scale(channel) for channel in channels]
        group_bytes = self._group * self._row_bytes
        size = self._group * max(PIECE_BYTES // group_bytes, 1)
        for first in range(0, self._samples, size):
            count = min(size, self._samples - first)
            raw = self._read(-(-count // self._group) * group_bytes)
            groups = np.frombuffer(raw, self._type).reshape(-1, len(self.names), self._group)
            stored = groups[:, channels].transpose(0, 2, 1).reshape(-1, len(channels))[:count]
            with np.errstate(over="ignore", invalid="ignore"):
                values = stored.astype(np.float64) * scales
            describe = by_sample(self._name, names, first)
            yield Recorded(names, units, values, describe, None, self.time_step, warnings)

    def _warnings(self, channels: Sequence[int]) -> list[str]:
        said = []
        if self._header.get("HALF_FRAMES", "0") not in ("0", ""):
            said.append(f"{self._name} declares half frames. Only its whole FRAMES are read.")
        for channel in channels if self._type.kind == "f" else ():
            key = f"SCALE.CHAN_{channel + 1}"
            if key in self._header and self._number(key) != 1:
                said.append(
                    f"{self._name} holds floating-point values, so its {key} of "
                    f"{self._number(key):g} is not applied. Check the signal's extremes."
                )
        return said

    def _scale(self, channel: int) -> float:
        return 1.0 if self._type.kind == "f" else self._number(f"SCALE.CHAN_{channel + 1}")

    def _read(self, size: int) -> bytes:
        if len(content := self._file.read(size)) < size:
            raise InputError(self._name, "it ends before its header says", "Copy it again.")
        return content

    def _number(self, key: str) -> float:
        try:
            if isfinite(number := float(self._header.get(key, ""))):
                return number
        except ValueError:
            pass
        raise InputError(self._name, f"its header has no number for {key}", _EXPORT_AGAIN)

    def _whole(self, key: str, most: int) -> int:
        number = self._number(key)
        if not (1 <= number <= most and number.is_integer()):
            cause = f"its {key} is {number:g}, not a whole number from 1 to {most}"
            raise InputError(self._name, cause, _EXPORT_AGAIN)
        return int(number)

    def _choice(self, key: str, meanings: dict[str, str]) -> str:
        """The first is the default."""
        value = self._header.get(key, next(iter(meanings))).upper()
        if value not in meanings:
            raise InputError(self._name, f'its {key} "{value}" is not read', _EXPORT_AGAIN)
        return meanings[value]


def _records(blocks: bytes) -> dict[str, str]:
    records = (blocks[start : start + RECORD] for start in range(0, len(blocks), RECORD))
    return {_text(record[:KEY]).upper(): _text(record[KEY:]) for record in records}


def _text(field: bytes) -> str:
    return field.split(b"\0")[0].decode("cp1252", "replace").strip()
