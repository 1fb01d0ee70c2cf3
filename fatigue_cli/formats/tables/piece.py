"""Some lines of a table's data. Plain numbers are parsed in C, and the rest cell by cell."""

import io
import re
import warnings
from functools import cached_property

import numpy as np

from fatigue_cli.formats.tables.footer import SUM_IN_A_LINE, RowNames
from fatigue_cli.formats.tables.heading import Heading
from fatigue_cli.formats.tables.lines import COMMENT, Row, rows_in, split, without_banners
from fatigue_cli.formats.tables.numbers import (
    MINUS_SIGNS,
    is_error_value,
    is_missing,
    is_number,
    refusal_of,
)
from fatigue_cli.formats.tables.workbook import cell_name
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.schema import Mistake

_WORTH_COMPILED = 2**18
"""Characters. A short table is read before the compiler would have loaded."""
_NAME_OR_COMMENT = re.compile(r"^#\d.*", re.MULTILINE)
_ERROR_OR_COMMENT = re.compile(
    r"^#(?!(END|EOF|DATA|BEGIN|START|TODO|NOTE)\b)[A-Z_]{2,}(?=[\t,;| ]|$).*", re.MULTILINE
)
_RULE_OF_HASHES = re.compile(r"^#+ *$", re.MULTILINE)


class Piece:
    """`place` words a line for people, as in `loads.csv, line`. `first_line` counts from 1."""

    def __init__(
        self, text: str, heading: Heading, place: str, first_line: int, names: RowNames
    ) -> None:
        self._heading, self._place, self._first_line = heading, place, first_line
        self._text = self._without_decoration(text)
        self._require_no_sum(names)
        self._plain = self._as_plain_numbers()

    def __len__(self) -> int:
        return len(self._rows if self._plain is None else self._plain)

    def where(self, row: int) -> str:
        return self._line(self._rows[row].line)

    def where_cell(self, row: int, cell: int, title: str) -> str:
        where = f"{self.where(row)}, {title}"
        if self._place.endswith("row"):
            return f"{where} (cell {cell_name(cell, self._first_line + self._rows[row].line)})"
        return where

    def texts(self, cell: int, title: str | None) -> list[str]:
        """With the `title` of the column, an error value is refused."""
        if self._plain is not None and ' "' not in self._text:
            column = self._load(self._text, dtype=object, usecols=cell)
            texts = list(map(str.strip, column.tolist()))
        else:
            texts = [row.cells[cell] for row in self._rows]
        if title and "#" in self._text:
            for error in filter(is_error_value, dict.fromkeys(texts)):
                cause = f'"{error[:40]}" is a spreadsheet\'s error value'
                where = self.where_cell(texts.index(error), cell, title)
                raise InputError(where, cause, refusal_of(error).remedy)
        return texts

    def numbers(self, cell: int, title: str, blank: float | None, has_gaps: bool) -> Floats:
        """`blank` stands for an empty cell and, if the column `has_gaps`, for NaN and its like."""
        if self._plain is not None and cell in self._heading.numeric:
            values = self._plain[f"f{cell}"]
            if np.isfinite(values).all() or (has_gaps and not np.isinf(values).any()):
                return values
        values, value_of = np.empty(len(self)), self._heading.notation.value
        for row, (_, cells) in enumerate(self._rows):
            is_blank = is_missing(cells[cell]) if has_gaps else not cells[cell]
            try:
                values[row] = blank if is_blank and blank is not None else value_of(cells[cell])
            except Mistake as fault:
                where = self.where_cell(row, cell, title)
                raise InputError(where, fault.cause, fault.remedy) from None
        return values

    def _line(self, line: int) -> str:
        return f"{self._place} {self._first_line + line}"

    def _line_of(self, found: re.Match[str]) -> str:
        return self._line(self._text.count("\n", 0, found.start()))

    def _without_decoration(self, text: str) -> str:
        """The header stands again where reports were appended. Every line keeps its number."""
        header, text = self._heading.header, without_banners(text)
        if header and header[0].strip() and header[0] in text:
            for lines in (header, header[:1]):
                block = "\n".join(lines).rstrip("\n")
                text = re.sub(f"(?m)^{re.escape(block)}$", "\n" * block.count("\n"), text)
        if len(self._heading.columns) > 1 and "##" in text:
            return _RULE_OF_HASHES.sub("", text)
        return text

    def _require_no_sum(self, names: RowNames) -> None:
        """Where rows begin with a name, a subtotal would pass for one of them."""
        if names.any_word or self._heading.cells[0] in self._heading.numeric:
            return
        for found in SUM_IN_A_LINE.finditer(self._text):
            if found[1] not in names.known:
                cause = f'the row "{found[1]}" seems to sum up others, and is not below them all'
                raise InputError(self._line_of(found), cause, "Remove it, or rename it.")

    @cached_property
    def _rows(self) -> list[Row]:
        heading = self._heading
        width, kept = heading.cells[-1] + 1, heading.cells
        if 0 not in heading.numeric and (doubtful := _NAME_OR_COMMENT.search(self._text)):
            remedy = "Put a name in quotation marks, and a space after the # of a comment."
            cause = "this could be a comment, or a name that has a #"
            raise InputError(self._line_of(doubtful), cause, remedy)
        for found in _ERROR_OR_COMMENT.finditer(self._text) if 0 in heading.numeric else ():
            first, *others = split(found[0], heading.separator)
            is_whole = len(others) >= width - 1 and all(map(is_number, filter(None, others)))
            if is_whole and " " not in first and COMMENT.match(first):
                cause = f'"{first[:40]}" could be a comment, or a spreadsheet\'s error value'
                remedy = "Mend the value, or put a space after the # of a comment."
                raise InputError(self._line_of(found), cause, remedy)
        try:
            rows = list(rows_in(self._text.split("\n"), heading.separator))
        except Mistake as fault:
            raise InputError(self._line(int(fault.at[0])), fault.cause, fault.remedy) from None
        for line, cells in rows:
            filled = len(cells) - cells.count("")
            if len(cells) < width or (
                len(cells) > len(kept) and filled > sum(1 for cell in kept if cells[cell])
            ):
                cause = f"the row has {counted(len(cells), 'cell')}, and the table {width} columns"
                remedy = "Look for a lost value, a stray separator, or a comma within a number."
                raise InputError(self._line(line), cause, remedy)
        return rows

    def _as_plain_numbers(self) -> Array | None:
        """None unless every row is whole and every number has one reading."""
        text, heading = self._text, self._heading
        mark = heading.notation.mark
        if mark != "." and ("." in text or not mark or heading.separator == ","):
            return None
        if not heading.numeric or (any(sign in text for sign in "#%!/") and COMMENT.search(text)):
            return None
        for typed, usual in ((mark, "."), ("D", "E"), ("d", "e"), *((s, "-") for s in MINUS_SIGNS)):
            text = text.replace(typed, usual)
        if len(text) > _WORTH_COMPILED and (scanned := self._scanned(text)) is not None:
            return scanned
        start = text.lstrip("\n")[:65536].partition("\n")[0]
        cells = range(max(len(split(start, heading.separator)), heading.cells[-1] + 1))
        kinds = ["f8" if cell in heading.numeric else "U1" for cell in cells]
        try:
            plain = self._load(text, dtype=[(f"f{cell}", kinds[cell]) for cell in cells])
        except (ValueError, UserWarning):
            return None
        unused = (plain[f"f{cell}"] for cell in set(cells).difference(heading.cells))
        return plain if all((column == "").all() for column in unused) else None

    def _scanned(self, text: str) -> Array | None:
        """For a table of nothing but numbers."""
        from fatigue_cli.formats.scanning import SPACES, scan

        heading, width = self._heading, len(self._heading.columns)
        if heading.numeric != set(range(width)) or heading.cells[-1] >= width:
            return None
        separator = SPACES if heading.separator is None else ord(heading.separator)
        found = scan(text.encode(), separator)
        if not ((found.counts == width) | (found.counts == 0)).all():
            return None
        return found.values.view([(f"f{cell}", "f8") for cell in range(width)])

    def _load(self, text: str, **options: object) -> Array:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            return np.loadtxt(  # type: ignore[call-overload]
                io.StringIO(text),
                delimiter=self._heading.separator,
                comments=None,
                quotechar='"',
                ndmin=1,
                **options,
            )
