"""A table of fatigue tests: stress, cycles, and whether each specimen failed."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.table import Table
from fatigue_cli.formats.tables.labels import words_in
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.findings import note
from fatigue_cli.model.load_units import stress_factor

_STRESS = r"\b(stress|amplitude|range|(log(10)?|lg|ln)?(s|sa|smax)|sigma|\u03c3a?|\u03c3max)\b"
_CYCLES = r"\b(cycles?|life|(2|log(10)?|lg|ln)?nf?|reversals?|[km]cycles)\b"
_REVERSALS = r"\b(reversals?|2 ?nf?)\b"
RATIO = (
    r"^((stress|load|strain|force) ?)?(r ?)?(ratio|value|r)( ?r)?( (s|sigma|\u03c3))?(?<!^value)$"
    r"|^(r )?(s|sigma|\u03c3)? ?min (s|sigma|\u03c3)? ?max$|^r[s\u03c3]$"
)
_RATIO_IN_TEXT = re.compile(
    r"(?:\bR|(?i:stress ratio|R.ratio))[\s,;]*[=:][\s,;]*([-\u2212]?\d*[.,]?\d+)"
)
_OF_A_NUMBER = r"^(specimen|test|id|row|no|nr|index|sample|number|column \d+)\b"
_MULTIPLES = {
    1e3: r"k ?cycles|thousands?|10(\^|\*\*)3|10³|1e\+?0?3|1,?000",
    1e6: r"m ?cycles|millions?|mio\.?|10(\^|\*\*)6|10⁶|1e\+?0?6|1,?000,?000",
}
_RUNOUT = r"\b(run ?outs?|censored|suspended|survived)\b"
_FAILURE = r"\b(fail(ed|ure)|fractured?|broken?)\b"
_OUTCOME = rf"{_RUNOUT}|{_FAILURE}|\b(outcome|result|status|comment)\b"
_YES, _NO = ("1", "yes", "y", "true", "x"), ("0", "no", "n", "false")
_MEASURES = {
    "amplitude": r"\b(amplitude|(s|sigma|\u03c3) ?a)\b",
    "range": r"\brange\b",
    "maximum": r"\b[s\u03c3]?max",
}

_GIVE_A_HEADER = "Give it a header such as: stress amplitude, cycles, runout."


class Lives(NamedTuple):
    """`failed` is None if no column says so. `columns` are those that were read."""

    cycles: Floats
    failed: Array | None
    columns: tuple[int, int | None]


@dataclass(frozen=True)
class Tests:
    """What the table does not say is None."""

    stresses: Floats
    cycles: Floats
    failed: Array | None
    unit: str | None
    measure: str | None
    ratio: float | None


def tests_in(table: Table, filters: Collection[int | None]) -> Tests:
    """`filters` are the columns by which tests are chosen."""
    words, column = words_of(table), partial(column_with, table)
    ratio = column(RATIO, "stress ratio")
    of_means = r"\b(mean|sm|s?min\w*)\b"
    means = tuple(c for c, name in enumerate(words) if c != ratio and re.search(of_means, name))
    if means:
        remedy = "Fit one stress ratio: remove it and give --ratio, or give --curve normal."
        raise InputError(table.name, f'column "{table.names[means[0]]}" cannot be used', remedy)
    stress = column(_STRESS, "stress", (ratio,))
    if stress is None:
        with_unit = [c for c, unit in enumerate(table.units) if unit and stress_factor(unit)]
        stress = with_unit[0] if len(with_unit) == 1 else None
    if stress is None:
        raise InputError(table.name, "it has no column of stress", _GIVE_A_HEADER)
    lives = lives_in(table, (ratio, stress))
    measures = [name for name, pattern in _MEASURES.items() if re.search(pattern, words[stress])]
    name_unused(table, (ratio, stress, *lives.columns, *filters))
    return Tests(
        _positive(table, stress),
        lives.cycles,
        lives.failed,
        table.unit(stress, stress_factor),
        measures[0] if len(measures) == 1 else None,
        ratio_in_text(table) if ratio is None else _one_ratio(table, ratio),
    )


def words_of(table: Table) -> list[str]:
    """Each column's name in lower case, with single spaces between its words."""
    return [words_in(name) for name in table.names]


def column_with(
    table: Table, pattern: str, what: str, taken: Collection[int | None] = ()
) -> int | None:
    """The one whose words match, of those that are not `taken`."""
    named = enumerate(words_of(table))
    matching = [c for c, words in named if c not in taken and re.search(pattern, words)]
    if len(plain := [c for c in matching if not table.holds_logarithms(c)]) == 1:
        return plain[0]
    if len(matching) > 1:
        cause = f"several columns could hold the {what}: {some(table.names[c] for c in matching)}"
        raise InputError(table.name, cause, "Keep one, or rename the others.")
    return matching[0] if matching else None


def lives_in(table: Table, taken: Collection[int | None]) -> Lives:
    limits.TESTS.require(len(table), table.name)
    cycles = column_with(table, _CYCLES, "cycles", taken)
    if cycles is None:
        raise InputError(table.name, "it has no column of cycles", _GIVE_A_HEADER)
    outcome = column_with(table, f"{_RUNOUT}|{_FAILURE}", "outcome", (*taken, cycles))
    if outcome is None:
        outcome = column_with(table, _OUTCOME, "outcome", (*taken, cycles))
    failed = None if outcome is None else _failed(table, outcome, words_of(table)[outcome])
    return Lives(_positive(table, cycles) * cycles_in_one(table, cycles), failed, (cycles, outcome))


def name_unused(table: Table, used: Collection[int | None]) -> None:
    """A number of the specimen, or a logarithm of another column, can change nothing."""
    harmless = [
        column
        for column in range(table.width)
        if re.search(_OF_A_NUMBER, words_in(table.label(column))) or table.holds_logarithms(column)
    ]
    table.name_unused(used, is_doubtful=bool(table.unused([*used, *harmless])))


def ratio_in_text(table: Table) -> float | None:
    """As in a title `7075-T6, R = 0.1`."""
    typed = (ratio for line in table.remarks for ratio in _RATIO_IN_TEXT.findall(line))
    ratios = {float(ratio.replace(",", ".").replace("\u2212", "-")) for ratio in typed}
    if len(ratios) > 1:
        cause = f"its text names several stress ratios: {some(sorted(ratios))}"
        raise InputError(table.name, cause, "Give each test its own, in a column called R.")
    for ratio in ratios:
        message = f"The tests of {table.name} are at R = {ratio:g}, as its text says."
        table.findings.append(note("input", message))
        return ratio
    return None


def cycles_in_one(table: Table, column: int) -> float:
    """A column may count thousands of cycles, or reversals, of which a cycle has two."""
    name, unit = table.names[column].lower(), (table.units[column] or "").lower()
    factor = 0.5 if re.search(_REVERSALS, words_in(f"{name} {unit}")) else 1.0
    for multiple, spelling in _MULTIPLES.items():
        pattern = rf"(?<![^\W_x])x? ?({spelling})(?![^\W_]|,0)"
        if re.search(pattern, f"{name} {unit}"):
            factor, unit = factor * multiple, re.sub(pattern, "", unit)
    if not re.fullmatch(r"[\W]*(of )?(cycles?|cyc|2?nf?|reversals|log ?(10)?|lg|ln)?", unit):
        cause = f'its cycles are in "{table.units[column]}"'
        raise InputError(table.name, cause, "Give plain numbers of cycles.")
    return factor


def _positive(table: Table, column: int) -> Floats:
    values = table.quantities(column)
    if len(bad := np.flatnonzero((values <= 0) | (values > 1e30))):
        cause = f'"{table.names[column]}" is {values[bad[0]]:g}'
        raise InputError(table.where(bad[0]), cause, "It must be above 0, and at most 1e30.")
    return values


def _one_ratio(table: Table, column: int) -> float:
    ratios = np.unique(table.numbers(column))
    if len(ratios) > 1:
        cause = f"its tests are at several stress ratios: {some(ratios)}"
        raise InputError(table.name, cause, "Fit each ratio by itself.")
    return float(ratios[0])


def _failed(table: Table, column: int, header: str) -> Array:
    """A cell says what happened, or says yes or no to its header."""
    meanings: dict[str, bool] = {}
    if re.search(_RUNOUT, header):
        meanings = dict.fromkeys(_YES, False) | dict.fromkeys((*_NO, ""), True)
    elif re.search(_FAILURE, header):
        meanings = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
    failed = []
    for row, typed in enumerate(table.texts(column)):
        text = words_in(typed.removesuffix(".0"))
        if text in meanings:
            failed.append(meanings[text])
        elif re.fullmatch(f"{_RUNOUT}|{_FAILURE}", text):
            failed.append(not re.fullmatch(_RUNOUT, text))
        else:
            cause = f'"{typed}" in column "{table.names[column]}" is no outcome of a test'
            raise InputError(table.where(row), cause, "Write failure or runout.")
    return np.array(failed)
