"""The lines above a table's data: which names the columns, and which gives their units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from fatigue_cli.formats.tables.labels import TIME, Label, label_of, unit_in_cell, words_in
from fatigue_cli.formats.tables.lines import COMMENT, Row, Separator, is_ruler, split
from fatigue_cli.formats.tables.numbers import is_number
from fatigue_cli.model.load_units import are_the_same
from fatigue_cli.model.schema import Mistake
from fatigue_cli.model.unit_text import is_of_a_load, is_only_a_unit, is_unit, looks_like_a_unit

_MOST_ROWS = 30
_KEY = rf"{TIME}|step|point|node|element|index|sample|(load )?case|freq(uency)?|specimen"
_USUAL_NAME = re.compile(
    rf"{_KEY}|.*\b(stress|strain|force|load|amplitude|moment|torque|psd|cycles)"
    r"|[fmse] ?([xyz]{1,2}|\d\d)|[sfrxyza]|sa|smax|nf|geometry|from|to"
)


@dataclass(frozen=True)
class Header:
    """Each list has an entry for each cell of a row, or is empty. The header starts at line `top`.

    `above` are the labels of a row above the names, such as that of a group of columns.
    """

    labels: list[str]
    units: list[str]
    above: list[str]
    top: int
    units_line: int | None = None

    def label(self, cell: int) -> Label:
        """A unit may stand in the label, in the row of units, or in both."""
        typed = cell_of(self.labels, cell)
        own, below = label_of(typed, self.labels), unit_in_cell(cell_of(self.units, cell))
        if below is None:
            group = label_of(cell_of(self.above, cell))
            is_given = group.unit and is_unit(group.unit) and self.above[cell].endswith(("]", ")"))
            return Label(own.name, group.unit) if is_given and own.unit is None else own
        at = (self.units_line or 0,)
        if own.unit and is_unit(own.unit) and not are_the_same(own.unit, below):
            raise Mistake(f'"{typed}" has the unit {below} here', "Keep one of the two.", at)
        is_key = re.fullmatch(_KEY, words_in(own.name)) and own.name.lower() not in ("t", "life")
        if is_key and is_of_a_load(below):
            raise Mistake(f'"{typed}" cannot be in {below}', "Put each unit under its column.", at)
        return Label(own.name, below)


def cell_of(cells: Sequence[str], cell: int) -> str:
    return cells[cell] if cell < len(cells) else ""


def spans(cells: Sequence[str], used: set[int]) -> bool:
    """Whether a row could be the header. A column of row numbers may have no name."""
    named = {cell for cell in used if cell_of(cells, cell)}
    return len(named) > 1 or (bool(named) and named >= used - {min(used)})


def is_units(cells: Sequence[str], above: Sequence[str]) -> bool:
    """Whether a row gives the units of the row `above`, and not the names of the columns."""
    given = [cell for cell in cells if cell]
    if not given or any(is_number(cell) and not _is_plain(cell) for cell in given):
        return False
    units = [unit for cell in given if (unit := unit_in_cell(cell))]
    if not units:
        return not all(map(is_number, given))
    has_names_above = sum(map(_is_usual_name, above)) > 0 and not any(map(is_number, above))
    if has_names_above and any(is_only_a_unit(unit) and not is_number(unit) for unit in units):
        return True
    others = [
        cell
        for cell in given
        if (unit := unit_in_cell(cell))
        and not (looks_like_a_unit(unit) or cell[0] in "[(" or unit.lower() == "cycles")
    ]
    if any(_is_usual_name(cell) or label_of(cell).unit for cell in others):
        return False
    if not has_names_above and any(unit in ("t", "N") for unit in units) and len(units) > 1:
        return not others and "t" not in units
    if len(others) < len(units) and 2 * len(others) <= len(given):
        return True
    has_a_key_above = any(re.fullmatch(_KEY, words_in(label)) for label in above)
    are_short = all(re.fullmatch(r"[^\s\d]\S{0,11}", cell) for cell in others)
    is_whole_above = not any(label[:1].isdigit() for label in above) and len(above) > 1
    return has_a_key_above and are_short and is_whole_above


def header_of(lines: list[str], rows: list[Row], separator: Separator, used: set[int]) -> Header:
    """`lines` and `rows` are all that stand above the data."""
    none = Header([], [], [], len(lines))
    typed = [_fitted(lines[row.line], row, separator, used) for row in rows[-_MOST_ROWS:]]
    typed = [row for row in typed if not is_ruler(lines[row.line])]
    commented = _commented(lines, separator, used)
    last = typed[-1].line if typed else -1
    header = _among(typed, lines, separator, used)
    if header is None or (header.units_line is None and commented and commented[-1].line > last):
        with_comments = _among(sorted(typed + commented), lines, separator, used)
        if header is None or (with_comments and with_comments.top == header.top):
            return with_comments or none
    return header


def _among(
    rows: list[Row], lines: list[str], separator: Separator, used: set[int]
) -> Header | None:
    """Rows such as `Sample rate` may stand between the units and the data."""
    for place in reversed(range(1, len(rows))):
        above, row = rows[place - 1 : place + 1]
        cells = row.cells or split(lines[row.line], separator)
        if spans(above.cells, used) and is_units(cells, above.cells):
            has_unit = any(map(unit_in_cell, cells))
            if has_unit and not row.cells:
                cause = "it is not clear which unit is whose"
                raise Mistake(cause, "Give every column one, or - for none.", (row.line,))
            if not has_unit or (place > 1 and is_units(above.cells, rows[place - 2].cells)):
                continue
            later = [one for one in rows[place + 1 :] if any(map(_is_usual_name, one.cells))]
            if later and not any(map(_is_usual_name, above.cells)):
                return Header(later[-1].cells, row.cells, [], row.line, row.line)
            return Header(above.cells, row.cells, [], above.line, row.line)
        if not spans(above.cells, used):
            break
    while (
        len(rows) > 1 and spans(rows[-2].cells, used) and is_units(rows[-1].cells, rows[-2].cells)
    ):
        rows = rows[:-1]
    if not rows or not spans(rows[-1].cells, used):
        return None
    names = rows[-1]
    if len(rows) > 1 and spans(rows[-2].cells, used) and rows[-2].line == names.line - 1:
        above = rows[-2]
        if is_units(above.cells, []) and any(map(unit_in_cell, above.cells)):
            return Header(names.cells, above.cells, [], above.line, above.line)
        if not any(map(is_number, above.cells)):
            return Header(names.cells, [], above.cells, names.line)
    return Header(names.cells, [], [], names.line)


def _commented(lines: list[str], separator: Separator, used: set[int]) -> list[Row]:
    """The comments right above the data that could be a header, its units, or both."""
    rows: list[Row] = []
    for number in reversed(range(len(lines))):
        line = lines[number]
        if not (mark := COMMENT.match(line)):
            break
        if is_ruler(line[mark.end() :]) and not rows:
            continue
        # A lone % is a unit, and a lone # the name of a counter.
        is_a_cell = separator is not None and split(line, separator)[0] in ("%", "#")
        text = line if is_a_cell else line[mark.end() :]
        row = _fitted(text, Row(number, split(text, separator)), separator, used)
        if not spans(row.cells, used) or any(map(is_number, row.cells)):
            break
        rows.insert(0, row)
    return rows[-2:] if len(rows) > 1 and is_units(rows[-1].cells, rows[-2].cells) else rows[-1:]


def _fitted(line: str, row: Row, separator: Separator, used: set[int]) -> Row:
    """Between spaces, a label may have spaces of its own. A line that fits no way is a title."""
    if separator is not None:
        return row
    with_brackets = re.findall(r"[^\s\[(]+(?:\s*[\[(][^\])]*[\])])?", line)
    ways = row.cells, with_brackets, re.split(r"\s{2,}|\t", line.strip()), _with_units(row.cells)
    return Row(row.line, next((labels for labels in ways if len(labels) == len(used)), []))


def _with_units(words: list[str]) -> list[str]:
    """`time s Fz / kN` has two labels."""
    labels: list[str] = []
    for word in words:
        if labels and (word in ("/", "in") or word[:1] in "[(" or is_unit(word)):
            labels[-1] += f" {word}"
        else:
            labels.append(word)
    return labels


def _is_plain(number: str) -> bool:
    """`1` and `n/a` say that a column has no unit."""
    return unit_in_cell(number) is None


def _is_usual_name(label: str) -> bool:
    return bool(_USUAL_NAME.fullmatch(words_in(label_of(label).name)))
