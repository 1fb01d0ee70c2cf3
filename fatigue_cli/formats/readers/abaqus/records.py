"""The records of an Abaqus results file in ASCII.

A record starts with `*`. Each of its words is `I`, two digits of width and a whole number; `D` or
`E` and a real of 22 characters; or `A` and 8 characters. The first two are its length and its key.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.formats.meshes import EXPORT_AGAIN
from fatigue_cli.formats.scanning import nearest_double
from fatigue_cli.formats.sources import Source
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.errors import InputError

_HEADER, _LOCAL_AXES, _END_OF_INCREMENT = 1, 85, 2001
_STAR, _BLANK, _MINUS, _PLUS, _POINT, _ZERO, _A, _D, _E, _I = b"* -+.0ADEI"
_PADDING = 128
_LINE, _REAL, _TEXT, _SHORTEST_WORD, _SHORTEST_RECORD = 80, 22, 8, 4, 9


@dataclass(frozen=True)
class Records:
    """Record k has the `words` from `starts[k]` on. A word of text is its place in the `text`."""

    text: Array
    words: Floats
    starts: Integers
    keys: Integers
    sizes: Integers

    @classmethod
    def of(cls, source: Source) -> "Records":
        text = np.empty(source.path.stat().st_size + _PADDING, np.uint8)
        with source.path.open("rb") as file:
            size = _join_lines(text, file.readinto(text[:-_PADDING].data))
        words = np.empty(size // _SHORTEST_WORD + 1)
        listed = np.empty((3, size // _SHORTEST_RECORD + 2), np.int64)
        count, end = _split(text, size, words, listed)
        starts, keys, sizes = listed[:, :count]
        if end != size or not count or keys[-1] != _END_OF_INCREMENT:
            where = f"{source.name}, line {min(end, size - 1) // _LINE + 1}"
            raise InputError(
                where, "a record is broken, or an increment is not closed", EXPORT_AGAIN
            )
        return cls(text, words, starts, keys, sizes)

    @cached_property
    def headers(self) -> Integers:
        """The records that say of which element and point the next ones are."""
        return np.flatnonzero(self.keys == _HEADER)

    @cached_property
    def local_axes(self) -> Integers:
        """The records that give a point axes of its own."""
        return np.flatnonzero(self.keys == _LOCAL_AXES)

    def table(self, records: Integers, width: int) -> Floats:
        """The first words of each, after its key."""
        if (self.sizes[records] < width).any():
            raise ValueError("a record is too short")
        return self.words[self.starts[records, None] + np.arange(width)]

    def of_one(self, record: int) -> Floats:
        return self.words[self.starts[record] :][: self.sizes[record]]

    def texts(self, words: Floats) -> Array:
        places = words.astype(np.int64)[:, None] + np.arange(_TEXT)
        return self.text[places].view(f"S{_TEXT}").ravel()


@kernel
def _join_lines(text: Array, size: int) -> int:
    """In place, since a word goes on over the end of a line. It gives the new size."""
    kept = np.uint64(0)
    for byte in text[:size]:
        text[kept] = byte
        kept += np.uint64(byte >= _BLANK)
    text[kept : kept + np.uint64(_PADDING)] = 0
    return int(kept)


@inlined
def _whole(text: Array, start: int, end: int) -> float:
    """NaN unless it is blanks, a sign and digits."""
    while start < end - 1 and text[start] == _BLANK:
        start += 1
    sign, value = -1 if text[start] == _MINUS else 1, 0
    start += text[start] == _MINUS or text[start] == _PLUS
    for at in range(start, end):
        digit = text[np.uint64(at)] - _ZERO
        if not 0 <= digit <= 9:
            return np.nan
        value = 10 * value + digit
    return float(sign * value) if 0 < end - start < 19 else np.nan


@inlined
def _real(text: Array, start: int) -> float:
    """As in -1.234567890123456D+00. An exponent of three digits takes the letter's place."""
    has_letter = text[start + 18] == _D or text[start + 18] == _E
    exponent = _whole(text, start + 18 + has_letter, start + _REAL)
    first, others = _whole(text, start + 1, start + 2), _whole(text, start + 3, start + 18)
    is_signed = text[start] == _MINUS or text[start] == _BLANK
    if not (is_signed and text[start + 2] == _POINT and np.isfinite(first + others + exponent)):
        return np.nan
    size = nearest_double(int(first) * 10**15 + int(others), int(exponent) - 15)
    return -size if text[start] == _MINUS else size


@kernel
def _split(text: Array, size: int, words: Floats, listed: Integers) -> tuple[int, int]:
    """It lists each record's start, key and size. It gives their count, and how far it came."""
    at, used, count = 0, 0, 0
    while at < size:
        if text[at] == _BLANK:
            at += 1
            continue
        if text[at] != _STAR:
            return count, at
        at, first = at + 1, used
        while used - first < 2 or used - first < words[first]:
            kind, value, end = text[at], np.nan, at
            if kind == _I:
                width = _whole(text, at + 1, at + 3)
                end = at + 3 + (int(width) if width > 0 else 0)
                value = _whole(text, at + 3, end)
            elif kind in (_D, _E) and used - first >= 2:
                value, end = _real(text, at + 1), at + 1 + _REAL
            elif kind == _A and used - first >= 2:
                value, end = at + 1.0, at + 1 + _TEXT
            if np.isnan(value) or end > size:
                return count, min(at, size - 1)
            words[used], used, at = value, used + 1, end
        listed[0, count], listed[1, count] = first + 2, int(words[first + 1])
        listed[2, count], count = used - first - 2, count + 1
    return count, at
