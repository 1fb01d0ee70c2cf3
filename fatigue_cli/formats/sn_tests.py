"""A table of fatigue tests: stress, cycles, and whether each specimen failed."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.table import Table
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError, some

_STRESS = r"\b(stress|amplitude|range|s|sa|smax|sigma)\b"
_CYCLES = r"\b(cycles?|life|n|nf)\b"
RATIO = r"^(r|(stress )?ratio( r)?)$"
_RUNOUT = r"\b(run ?outs?|censored|suspended|survived)\b"
_FAILURE = r"\b(fail(ed|ure)|fractured?|broken?)\b"
_OUTCOME = rf"{_RUNOUT}|{_FAILURE}|\b(outcome|result|status|comment)\b"
_YES, _NO = ("1", "yes", "y", "true", "x"), ("0", "no", "n", "false")
_MEASURES = {"amplitude": r"\b(amplitude|sa)\b", "range": r"\brange\b", "maximum": r"\bs?max"}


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


def tests_in(table: Table) -> Tests:
    words, column = words_of(table), partial(column_with, table)
    ratio = column(RATIO, "stress ratio")
    means = tuple(c for c, name in enumerate(words) if re.search(r"\b(mean|sm|s?min\w*)\b", name))
    if means:
        remedy = "Fit one stress ratio: remove it and give --ratio, or give --curve normal."
        raise InputError(table.name, f'column "{table.names[means[0]]}" cannot be used', remedy)
    stress = column(_STRESS, "stress", (ratio,))
    if stress is None:
        raise InputError(table.name, "it has no column of stress", _GIVE_A_HEADER)
    lives = lives_in(table, (ratio, stress))
    measures = [name for name, pattern in _MEASURES.items() if re.search(pattern, words[stress])]
    return Tests(
        _positive(table, stress),
        lives.cycles,
        lives.failed,
        table.units[stress],
        measures[0] if len(measures) == 1 else None,
        None if ratio is None else _one_ratio(table, ratio),
    )


def words_of(table: Table) -> list[str]:
    """Each column's name in lower case, with single spaces between its words."""
    return [" ".join(re.findall(r"[^\W_]+", name.lower())) for name in table.names]


def column_with(
    table: Table, pattern: str, what: str, taken: Collection[int | None] = ()
) -> int | None:
    """The one whose words match, of those that are not `taken`."""
    named = enumerate(words_of(table))
    matching = [c for c, words in named if c not in taken and re.search(pattern, words)]
    if len(matching) > 1:
        cause = f"several columns could hold the {what}: {some(table.names[c] for c in matching)}"
        raise InputError(table.name, cause, "Keep one, or rename the others.")
    return matching[0] if matching else None


def lives_in(table: Table, taken: Collection[int | None]) -> Lives:
    cycles = column_with(table, _CYCLES, "cycles", taken)
    if cycles is None:
        raise InputError(table.name, "it has no column of cycles", _GIVE_A_HEADER)
    if table.units[cycles] not in (None, "-", "1", "cycles", "Cycles", "N"):
        cause = f'its cycles are in "{table.units[cycles]}"'
        raise InputError(table.name, cause, "Give plain numbers of cycles.")
    outcome = column_with(table, f"{_RUNOUT}|{_FAILURE}", "outcome", (*taken, cycles))
    if outcome is None:
        outcome = column_with(table, _OUTCOME, "outcome", (*taken, cycles))
    failed = None if outcome is None else _failed(table, outcome, words_of(table)[outcome])
    return Lives(_positive(table, cycles), failed, (cycles, outcome))


def _positive(table: Table, column: int) -> Floats:
    values = table.numbers(column)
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
        text = " ".join(re.findall(r"[^\W_]+", typed.lower().removesuffix(".0")))
        if text in meanings:
            failed.append(meanings[text])
        elif re.fullmatch(f"{_RUNOUT}|{_FAILURE}", text):
            failed.append(not re.fullmatch(_RUNOUT, text))
        else:
            cause = f'"{typed}" in column "{table.names[column]}" is no outcome of a test'
            raise InputError(table.where(row), cause, "Write failure or runout.")
    return np.array(failed)
