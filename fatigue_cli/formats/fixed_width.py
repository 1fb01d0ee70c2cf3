"""Numbers in fixed-width columns, as Fortran writes them, parsed without a loop over rows."""

import numpy as np

from fatigue_cli.model.arrays import Array, Floats, Integers

_EXACT_POWERS = 22
_ROWS_AT_ONCE = 2**15
_EXPONENTS = np.arange(-_EXACT_POWERS, _EXACT_POWERS + 1)
_TIMES = np.array([float(10 ** max(int(exponent), 0)) for exponent in _EXPONENTS])
_OVER = _TIMES[::-1].copy()


class BadNumber(ValueError):
    def __init__(self, row: int, text: bytes) -> None:
        super().__init__(f'"{text.decode(errors="replace").strip()}" is not a number')
        self.row = row


def integers(fields: Array) -> Integers:
    """Right-aligned whole numbers with no sign, from bytes (rows, width)."""
    values, good = np.zeros(len(fields), np.int64), fields[:, -1] != ord(" ")
    begun = np.zeros(len(fields), bool)
    for column in np.ascontiguousarray(fields.T):
        digit = column - np.uint8(ord("0"))
        is_digit = digit <= 9
        good &= is_digit | ((column == ord(" ")) & ~begun)
        begun |= is_digit
        values = values * 10 + digit * is_digit
    if not good.all():
        row = int(good.argmin())
        raise BadNumber(row, fields[row].tobytes())
    return values


def reals(fields: Array) -> Floats:
    """From bytes (rows, 12). Each is the double nearest to its text."""
    values = np.empty(len(fields))
    for first in range(0, len(fields), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        values[rows], usual = _as_e12_5(np.ascontiguousarray(fields[rows].T))
        others = first + np.flatnonzero(~usual)
        values[others] = _in_any_form(fields[others], others)
    return values


def _as_e12_5(columns: Array) -> tuple[Floats, Array]:
    """Values read as `-1.23456E+01`, and which have that form and an exact power of ten."""
    digits = columns[[1, 3, 4, 5, 6, 7, 10, 11]] - np.uint8(ord("0"))
    negative, small = columns[0] == ord("-"), columns[9] == ord("-")
    mantissa = digits[0].astype(np.int32)
    for digit in digits[1:6]:
        mantissa = mantissa * 10 + digit
    size = digits[6].astype(np.int32) * 10 + digits[7]
    exponent = np.where(small, -size, size) - 5
    usual = (
        (digits.max(axis=0) <= 9)
        & (negative | (columns[0] == ord(" ")))
        & (columns[2] == ord("."))
        & (columns[8] == ord("E"))
        & (small | (columns[9] == ord("+")))
        & (np.abs(exponent) <= _EXACT_POWERS)
    )
    power = exponent + _EXACT_POWERS
    values = mantissa * _TIMES.take(power, mode="clip") / _OVER.take(power, mode="clip")
    return np.where(negative, -values, values), usual


def _in_any_form(fields: Array, rows: Integers) -> Floats:
    # A zero byte would end the text early and leave a shorter, valid number.
    texts = np.where(fields == 0, np.uint8(ord("?")), fields).view(f"S{fields.shape[1]}").ravel()
    try:
        return texts.astype(np.float64)
    except ValueError:
        for row, text in zip(rows, texts, strict=True):
            try:
                float(text)
            except ValueError:
                raise BadNumber(int(row), text) from None
        raise
