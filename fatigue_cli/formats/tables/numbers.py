"""Numbers as people and their programs spell them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from math import isfinite
from typing import Self

from fatigue_cli.model.schema import Mistake

MINUS_SIGNS = "\N{MINUS SIGN}\N{EN DASH}"
_GROUPERS = " '\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}\u2019"
_EXPONENT = r"(?:[eEdD][-+]?\d+)?"
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:\d+{point}|\d*[{mark}]\d+|[1-9]\d{{0,2}}(?:[{other}{_GROUPERS}]\d{{3}})+{point})"
        + _EXPONENT,
        re.ASCII,
    )
    for mark, other, point in ((".", ",", r"(?:\.\d*)?"), (",", ".", r"(?:,\d+)?"))
}
_CAPITAL = r"[^\W\da-z]"
_CELL_END = r"(?=$|[\t,;|]| +[-\d])"
ERROR_VALUE = (
    rf"#(?:[¡¿]?{_CAPITAL}(?:{_CAPITAL}|[/0.])*[!?]|{_CAPITAL}/{_CAPITAL}\b"
    rf"|(?=\w*[^\W\x00-\x7f]){_CAPITAL}+{_CELL_END}"
    rf"|(?:NV|YOK|GETTING_DATA|Error|ERROR){_CELL_END}"
    r"|(?:Div/0|Num|Value|Ref|Name)[!?])"
)
"""A spreadsheet's, in any language: #DIV/0!, #N/A, #NV, #¡VALOR!, #HIÁNYZIK."""
_OF_A_SPREADSHEET = re.compile(rf"{ERROR_VALUE}|#{{2,}}|[^\W\d]{{3,8}}\.? ?: ?5\d\d")
"""The last is how LibreOffice words one: Err:502."""
_MISSING = re.compile(
    r"(?i)|[-+]?(nan(\(ind\))?|1\.#(qnan|ind)\d*)|#?n/[abdv]!?|#nv|na|null|no data"
)
_OUT_OF_RANGE = re.compile(
    r"(?i)[-+]?(inf|infinity|1\.#inf\d*|over ?(load|range|flow)|under ?range|out of range)"
)
_REMARK = re.compile(r"\s+#.*")


def _bare(cell: str) -> str:
    text = _REMARK.sub("", cell).strip()
    return text if text.isascii() else re.sub(f"[{MINUS_SIGNS}]", "-", text)


def _readings(cell: str) -> dict[str, float]:
    """The value that each decimal mark would give."""
    text = _bare(cell)
    return {
        mark: float(
            re.sub(rf"[^-+\deEdD{mark}]", "", text).replace(",", ".").lower().replace("d", "e")
        )
        for mark, form in _FORMS.items()
        if form.fullmatch(text)
    }


def is_number(cell: str) -> bool:
    """NaN and a spreadsheet's error values count: they stand in rows of data, not in headers."""
    text = cell.strip()
    return bool(_readings(text)) or is_error_value(text) or _stands_for_one(text)


def is_error_value(cell: str) -> bool:
    return bool(_OF_A_SPREADSHEET.fullmatch(cell))


def is_missing(cell: str) -> bool:
    """Whether it says that nothing was measured. `####` and `Inf` hide a value, perhaps a peak."""
    return bool(_MISSING.fullmatch(cell))


def _stands_for_one(text: str) -> bool:
    """`na` and `overload` may also be names."""
    is_a_word = text.isalpha() and text.lower() not in ("nan", "inf", "infinity")
    return bool(text and not is_a_word and (is_missing(text) or _OUT_OF_RANGE.fullmatch(text)))


def refusal_of(cell: str) -> Mistake:
    """Of a cell that should hold a number, or a name, and does not."""
    if not cell:
        return Mistake("the cell is empty", "Fill it in, or remove the row.")
    if set(cell) == {"#"}:
        cause = f'"{cell[:40]}" stands for a number that was too wide for its column'
        return Mistake(cause, "Widen the column, and save the table again.")
    if is_error_value(cell):
        return Mistake(f'"{cell[:40]}" is not a number', "Mend the formula that gives this error.")
    return Mistake(f'"{cell[:40]}" is not a number', "Correct it, or remove the row.")


@dataclass(frozen=True)
class Notation:
    """`mark` settles `1,234` and `1.234`. It is empty where a table does not say enough."""

    mark: str

    @classmethod
    def of(cls, cells: Iterable[str], separator: str | None) -> Self:
        proven = {mark for cell in cells if len(marks := _readings(cell)) == 1 for mark in marks}
        if len(proven) == 1:
            return cls(proven.pop())
        # Semicolons come from the countries that write a thousand as 1.000.
        return cls("" if proven or separator == ";" else ".")

    def value(self, cell: str) -> float:
        readings = _readings(cell)
        values = set(readings.values())
        if len(values) == 2 and self.mark and self.mark in cell:
            values = {readings[self.mark]}
        if len(values) == 2:
            raise Mistake(
                f'"{cell}" could be {min(values, key=abs):g} or {max(values, key=abs):g}',
                "Write the numbers with one decimal mark, and with no thousands separator.",
            )
        if not values or not isfinite(value := values.pop()):
            raise refusal_of(cell)
        return value
