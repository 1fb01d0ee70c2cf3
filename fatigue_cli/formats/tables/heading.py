"""What the first lines say of a table: its separator, its columns and its first row of data."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from fatigue_cli.formats.tables.header import cell_of, header_of, is_units, spans
from fatigue_cli.formats.tables.labels import Label
from fatigue_cli.formats.tables.lines import Row, Separator, is_ruler, rows_in, separator_of
from fatigue_cli.formats.tables.numbers import Notation, is_number
from fatigue_cli.model import limits
from fatigue_cli.model.schema import Mistake

ONE_COLUMN = "\x1f"


@dataclass(frozen=True)
class Column:
    """`cell` is its place in a row. `spellings` are its label as typed, and any above that."""

    cell: int
    label: Label
    spellings: tuple[str, ...]


@dataclass(frozen=True)
class Heading:
    """`numeric` are the cells of a row that hold numbers, and `dated` those with dates or times.

    `header` has the lines from the names to the data. `remarks` are the others above the data.
    """

    separator: Separator
    notation: Notation
    first_line: int
    columns: tuple[Column, ...]
    numeric: frozenset[int]
    dated: frozenset[int]
    header: tuple[str, ...]
    remarks: tuple[str, ...]

    @cached_property
    def cells(self) -> tuple[int, ...]:
        return tuple(column.cell for column in self.columns)

    @cached_property
    def named(self) -> frozenset[int]:
        """The cells that hold names."""
        return frozenset(self.cells) - self.numeric - self.dated


def heading_of(lines: list[str]) -> Heading:
    limits.COLUMNS.validate(max(line.count(mark) + 1 for line in lines for mark in ",;\t|"))
    separator = separator_of(lines)
    rows = list(rows_in(lines, separator))
    if separator == "," and _has_decimal_commas(rows):
        separator = ONE_COLUMN
        rows = list(rows_in(lines, separator))
    filled = [row for row in rows if any(map(is_number, row.cells))]
    if not filled:
        raise Mistake("it holds no row with a number", "Check that it is the right file.")
    body = filled[len(filled) // 2 :]
    width = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    limits.COLUMNS.validate(width)
    if separator is None and width == 1:
        separator, rows = ONE_COLUMN, list(rows_in(lines, ONE_COLUMN))
    numeric = frozenset(cell for cell in range(width) if _holds_numbers(body, cell))
    used = _used([row for row in body if len(row.cells) == width])
    first = _first_of_data(rows, lines, numeric, used)
    data, above = rows[first:], lines[: rows[first].line]
    header = header_of(above, rows[:first], separator, used)
    columns = tuple(
        Column(
            cell, header.label(cell), (cell_of(header.labels, cell), cell_of(header.above, cell))
        )
        for cell in _cells(header.labels, used, numeric)
    )
    own_lines = range(header.top, max(header.top, header.units_line or 0) + 1)
    return Heading(
        separator,
        Notation.of((cell for row in data for cell in row.cells), separator),
        data[0].line,
        columns,
        numeric,
        frozenset(cell for cell in used - numeric if _holds_dates(body, cell)),
        tuple(above[header.top :]),
        tuple(line for number, line in enumerate(above) if number not in own_lines),
    )


def _cells(labels: list[str], used: set[int], numeric: frozenset[int]) -> tuple[int, ...]:
    """Numbers beyond the last name are no column: a stray comma has pushed them there."""
    named = _used([Row(0, labels)])
    last = max(named, default=max(used))
    beyond = {c for c in used if c > last and (c in numeric or c >= len(labels))}
    return tuple(sorted(named | (used - beyond)))


def _used(rows: list[Row]) -> set[int]:
    return {place for row in rows for place, cell in enumerate(row.cells) if cell}


def _holds_numbers(rows: list[Row], place: int) -> bool:
    cells = [cell for row in rows if (cell := cell_of(row.cells, place))]
    return 2 * sum(map(is_number, cells)) > len(cells)


def _holds_dates(rows: list[Row], place: int) -> bool:
    return all(re.match(r"\d+[-/.:]\d+[-/.:]\d", cell_of(row.cells, place)) for row in rows)


def _has_decimal_commas(rows: list[Row]) -> bool:
    """`1,5` is one number or two. Only a header can tell."""
    above = list(takewhile(lambda row: not all(map(is_number, row.cells)), rows))
    lines = [",".join(row.cells) for row in rows[len(above) :]]
    alike = [
        re.fullmatch(r"\W?\d+(,\d+([eEdD]\W?\d+)?)?", line) or is_number(line) for line in lines
    ]
    if not lines or sum(map(bool, alike)) < 0.9 * len(lines):
        return False
    if above:
        return len(above[-1].cells) == 1
    if any(re.search(r",0\d|^\W0,", line) for line in lines):
        return True
    raise Mistake(
        f'"{lines[0]}" could be one number with a decimal comma, or two numbers',
        "Add a header that names the columns.",
        (rows[0].line,),
    )


def _first_of_data(
    rows: list[Row], lines: list[str], numeric: frozenset[int], used: set[int]
) -> int:
    """Rows above the first sound one are data too, if they look it: a fault there must be told."""

    def is_of_the_header(place: int) -> bool:
        row, above = rows[place], rows[place - 1].cells if place else []
        return is_ruler(lines[row.line]) or (bool(above) and is_units(row.cells, above))

    def is_sound(place: int) -> bool:
        row = rows[place]
        cells = [cell for number in numeric if (cell := cell_of(row.cells, number))]
        is_whole = len(row.cells) > max(used) and 2 * len(_used([row])) > len(used)
        # As `Sample rate:,100`, or the units `-,-,1`, where the first column has names.
        is_of_no_data = row.cells[0].endswith((":", "=")) or {"-", "1"} == set(row.cells) - {""}
        return is_whole and bool(cells) and all(map(is_number, cells)) and not is_of_no_data

    first = next(filter(is_sound, range(len(rows))), len(rows) - 1)
    first = _past_settings(rows, first, used)
    for place in reversed(range(first)):
        cells = rows[place].cells
        if spans(cells, used) and not any(map(is_number, cells)):
            place += 1
            while place < first and is_of_the_header(place):
                place += 1
            return place
    while first and is_number(next(filter(None, rows[first - 1].cells), "0")):
        first -= 1
    return first


def _past_settings(rows: list[Row], first: int, used: set[int]) -> int:
    """Where rows begin with a name, `Rate,100` above the header looks like one of them."""
    if is_number(rows[first].cells[0]) or any(spans(row.cells, used) for row in rows[:first]):
        return first
    for place, row in enumerate(rows[first : first + 20], first):
        if len(_used([row])) == len(used) > 1 and not any(map(is_number, row.cells)):
            return next(
                (k for k in range(place, len(rows)) if any(map(is_number, rows[k].cells))), first
            )
    return first
