"""Lines into cells: what separates them, and which lines are comments."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fatigue_cli.formats.tables.numbers import ERROR_VALUE, is_number
from fatigue_cli.model.schema import Mistake

_TOO_WIDE = r"#{2,}(?=[ \t]*[\t,;|]|(?: +(?:[-+]?[\d.,]+(?:[eEdD][-+]?\d+)?|#+))* *$)"
"""What a spreadsheet shows for a number that is wider than its column."""
COMMENT = re.compile(rf"^[ \t]*(?!{ERROR_VALUE}|{_TOO_WIDE})(#+|%|!|//)", re.MULTILINE)
_RULER = re.compile(
    r"[ \t,;|+:\"]*[-=_~*`\N{EN DASH}\N{EM DASH}\u2500][-=_~*`\u2013\u2014\u2500 \t,;|+:\"]*"
)
_BANNER = re.compile(r"(?m)^#{3,}[ \t]*\n(?:#[^\n]*[^\W\d][^\n]*\n)+#{3,}[ \t]*$")
_SPREADSHEET_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')

Separator = str | None
"""None is any run of spaces and tabs."""


class Row(NamedTuple):
    """`line` counts from 0 within the text that was split."""

    line: int
    cells: list[str]


def split(line: str, separator: Separator) -> list[str]:
    if separator is None:
        return [quoted or bare for quoted, bare in _WORD.findall(line)]
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def is_ruler(line: str) -> bool:
    """A row of dashes or the like, which is drawn under a header or above a total."""
    return bool(_RULER.fullmatch(line))


def without_banners(text: str) -> str:
    """Rows of # that frame a comment hide no number."""
    if "###" not in text:
        return text
    return _BANNER.sub(lambda banner: re.sub(r"(?m)^#+[ \t]*$", "", banner[0]), text)


def rows_in(lines: Sequence[str], separator: Separator) -> Iterator[Row]:
    """Every row but the empty ones and the comments. A quoted cell may span lines."""
    opened = re.compile(rf'(?:"(?:[^"]|"")*"(?!")|[^"]|(?<=[^{separator or " "} ])")*+"')
    numbered = enumerate(lines)
    for number, line in numbered:
        if COMMENT.match(line):
            continue
        while '"' in line and opened.match(line):
            more = next(numbered, None)
            if more is None or more[0] > number + 100:
                raise Mistake("a quotation mark is never closed", "Close or remove it.", (number,))
            line += " " + more[1]
        cells = split(line, separator)
        # Two quotation marks alone are how programs write a missing value in a single column.
        if any(cells) or line.strip() == '""':
            yield Row(number, cells)


def separator_of(lines: Sequence[str]) -> Separator:
    """The one that most lines with a number in them call for."""
    if hint := _SPREADSHEET_HINT.fullmatch(lines[0]):
        return hint[1]
    votes = Counter(vote for line in lines if not COMMENT.match(line) for vote in _vote(line))
    return max(("\t", ";", "|", ",", None), key=lambda separator: votes[separator])


def _vote(line: str) -> list[Separator]:
    words = split(line, None)
    numbers = sum(map(is_number, words))
    for separator in ("\t", ";", "|", ","):
        cells = split(line, separator)
        if len(cells) < 2 or not any(map(is_number, cells)):
            continue
        if separator == "," and numbers > 1 and all(is_number(w) for w in words if "," in w):
            break  # Decimal commas between spaces.
        # Spaces beside tabs, or beside decimal commas, may be what parts the numbers.
        if numbers < len(words) or len(words) < 2 or all(map(is_number, filter(None, cells))):
            return [separator]
    return [None] if numbers and 4 * numbers >= len(words) else []
