"""A worked point: each formula, the same with its numbers in it, and its value.

A step is worked out from the very formula and the rounded numbers that the page shows. Where the
analysis gave that value itself, the page shows the analysis's, and says so if the two differ.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf, isclose, isnan

from fatigue_cli.report.arithmetic import evaluate
from fatigue_cli.report.content import Alarm, Table, Text
from fatigue_cli.report.numbers import NO_VALUE, significant

DIGITS = 6
NOT_STORED = Text(
    "No point is worked here, because the release that stored this result did not keep the "
    "numbers for one. Run the analysis again to get it."
)
STEP_HEADERS = ("Quantity", "Formula", "With the numbers", "Value", "Unit")
_AGREEMENT, _ROUNDING_ERROR = 2e-3, 1e-9
_NEGLIGIBLE = {"MPa": 0.01, "degrees": 0.01}
"""By unit. Near zero, a difference of rounded numbers has no relative accuracy."""
_SYMBOL = re.compile(r"(?<![\w.])[A-Za-z]\w*")
_SIGNS = {"sqrt": "√", "pi": "π", "Gamma": "Γ"}


@dataclass(frozen=True)
class Steps(Table):
    """A table of a worked point. It takes the whole width, and is never folded away."""


@dataclass
class Working:
    """`values` has every symbol so far, rounded as it is shown."""

    digits: int = DIGITS
    values: dict[str, float] = field(default_factory=dict)
    _rows: list[tuple[str, ...]] = field(default_factory=list)
    _differences: list[str] = field(default_factory=list)

    def given(self, quantity: str, symbol: str, value: float, unit: str = "") -> float:
        return self._add(quantity, symbol, printed(symbol), "", value, unit)

    def step(
        self,
        quantity: str,
        equation: str,
        unit: str = "",
        reported: float | None = None,
        tolerance: float = _AGREEMENT,
    ) -> float:
        """`equation` is `symbol = formula`. `reported` is what the analysis gave for it."""
        symbol, formula = equation.split(" = ")
        by_hand, numbers = evaluate(formula, self.values), self._with_numbers(formula)
        value = by_hand if reported is None else reported
        agrees = isclose(by_hand, value, rel_tol=tolerance, abs_tol=_NEGLIGIBLE.get(unit, 0.0))
        if not agrees:
            self._differences.append(
                f"Check {printed(symbol)}: these numbers give {shown(by_hand)}, "
                f"and the analysis gave {shown(reported)}."
            )
        return self._add(quantity, symbol, printed(equation), numbers, value, unit, agrees)

    def sum(
        self,
        quantity: str,
        symbol: str,
        terms: Sequence[float],
        reported: float | None = None,
        tolerance: float = _AGREEMENT,
    ) -> float:
        """Of the column of a table that stands before it."""
        self.step(
            quantity, f"{symbol} = {' + '.join(map(_term, terms)) or 0}", "", reported, tolerance
        )
        quantity, _, *rest = self._rows.pop()
        self._rows.append((quantity, f"{printed(symbol)} = the sum", *rest))
        return self.values[symbol]

    def table(self, title: str, caption: str = "") -> Steps:
        """Of the steps since the last table. Their symbols stay known."""
        table = Steps(
            title, STEP_HEADERS, self._rows, " ".join([*self._differences, caption]).strip()
        )
        self._rows, self._differences = [], []
        return table

    def _add(
        self,
        quantity: str,
        symbol: str,
        formula: str,
        numbers: str,
        value: float,
        unit: str,
        agrees: bool = True,
    ) -> float:
        if unit == "MPa" and abs(value) < _ROUNDING_ERROR:
            value = 0.0
        text = shown(value, self.digits)
        self.values[symbol] = float(significant(value, self.digits))
        self._rows.append((quantity, formula, numbers, text if agrees else Alarm(text), unit))
        return self.values[symbol]

    def _with_numbers(self, formula: str) -> str:
        def number(symbol: re.Match[str]) -> str:
            if symbol[0] not in self.values:
                return symbol[0]
            text = shown(self.values[symbol[0]], self.digits)
            is_raised = "e" in text and formula[symbol.end() :].startswith("^")
            return f"({text})" if text.startswith("-") or is_raised else text

        return printed(_SYMBOL.sub(number, formula))


def shown(value: float | None, digits: int = DIGITS) -> str:
    if value is None or isnan(value):
        return NO_VALUE
    return "infinite" if value == inf else significant(value + 0.0, digits)


def printed(formula: str) -> str:
    """With the usual signs. `Sn_max` becomes `Sn,max`."""
    formula = _SYMBOL.sub(lambda word: _SIGNS.get(word[0], word[0].replace("_", ",")), formula)
    return formula.replace("*", "\N{MULTIPLICATION SIGN}")


def _term(value: float) -> str:
    return significant(value, DIGITS)
