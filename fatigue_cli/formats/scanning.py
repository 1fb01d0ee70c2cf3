"""Text into numbers, compiled, since solvers write gigabytes of them."""

from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from fractions import Fraction
from io import BytesIO
from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.formats.text import PIECE_BYTES, pieces_of
from fatigue_cli.formats.words import blanks_at, byte_at, leading_digits, value_of, word_at
from fatigue_cli.model.allowance import allowance
from fatigue_cli.model.arrays import Array, Floats, Integers

SPACES, LISTING, DECK = -1, -2, -3
"""In place of a separator's byte: blanks; blanks or touching numbers; blanks and any commas."""
TEXT = -1
"""The count of a line that is not all numbers."""

_MOST_THREADS = 4
_REACH = 290
_MOST_DIGITS = 10**17
_TENS = 10 ** np.arange(9)
_PADDING = b"\n" * 17
"""It ends a last line that has no end, and leaves two words to load beyond any byte."""


def _powers_of_ten() -> Floats:
    """Each as the nearest double, and what that lacks."""
    exact = [Fraction(10) ** exponent for exponent in range(-_REACH, _REACH + 1)]
    return np.array([(float(each), float(each - Fraction(float(each)))) for each in exact])


_POWERS = _powers_of_ten()
_LINE_FEED, _RETURN, _TAB, _SPACE, _PLUS, _COMMA, _MINUS, _POINT, _ZERO, _E = b"\n\r\t +,-.0e"
_NAN, _INF = (int.from_bytes(word) for word in (b"nan", b"inf"))


class Scan(NamedTuple):
    """The `values` of all lines of numbers. Line i starts at `starts[i]` and has `counts[i]`."""

    values: Floats
    starts: Integers
    counts: Array


@inlined
def _halves(x: float) -> tuple[float, float]:
    """Dekker's split, so that products of the halves are exact."""
    spread = 134217729.0 * x
    high = spread - (spread - x)
    return high, x - high


@inlined
def nearest_double(digits: int, exponent: int) -> float:
    """The double nearest to digits 10^exponent."""
    if digits < 2**53 and abs(exponent) <= 22:
        power = _POWERS[np.uint64(_REACH + abs(exponent)), 0]
        return digits * power if exponent >= 0 else digits / power
    if abs(exponent) > _REACH - 20:
        reach = min(max(exponent, -_REACH), _REACH)
        rest = _POWERS[_REACH + min(max(exponent - reach, -_REACH), _REACH), 0]
        return digits * _POWERS[_REACH + reach, 0] * rest
    whole, power = float(digits), _POWERS[_REACH + exponent, 0]
    (a, b), (c, d), product = _halves(whole), _halves(power), whole * power
    error = ((a * c - product) + a * d + b * c) + b * d
    return product + (error + whole * _POWERS[_REACH + exponent, 1] + (digits - int(whole)) * power)


@inlined
def _is_blank(byte: int) -> bool:
    return (byte == _SPACE) | (byte == _RETURN) | (byte == _TAB)


@inlined
def _is_digit(byte: int) -> bool:
    return 0 <= byte - _ZERO <= 9


@inlined
def _not_finite(start: int, first: int) -> tuple[float, int]:
    """nan or inf, in any letter case, after any sign."""
    word, at = 0, first
    while at < first + 3 and byte_at(at) > _ZERO:
        word = word << 8 | byte_at(at) | 32
        at += 1
    size = np.inf if word == _INF else np.nan
    return -size if byte_at(start) == _MINUS else size, at if word in (_NAN, _INF) else start


@inlined
def _exponent(start: int, may_be_bare: bool) -> tuple[int, int]:
    """Its value and its end. Fortran drops the E before an exponent of three digits."""
    lettered = (byte_at(start) | 33) == _E
    if not (lettered or may_be_bare):
        return 0, start
    at = start + lettered
    sign = byte_at(at)
    first = at + ((sign == _MINUS) | (sign == _PLUS))
    size, at = 0, first
    while _is_digit(byte_at(at)):
        size = min(size * 10 + byte_at(at) - _ZERO, 9999)
        at += 1
    is_bare = may_be_bare and at - first == 3 and byte_at(at) != _POINT
    if (lettered and at > first) or is_bare:
        return -size if sign == _MINUS else size, at
    return 0, start


@inlined
def _number(start: int, fortran: bool) -> tuple[float, int]:
    """The number here and its end, which is `start` if there is none. A line feed must follow."""
    sign = byte_at(start)
    first = start + ((sign == _MINUS) | (sign == _PLUS))
    count = leading_digits(word_at(first))
    digits, dropped, point, at = value_of(word_at(first), count), 0, -1, first + count
    if byte_at(at) == _POINT:
        count = leading_digits(word_at(at + 1))
        digits = digits * _TENS[np.uint64(count)] + value_of(word_at(at + 1), count)
        point, at = at, at + 1 + count
    while True:
        byte = byte_at(at)
        if _is_digit(byte):
            if digits < _MOST_DIGITS:
                digits = digits * 10 + (byte - _ZERO)
            else:
                dropped += 1
        elif byte == _POINT and point < 0:
            point = at
        else:
            break
        at += 1
    if at - first == (point >= 0):
        return _not_finite(start, first)
    exponent, end = _exponent(at, fortran and point >= 0)
    size = nearest_double(digits, exponent + dropped - (at - point - 1 if point >= 0 else 0))
    return (1 - 2 * (sign == _MINUS)) * size, end


@kernel
def _scan(
    start: int, size: int, separator: int, values: Floats, starts: Integers, counts: Array
) -> tuple[int, int]:
    """`start` is the address of `size` bytes that end in a line feed, with 16 more after them."""
    at, found, lines = start, 0, 0
    while at < start + size:
        starts[lines] = at - start
        count, parted, sound = 0, True, True
        while byte_at(at) != _LINE_FEED:
            byte = byte_at(at)
            if byte == separator:
                sound, parted = sound and not parted, True
                at += 1
            elif _is_blank(byte) or (byte == _COMMA and separator == DECK):
                parted = parted or separator < 0
                at += 1 + blanks_at(at + 1)
            else:
                value, end = _number(at, separator == LISTING)
                sound = sound and end > at and (parted or (separator == LISTING and byte == _MINUS))
                values[np.uint64(found + count)] = value
                count, parted, at = count + sound, False, max(end, at + 1)
        counts[lines] = count if sound else TEXT
        at, found, lines = at + 1, found + count * sound, lines + 1
    return found, lines


def scan(text: bytes, separator: int = SPACES) -> Scan:
    """Every line of `text`. `starts` has one more entry, for its end."""
    if len(text) <= PIECE_BYTES:
        return _joined([_piece(text, separator)])
    return scan_pieces(pieces_of(BytesIO(text), len(text)), separator)


def scan_pieces(pieces: Iterable[bytes], separator: int) -> Scan:
    threads, jobs = min(allowance().usable_threads, _MOST_THREADS), list[Future[Scan]]()
    with ThreadPoolExecutor(threads) as pool:
        for piece in pieces:
            jobs.append(pool.submit(_piece, piece, separator))
            if len(jobs) > 2 * threads:
                jobs[-2 * threads].result()
    return _joined([job.result() for job in jobs] or [_piece(b"", separator)])


def _piece(text: bytes, separator: int) -> Scan:
    size, padded = len(text) + (not text.endswith(b"\n")), np.frombuffer(text + _PADDING, np.uint8)
    room = Scan(np.empty(size // 2 + 2), np.empty(size + 1, np.int64), np.empty(size, np.int32))
    found, lines = _scan(padded.ctypes.data, size, separator, *room)
    room.starts[lines] = size
    return Scan(
        room.values[:found].copy(), room.starts[: lines + 1].copy(), room.counts[:lines].copy()
    )


def _joined(pieces: list[Scan]) -> Scan:
    values, starts, counts = zip(*pieces, strict=True)
    firsts = np.cumsum([0, *(each[-1] for each in starts)])
    shifted = [each[:-1] + first for each, first in zip(starts, firsts, strict=False)]
    return Scan(
        np.concatenate(values), np.concatenate([*shifted, firsts[-1:]]), np.concatenate(counts)
    )


def whole_numbers(values: Floats) -> Integers | None:
    """None unless each is one that a double holds exactly."""
    if not (np.abs(values) < 2**53).all():
        return None
    whole = values.astype(np.int64)
    return whole if np.array_equal(whole, values) else None
