"""A checker with a calculator, who knows nothing but the page."""

import html
import math
import re
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

KEYS = {
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "gamma": math.gamma,
    "pi": math.pi,
    "infinite": math.inf,
    "sin": lambda angle: math.sin(angle * math.pi / 180),
    "cos": lambda angle: math.cos(angle * math.pi / 180),
    "tan": lambda angle: math.tan(angle * math.pi / 180),
    "asin": lambda sine: math.asin(sine) * 180 / math.pi,
    "atan2": lambda y, x: math.atan2(y, x) * 180 / math.pi,
}
SIGNS = str.maketrans(
    {"\N{MULTIPLICATION SIGN}": "*", "^": "**", "√": "sqrt", "π": "pi", "Γ": "gamma"}
)


def number(cell):
    return math.inf if cell == "infinite" else float(cell)


def calculate(typed):
    try:
        return eval(typed.translate(SIGNS), dict(KEYS))
    except ZeroDivisionError:
        return math.inf


def plain(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


class Page:
    """A report in HTML or Markdown."""

    def __init__(self, name):
        markup = Path(name).read_text()
        if name.endswith(".md"):
            markup = MarkdownIt("commonmark").enable("table").render(markup)
        self.markup = re.sub(r"(?s)<(script|style|svg|pre)\b.*?</\1>", "", markup)
        self.text = plain(self.markup)
        self.tables = [
            [
                [plain(cell) for cell in re.findall(r"(?s)<t[hd]\b[^>]*>(.*?)</t[hd]>", row)]
                for row in rows
            ]
            for table in re.findall(r"(?s)<table>.*?</table>", self.markup)
            for rows in [re.findall(r"(?s)<tr\b.*?</tr>", table)]
        ]

    def rows(self, *headers):
        """Of the table that has these columns, each by its headers."""
        (table,) = [table for table in self.tables if set(headers) <= set(table[0])]
        return [dict(zip(table[0], row, strict=True)) for row in table[1:]]

    def recalculated(self):
        """Types in every step. Gives the last value of each symbol, as the calculator has it."""
        values = {}
        steps = [
            row for table in self.tables if "With the numbers" in table[0] for row in table[1:]
        ]
        for _, formula, typed, value, unit in steps:
            symbol = formula.split(" = ")[0]
            values[symbol] = calculate(typed) if typed else number(value)
            near_zero = 0.005 if unit in ("MPa", "degrees") else 0
            assert values[symbol] == pytest.approx(number(value), rel=3e-3, abs=near_zero), formula
        assert any(typed for _, _, typed, _, _ in steps)
        assert "the analysis gave" not in self.text
        return values


def reported(fatigue, *arguments, name="page.md"):
    """The JSON of a run, and its page."""
    return fatigue(*arguments, "-o", name).json, Page(name)
