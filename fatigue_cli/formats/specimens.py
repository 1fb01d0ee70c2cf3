"""A table of constant-amplitude tests under any sine loads: stresses, strains, phase and life."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from fatigue_cli.formats.sn_tests import (
    RATIO,
    column_with,
    lives_in,
    name_unused,
    ratio_in_text,
    words_of,
)
from fatigue_cli.formats.strain_history import LARGEST_STRAIN
from fatigue_cli.formats.table import Table
from fatigue_cli.formats.tables.column_units import UNITS
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.errors import InputError, suggest
from fatigue_cli.model.units import STRESS_UNITS, STRONGEST_MPA

AXIAL, SECOND, SHEAR = range(3)
"""The directions of a load: sxx, syy and sxy."""
_SHORT_NAMES = {
    "sa": "s a",
    "sm": "s m",
    "smax": "s max",
    "smin": "s min",
    "ta": "tau a",
    "tm": "tau m",
}
_WORDS = {
    AXIAL: "axial normal bending tension first",
    SECOND: "second transverse hoop",
    SHEAR: "shear torsion torsional tau \u03c4 gamma \u03b3",
    "stress": "stress sigma s \u03c3",
    "strain": "strain eps epsilon \u03b5 gamma \u03b3",
    "amplitude": "amplitude amp alternating a",
    "mean": "mean static steady m",
    "range": "range",
    "maximum": "maximum max",
    "minimum": "minimum min",
}
_PARTS = ("amplitude", "mean", "range", "maximum", "minimum")
_NAME = r"^(specimen|test|id|name|row|no)( (id|name|no|number))?$"
_HOW_TO_NAME = "Name them as in: axial amplitude, axial mean, shear amplitude, phase, cycles."


class Waves(NamedTuple):
    """(tests, 3), by direction. A direction with no column is 0, and an empty cell is NaN."""

    amplitude: Floats
    mean: Floats

    def at(self, rows: Array) -> "Waves":
        return Waves(self.amplitude[rows], self.mean[rows])


@dataclass(frozen=True)
class Specimens:
    """Stresses are in MPa, and a shear strain is the angle. `rows` are those of the `table`.

    The second and the shear load lag the axial one by `phase` degrees, at `frequency` times its
    frequency.
    """

    table: Table
    rows: Integers
    names: Array
    groups: Array
    cycles: Floats
    failed: Array | None
    stress: Waves | None
    strain: Waves | None
    phase: Floats
    frequency: Floats

    def at(self, kept: Array) -> Self:
        arrays = ("rows", "names", "groups", "cycles", "failed", "phase", "frequency")
        columns = {
            key: getattr(self, key)[kept] for key in arrays if getattr(self, key) is not None
        }
        stress, strain = (waves and waves.at(kept) for waves in (self.stress, self.strain))
        return replace(self, stress=stress, strain=strain, **columns)

    def require(self, holds: Array, cause: str, remedy: str) -> None:
        """Refuse the first test for which it does not hold."""
        if not holds.all():
            raise InputError(self.table.where(int(self.rows[holds.argmin()])), cause, remedy)


class _Column(NamedTuple):
    quantity: str
    direction: int
    part: str


def specimens_in(table: Table, unit: str | None, filters: Collection[int | None] = ()) -> Specimens:
    """`unit` is that of the stresses whose header states none. `filters` choose among tests."""
    loads = _load_columns(table)
    ratio = column_with(table, RATIO, "stress ratio")
    phase = column_with(table, r"^phase( angle| lag| shift)?( deg| degrees)?$", "phase")
    frequency = column_with(table, r"\bfrequency ratio\b", "ratio of frequencies")
    name, group = column_with(table, _NAME, "name"), column_with(table, "^group$", "group")
    taken = [*loads.values(), ratio, phase, frequency, name, group]
    if not loads:
        raise InputError(
            table.name, "no column holds an amplitude of stress or strain", _HOW_TO_NAME
        )
    if phase is not None and (table.units[phase] or "deg").lower() not in ("deg", "degrees", "°"):
        raise InputError(table.name, f'its phase is in "{table.units[phase]}"', "Give degrees.")
    lives, count = lives_in(table, taken), len(table)
    values = {key: _in_our_unit(table, column, key.quantity, unit) for key, column in loads.items()}
    ratios = None if ratio is None else table.numbers(ratio)
    if ratio is None and all(key.part not in ("mean", "minimum") for key in loads):
        stated = ratio_in_text(table)
        ratios = None if stated is None else np.full(count, stated)
    name_unused(table, (*taken, *lives.columns, *filters))
    specimens = Specimens(
        table,
        np.arange(count),
        np.array([str(row + 1) for row in range(count)] if name is None else table.texts(name)),
        np.array([""] * count if group is None else table.texts(group)),
        lives.cycles,
        lives.failed,
        _waves(table, values, "stress", ratios),
        _waves(table, values, "strain", ratios),
        np.zeros(count) if phase is None else table.numbers(phase),
        np.ones(count) if frequency is None else table.numbers(frequency),
    )
    _require_possible(specimens)
    return specimens


def has_several_loads(table: Table) -> bool:
    """Whether it says more of each test than one stress."""
    return len(_load_columns(table)) > 1 or has_strains(table)


def has_strains(table: Table) -> bool:
    return any(column.quantity == "strain" for column in _load_columns(table))


def _load_columns(table: Table) -> dict[_Column, int]:
    """Those whose every word is known, and that say which part of a cycle they hold."""
    columns: dict[_Column, int] = {}
    for column, name in enumerate(words_of(table)):
        words = set(" ".join(_SHORT_NAMES.get(word, word) for word in name.split()).split())
        meanings = [meaning for meaning, known in _WORDS.items() if words & set(known.split())]
        unknown = words - set(" ".join(_WORDS.values()).split())
        parts = [part for part in _PARTS if part in meanings]
        if unknown or len(parts) != 1:
            continue
        direction = max((one for one in (SECOND, SHEAR) if one in meanings), default=AXIAL)
        key = _Column("strain" if "strain" in meanings else "stress", direction, parts[0])
        if columns.setdefault(key, column) != column:
            cause = f'"{table.names[columns[key]]}" and "{table.names[column]}" hold the same'
            raise InputError(table.name, cause, "Keep one.")
    return columns


def _in_our_unit(table: Table, column: int, quantity: str, declared: str | None) -> Floats:
    where = f'{table.name}, column "{table.names[column]}"'
    typed = table.unit(column, UNITS[quantity].factor_of)
    if typed is None:
        factor = STRESS_UNITS[declared or "MPa"] if quantity == "stress" else 1.0
    elif (factor := UNITS[quantity].factor_of(typed) or 0.0) == 0:
        remedy = suggest(typed, UNITS[quantity].usual)
        raise InputError(where, f'"{typed}" is no known unit of {quantity}', remedy)
    elif (
        quantity == "stress" and declared and not np.isclose(STRESS_UNITS[declared], factor, atol=0)
    ):
        raise InputError("--unit", f"it is {declared}, but {where} says {typed}", "Leave it out.")
    return factor * table.numbers(column, blank=np.nan)


def _waves(
    table: Table, values: Mapping[_Column, Floats], quantity: str, ratios: Floats | None
) -> Waves | None:
    """A ratio R gives the mean of a direction that has nothing else for it."""
    if not any(key.quantity == quantity for key in values):
        return None
    waves = Waves(*np.zeros((2, len(table), 3)))
    for direction in (AXIAL, SECOND, SHEAR):
        parts = {k.part: v for k, v in values.items() if k[:2] == (quantity, direction)}
        if "range" in parts and "amplitude" not in parts:
            parts["amplitude"] = parts.pop("range") / 2
        if ratios is not None and len(parts) == 1 and "mean" not in parts:
            with np.errstate(divide="ignore", invalid="ignore"):
                if "amplitude" in parts:
                    parts["mean"] = parts["amplitude"] * (1 + ratios) / (1 - ratios)
                elif "maximum" in parts:
                    parts["minimum"] = ratios * parts["maximum"]
        if parts.keys() == {"maximum", "minimum"}:
            high, low = parts["maximum"], parts["minimum"]
            parts = {"amplitude": (high - low) / 2, "mean": (high + low) / 2}
        if not parts.keys() <= {"amplitude", "mean"}:
            cause = f"a {quantity} is given by its {' and '.join(parts)}"
            remedy = (
                "Give an amplitude or a range, with a mean or R; or a maximum, with a minimum or R."
            )
            raise InputError(table.name, cause, remedy)
        waves.amplitude[:, direction] = parts.get("amplitude", 0)
        waves.mean[:, direction] = parts.get("mean", 0)
    return waves


def _require_possible(specimens: Specimens) -> None:
    limits = (
        (specimens.stress, STRONGEST_MPA, "stress", "Declare its unit with --unit, and check R."),
        (specimens.strain, LARGEST_STRAIN, "strain", "State its unit in the header, as in [%]."),
    )
    for waves, limit, quantity, remedy in limits:
        if waves is not None:
            is_negative = np.fmin.reduce(waves.amplitude, axis=1) < 0
            specimens.require(~is_negative, "an amplitude is negative", "Give a phase of 180.")
            is_beyond = np.fmax.reduce(waves.amplitude + abs(waves.mean), axis=1) > limit
            specimens.require(~is_beyond, f"a {quantity} is beyond any material", remedy)
