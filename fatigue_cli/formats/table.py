"""The one reader of tables that people type and save: CSV, text, xlsx and the files of loggers."""

import io
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import BinaryIO

import numpy as np

from fatigue_cli.formats.sources import Source
from fatigue_cli.formats.tables import footer, workbook
from fatigue_cli.formats.tables.footer import RowNames
from fatigue_cli.formats.tables.heading import Heading, heading_of
from fatigue_cli.formats.tables.labels import FORCE, MOMENT, STRESS, names_a, words_in
from fatigue_cli.formats.tables.lines import without_banners
from fatigue_cli.formats.tables.loggers import as_plain_table
from fatigue_cli.formats.tables.piece import Piece
from fatigue_cli.formats.tables.remarks import units_stated
from fatigue_cli.formats.text import whole_lines
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError, some, suggest
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.load_units import are_the_same, known_unit
from fatigue_cli.model.schema import Mistake
from fatigue_cli.model.unit_text import is_of_a_load

PIECE_BYTES = 2**21
HEADING_LINES = 400
NO_NAMES = RowNames()
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_LOGARITHM = re.compile(
    r"(log|lg|ln) ?(?:10)?(?: \w|(?:nf?|sa?|smax|f)\b)|.* (log|lg|ln) ?(?:10)?$"
)
_OUR_UNIT_OF = {FORCE: "N", MOMENT: "N mm", STRESS: "MPa"}


class Table:
    """Columns count from 0. With no header, `names` is empty. A column's unit may be None.

    `findings` are those of its file. They say what was left out, and where a unit came from.
    """

    def __init__(
        self, name: str, heading: Heading, pieces: Sequence[Piece], findings: list[Finding]
    ) -> None:
        self.name, self.width, self.findings = name, len(heading.columns), findings
        has_header = any(column.spellings[0] for column in heading.columns)
        self.names = tuple(column.label.name for column in heading.columns if has_header)
        self.units = tuple(column.label.unit for column in heading.columns)
        self._heading, self._pieces = heading, pieces

    def __len__(self) -> int:
        return sum(map(len, self._pieces))

    @property
    def remarks(self) -> tuple[str, ...]:
        """Its titles, and the comments and notes above and below its data."""
        return self._heading.remarks

    def find(self, *aliases: str) -> int | None:
        """The column with the first of these names that any has, in any case and spacing."""
        for alias in aliases:
            columns = self.called(alias)
            if len(columns) > 1:
                cause = f'columns {columns[0] + 1} and {columns[1] + 1} are both called "{alias}"'
                raise InputError(self.name, cause, "Rename or remove one.")
            if columns:
                return columns[0]
        return None

    def called(self, alias: str) -> list[int]:
        """With or without its unit. The closest spelling wins."""
        for form, columns in self._by_spelling:
            if found := columns.get(form(alias)):
                return found
        return []

    def require(self, *aliases: str) -> int:
        column = self.find(*aliases)
        if column is None:
            remedy = suggest(aliases[0], self.names) or "Add a header that names the columns."
            raise InputError(self.name, f'it has no column "{aliases[0]}"', remedy)
        return column

    def label(self, column: int) -> str:
        return (self.names[column] if self.names else "") or f"column {column + 1}"

    def unit(self, column: int, fits: Callable[[str], object]) -> str | None:
        """That of its header, or else the one that `fits` among those that its remarks state."""
        stated = [unit for unit in self._units_stated if fits(unit)]
        if self.units[column] is not None or not stated:
            return self.units[column]
        if not all(are_the_same(stated[0], other) for other in stated):
            cause = (
                f'"{self.label(column)}" has no unit, and the text names several: {some(stated)}'
            )
            raise InputError(self.name, cause, f"State it in the header, as in [{stated[0]}].")
        line = self._units_stated[stated[0]][:80]
        self.findings.append(
            note("input", f'{self.name} is read in {stated[0]}, as it says: "{line}".')
        )
        return stated[0]

    def unit_of_load(self, column: int, is_the_only_load: bool) -> str | None:
        """Among several loads, its name must say whether it is a force, a moment or a stress."""
        label = self._heading.columns[column].label
        if label.unit is not None:
            return None if label.remark else label.unit
        for quantity, ours in _OUR_UNIT_OF.items():
            of_kind = [unit for unit in self._units_stated if (known_unit(unit) or " ")[0] == ours]
            if of_kind and names_a(quantity, label.name):
                return self.unit(column, of_kind.__contains__)
        stated = [unit for unit in self._units_stated if is_of_a_load(unit)]
        if stated and not is_the_only_load and (len(stated) > 1 or names_a(MOMENT, label.name)):
            message = (
                f"{self.name} names units in its text ({some(stated)}), but not which is that of "
                f'"{self.label(column)}". It is taken to have none. State it in the header.'
            )
            self.findings.append(warning("unit-not-used", message))
            return None
        return self.unit(column, is_of_a_load)

    def is_numeric(self, column: int) -> bool:
        """Whether its first rows hold mostly numbers."""
        return self._heading.cells[column] in self._heading.numeric

    def numbers(self, column: int, blank: float | None = None) -> Floats:
        """Finite numbers. An empty cell is an error unless `blank` is given to stand for it."""
        return self._numbers(column, blank, has_gaps=False)

    def samples(self, column: int) -> Floats:
        """NaN where a cell is empty, or says that nothing was measured."""
        return self._numbers(column, np.nan, has_gaps=True)

    def quantities(self, column: int) -> Floats:
        """Its numbers, or in a column such as `log N` those whose logarithms they are."""
        logarithm = self._logarithm(column)
        if logarithm is None:
            return self.numbers(column)
        with np.errstate(over="ignore"):
            return (np.e if "ln" in logarithm.groups() else 10.0) ** self.numbers(column)

    def holds_logarithms(self, column: int) -> bool:
        return self._logarithm(column) is not None

    def texts(self, column: int, with_errors: bool = False) -> list[str]:
        """A spreadsheet's error value is refused, unless they are wanted `with_errors`."""
        cell, title = self._heading.cells[column], None if with_errors else self._title(column)
        return list(chain.from_iterable(piece.texts(cell, title) for piece in self._pieces))

    def unused(self, used: Collection[int | None]) -> list[str]:
        """The other columns that hold numbers."""
        others = sorted(set(range(self.width)).difference(used))
        return [self.label(column) for column in others if self.is_numeric(column)]

    def name_unused(self, used: Collection[int | None], is_doubtful: bool = False) -> None:
        """It `is_doubtful` where such a column could have changed the result."""
        if unused := self.unused(used):
            message = f"These columns of {self.name} are not used: {some(unused, 30)}."
            self.findings.append((warning if is_doubtful else note)("unused-column", message))

    def where(self, row: int, column: int | None = None) -> str:
        """The file and line of a row, or of one of its cells, for an error."""
        for piece in self._pieces:
            if row < len(piece):
                if column is None:
                    return piece.where(row)
                return piece.where_cell(row, self._heading.cells[column], self._title(column))
            row -= len(piece)
        return self.name

    def _logarithm(self, column: int) -> re.Match[str] | None:
        unit = words_in(self.units[column] or "")
        return _LOGARITHM.match(words_in(self.label(column))) or _LOGARITHM.match(f"in {unit}")

    def _title(self, column: int) -> str:
        return f'column "{self.names[column]}"' if self.names else f"column {column + 1}"

    def _numbers(self, column: int, blank: float | None, has_gaps: bool) -> Floats:
        cell, title = self._heading.cells[column], self._title(column)
        return np.concatenate([one.numbers(cell, title, blank, has_gaps) for one in self._pieces])

    @cached_property
    def _units_stated(self) -> dict[str, str]:
        return units_stated(self.remarks)

    @cached_property
    def _by_spelling(self) -> list[tuple[Callable[[str], str], dict[str, list[int]]]]:
        typed, above = zip(*(column.spellings for column in self._heading.columns), strict=True)
        indexes: list[tuple[Callable[[str], str], dict[str, list[int]]]] = []
        for spellings, form in (
            (typed, str.strip),
            (self.names, str.strip),
            (typed, _plain),
            (self.names, _plain),
            (above, _plain),
        ):
            columns: dict[str, list[int]] = {}
            for column, spelling in enumerate(spellings):
                if spelling:
                    columns.setdefault(form(spelling), []).append(column)
            indexes.append((form, columns))
        return indexes


def read_table(source: Source, names: RowNames = NO_NAMES) -> Table:
    with source.path.open("rb") as file:
        parts = list(stream_table(file, source.name, source.part, source.findings, names))
    if not parts:
        raise InputError(source.name, "it has no rows of data", "Check that it is the right file.")
    pieces = [part._pieces[0] for part in parts]
    return Table(source.name, parts[-1]._heading, pieces, source.findings)


def stream_table(
    file: BinaryIO,
    name: str,
    sheet: str | None = None,
    findings: list[Finding] | None = None,
    names: RowNames = NO_NAMES,
    piece_bytes: int = PIECE_BYTES,
) -> Iterator[Table]:
    """The rows, a few megabytes at a time. No part is empty. The file need not be seekable."""
    findings = [] if findings is None else findings
    place, texts = _lines_of(file, name, sheet, piece_bytes)
    head = _first_lines(texts)
    lines = without_banners(head).split("\n", HEADING_LINES)
    try:
        is_whole = len(lines) <= HEADING_LINES
        heading = heading_of(footer.without_likely_footer(lines) if is_whole else lines[:-1])
    except Mistake as fault:
        where = f"{place} {int(fault.at[0]) + 1}" if fault.at else name
        raise InputError(where, fault.cause, fault.remedy) from None
    line, held, later = heading.first_line + 1, head.split("\n", heading.first_line)[-1], ""
    for text in texts:
        # The last lines wait, since they may be a footer.
        if (later := later + text).count("\n") > footer.MOST_LINES:
            if len(piece := Piece(held, heading, place, line, names)):
                yield Table(name, heading, [piece], findings)
            line, held, later = line + held.count("\n"), later, ""
    is_whole = line == heading.first_line + 1
    below = footer.footer_of(without_banners(held + later), heading, names, is_whole)
    if below.rows:
        rows = (f'{line + k} ("{" ".join(text.split())[:40]}")' for k, text in below.rows.items())
        message = f"Left out as totals or notes below the data: {place} {some(rows)}."
        findings.append(note("footer", message))
    heading = replace(heading, remarks=(*heading.remarks, *below.text))
    if len(piece := Piece(below.data, heading, place, line, names)):
        yield Table(name, heading, [piece], findings)


def _lines_of(
    file: BinaryIO, name: str, sheet: str | None, piece_bytes: int
) -> tuple[str, Iterator[str]]:
    """How a line is worded for people, and the text in pieces of whole lines."""
    start, place = file.read(4), f"{name}, line"
    if start == _OLD_WORKBOOK:
        raise InputError(name, "it is an old or encrypted workbook", "Save it as .xlsx or .csv.")
    if start == workbook.SIGNATURE:
        title, text = workbook.sheet_text(start + file.read(), name, sheet)
        start, file, place = b"", io.BytesIO(text.encode()), f'{name}, sheet "{title}", row'
    texts = whole_lines(start, file, name, piece_bytes)
    head = _first_lines(texts)
    if "\0" in head[:4096]:
        raise InputError(name, "it is not text", "Check that it is the right file.")
    return place, as_plain_table(head, texts, name)


def _first_lines(texts: Iterator[str]) -> str:
    head = ""
    while head.count("\n") <= HEADING_LINES and (text := next(texts, "")):
        head += text
    return head


def _plain(name: str) -> str:
    return re.sub(r"[\s_]+", "", name.replace("\N{MINUS SIGN}", "-").casefold().replace("-", "_"))
