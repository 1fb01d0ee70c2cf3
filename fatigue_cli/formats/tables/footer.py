"""The rows below a table's data: totals, means and notes. None is left out in silence."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.tables.header import cell_of
from fatigue_cli.formats.tables.heading import ONE_COLUMN, Heading
from fatigue_cli.formats.tables.labels import words_in
from fatigue_cli.formats.tables.lines import COMMENT, is_ruler, split
from fatigue_cli.formats.tables.numbers import is_number
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.schema import Mistake

MOST_LINES = 200
_SUMS = r"(sub ?|grand )?totale?s?|sum|summe|somme|suma|gesamt|average|avg|mittelwert|moyenne"
_EXTREMES = r"m(ax|in)(imum|imo)?|peak"
_STATISTICS: dict[str, Callable[[Floats], Collection[float]]] = {
    _SUMS: lambda values: (values.sum(), values.mean()),
    "mean|media|promedio": lambda values: (values.mean(),),
    _EXTREMES: lambda values: (values.max(), values.min(), abs(values).max()),
    "median": lambda values: (float(np.median(values)),),
    "range": lambda values: (float(np.ptp(values)),),
    "rms": lambda values: (np.sqrt(np.mean(values**2)),),
    "count|anzahl": lambda values: (len(values),),
    r"sd|st ?d(ev)?( dev)?|standard deviation|stabw": lambda values: (
        values.std(),
        values.std() * np.sqrt(len(values) / max(len(values) - 1, 1)),
    ),
}
_STATISTIC = re.compile(rf"({'|'.join(_STATISTICS)})( values?| of .*| \d.*)?")
SUM_IN_A_LINE = re.compile(rf"(?im)^[ \t,;|\"]*({_SUMS}):?\"?[ \t]*[\t,;| ]")
_WORD = re.compile(r"[^\W\d_]{2,}")
_END = re.compile(r"(?i)\W*(end|eof|notes?|remarks?|summary|statistics)\W*")


@dataclass(frozen=True)
class RowNames:
    """What the rows of a table may be called: the `known` names, or with `any_word` even `Mean`.

    A row with such a word is then left out only if its numbers are that of the rows above.
    """

    known: Collection[str] = ()
    any_word: bool = False


class Footer(NamedTuple):
    """`rows` has each line that was left out, by its number from 0. `text` is all of it."""

    data: str
    rows: dict[int, str]
    text: list[str]


def without_likely_footer(lines: list[str]) -> list[str]:
    """So that a long footer has no vote on the form of a short table."""
    kept = len(lines)
    while kept and _is_likely_of_a_footer(lines[kept - 1]):
        kept -= 1
    has_numbers = any(
        re.search(r"(^|[\s,;|\"])[-+.]?\d", line) for line in lines[max(kept - 1, 0) : kept]
    )
    return lines[:kept] if has_numbers else lines


def _is_likely_of_a_footer(line: str) -> bool:
    cells = [cell for cell in re.split(r"[\t,;|\"]|  +", line) if cell.strip()]
    if (
        not cells
        or COMMENT.match(line)
        or is_ruler(line)
        or _STATISTIC.fullmatch(words_in(cells[0]))
    ):
        return True
    has_no_number = not any(map(is_number, cells + line.split()))
    is_a_sentence = len(_WORD.findall(cells[0])) > 2 and not is_number(cells[-1].split()[-1])
    return has_no_number or is_a_sentence or bool(re.match(r"[^\W\d][\w ]*[:=]", cells[0]))


def footer_of(text: str, heading: Heading, names: RowNames, is_whole: bool) -> Footer:
    """`text` is the end of the data, or with `is_whole` all of it."""
    start, *lines = text.rsplit("\n", MOST_LINES)
    if len(lines) < MOST_LINES:
        start, lines = "", [start, *lines]
    else:
        start += "\n"
    judge, kept = _Rows(start, lines, heading, names, is_whole), len(lines)
    for number in reversed(range(len(lines))):
        if judge.is_data(number):
            break
        kept = number
    else:
        return Footer(text, {}, [])
    below = {number: lines[number] for number in range(kept, len(lines))}
    first = start.count("\n") if any(map(_says_something, below.values())) else 0
    rows = {first + number: line for number, line in below.items() if _says_something(line)}
    comments = [line if COMMENT.match(line) else "" for line in lines[kept:]]
    return Footer(start + "\n".join([*lines[:kept], *comments]), rows, lines[kept:])


def _is_blank(line: str) -> bool:
    return not line.strip(" \t,;|") or is_ruler(line)


def _says_something(line: str) -> bool:
    return not _is_blank(line) and not COMMENT.match(line)


@dataclass(frozen=True)
class _Rows:
    """The last `lines` of the data, after its `start`."""

    start: str
    lines: list[str]
    heading: Heading
    names: RowNames
    is_whole: bool

    def is_data(self, number: int) -> bool:
        line, heading = self.lines[number], self.heading
        if not _says_something(line):
            return False
        cells = split(line, heading.separator)
        filled = [place for place, cell in enumerate(cells) if cell]
        names = (cells[k] for k in filled if k in heading.named)
        if not filled or any(name in self.names.known for name in (cells[filled[0]], *names)):
            return True
        label = cells[filled[0]]
        is_name = filled[0] in heading.named
        if is_number(label):
            has_no_name = filled[0] > heading.cells[0] and heading.cells[0] not in heading.numeric
            is_sum = has_no_name and self._agrees(number, cells, "sum")
            return not (is_sum or self._is_a_sentence(cells))
        if statistic := _STATISTIC.fullmatch(words_in(label)):
            return is_name and not self._sums_up(number, cells, statistic[1])
        return not self._is_a_note(number, cells, label, is_name)

    def _is_a_sentence(self, cells: list[str]) -> bool:
        """As `3 specimens broke in the grips`, between spaces."""
        numbers = [cell_of(cells, place) for place in self.heading.numeric]
        is_prose = len(_WORD.findall(" ".join(cells))) > 2 and sum(map(is_number, numbers)) == 1
        return self.heading.separator is None and is_prose and len(numbers) > 1

    def _is_a_note(self, number: int, cells: list[str], label: str, is_name: bool) -> bool:
        heading, words = self.heading, len(_WORD.findall(" ".join(cells)))
        is_apart = self._is_apart(number) or label.endswith((":", "="))
        values = [cell for place in heading.numeric if (cell := cell_of(cells, place))]
        has_numbers = any(map(is_number, values))
        if not words:
            return False
        if is_name:
            if heading.separator is None and len(cells) != len(heading.cells) and words > 2:
                return True
            if has_numbers or (
                sum(bool(cell_of(cells, k)) for k in heading.named) > 1 and not is_apart
            ):
                return label.endswith((":", "="))
            return words > 1 or is_apart or bool(_END.fullmatch(label))
        if label[0].isdigit():
            return words > 2 and not has_numbers
        is_a_setting = heading.separator == ONE_COLUMN and re.search(r"\w ?[:=] ?\S", label)
        return bool(words > 1 or is_apart or is_a_setting or _END.fullmatch(label))

    def _is_apart(self, number: int) -> bool:
        """Whether an empty row or a line stands between it and the last row that is all numbers."""
        for line in reversed(self.lines[:number]):
            if _is_blank(line):
                return True
            cells = split(line, self.heading.separator)
            if all(is_number(cell_of(cells, place)) for place in self.heading.numeric):
                break
        return False

    def _sums_up(self, number: int, cells: list[str], word: str) -> bool:
        """A peak that is called `max` must not be lost."""
        width = len(self.heading.cells)
        rows = self._rows_above(number)
        has_gaps = any(
            not cell_of(cells, place) and all(cell_of(row, place) for row in rows)
            for place in self.heading.cells
        )
        if rows and (has_gaps or (self.heading.separator is None and len(cells) != width)):
            return True
        if sum(bool(cell) and not is_number(cell) for cell in cells) > 1:
            return False  # As a cycle from `min` to `max`.
        if self.names.any_word or re.fullmatch(_EXTREMES, word):
            return self._agrees(number, cells, word)
        return True

    def _rows_above(self, number: int) -> list[list[str]]:
        """Those of data. Other sums stand between them and this row."""
        lines = [*(self.start.split("\n") if self.is_whole else ()), *self.lines[:number]]
        rows = [split(line, self.heading.separator) for line in lines if _says_something(line)]
        while rows and _STATISTIC.fullmatch(words_in(next(filter(None, rows[-1]), ""))):
            rows.pop()
        return rows

    def _agrees(self, number: int, cells: list[str], word: str) -> bool:
        """Whether each number is that statistic of its column, as far as it is printed."""
        rows, value = self._rows_above(number), self.heading.notation.value
        statistic = next(f for words, f in _STATISTICS.items() if re.fullmatch(words, word))
        labels = {words_in(next(filter(None, row), "")) for row in rows}
        if len(rows) < 2 or word in labels:
            return False
        try:
            for place in (place for place in self.heading.numeric if cell_of(cells, place)):
                column = np.array([value(cell_of(row, place)) for row in rows])
                decimals = re.search(r"[.,](\d*)$", cells[place])
                rounding = 0.51 * 10.0 ** -min(len(decimals[1]), 12) if decimals else 0.0
                with np.errstate(all="ignore"):
                    if not np.isclose(
                        [*statistic(column)], value(cells[place]), 1e-3, rounding
                    ).any():
                        return False
        except Mistake:
            return False
        return True
