"""Locate and judge one block of points: by zone, with static strength and the load factor."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import Any

import numpy as np

from fatigue_cli.assessment.bind.zones import Zones
from fatigue_cli.assessment.check import require_believable
from fatigue_cli.assessment.judge import Judge, Values
from fatigue_cli.assessment.locate.locator import Locator, Patch
from fatigue_cli.methods.load_factor import load_factor_in_few_trials
from fatigue_cli.methods.miner import STATIC_LIFE
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.model.arrays import Array, Floats, Integers

AnyJudge = Judge[Any, Any]
_USUAL_SLOPES = {"damage": 6.0, "usage": 1.0}
"""The power of the loads that each grows with, as a first guess."""


@dataclass(frozen=True)
class Judging:
    """`judges` has one for each zone. `unit` is that in which the exports were read."""

    locator: Locator
    zones: Zones
    judges: Sequence[AnyJudge]
    unit: str
    with_load_factor: bool = False

    @property
    def bytes_per_point(self) -> int:
        return max(self.judges[0].bytes_per_point, self.locator.bytes_per_point)

    def __call__(self, block: slice) -> Values:
        """It changes nothing, so any thread or machine may run it."""
        is_plain = self.zones.of_point is None and not self.with_load_factor
        patch = self.locator.patch(block, is_plain and self.judges[0].reads_in_place)
        return self._by_zone(patch, np.arange(block.start, block.stop))

    def at(self, rows: Integers, factor: Floats | None = None) -> Values:
        """The same at rising rows that may lie far apart, with their loads times any `factor`."""
        return self._by_zone(self.locator.patch_of(rows), rows, factor)

    def rank(self, values: Values) -> Floats:
        return _rank(self.judges[0], values)

    def stresses_at(self, row: int) -> Array:
        """(steps, 1, 6): those by which a point was judged, for its hand check."""
        judge = self.judges[self.zones.number_at(row)]
        patch = self.locator.patch(slice(row, row + 1))
        readings = patch.locate(judge.zone, partial(_damage, judge)).readings
        if len(readings) == 1:
            return readings[0]
        return max(readings, key=lambda steps: _rank(judge, _assessed(judge, steps))[0])

    def readings_at(self, rows: Integers) -> Iterator[tuple[AnyJudge, Integers, Array]]:
        """Every stress by which these rising rows were judged, with its judge and its places."""
        patch = self.locator.patch_of(rows)
        for number, inside, _ in self._sides(rows):
            judge = self.judges[number]
            for steps in patch.only(inside).locate(judge.zone, partial(_damage, judge)).readings:
                yield judge, inside, steps

    def _sides(self, rows: Integers) -> Iterator[tuple[int, Integers, bool]]:
        """A zone, the places of its points among the rows, and whether it is their first."""
        of_point = self.zones.of_point
        zone_of = np.zeros(len(rows), int) if of_point is None else of_point[rows]
        for number in np.unique(zone_of).tolist():
            yield number, np.flatnonzero(zone_of == number), True
        for number, mask in self.zones.shared:
            if mask[rows].any():
                yield number, np.flatnonzero(mask[rows]), False

    def _by_zone(self, patch: Patch, rows: Integers, factor: Floats | None = None) -> Values:
        """A node where regions meet is judged for each side, and counts for the worse."""
        if self.zones.of_point is None:
            return self._judged(self.judges[0], patch, rows, factor)
        whole = Values()
        for number, inside, is_first_side in self._sides(rows):
            judge, its_factor = self.judges[number], None if factor is None else factor[inside]
            values = self._judged(judge, patch.only(inside), rows[inside], its_factor)
            values["_zone"] = np.full(len(inside), number, np.int32)
            if is_first_side:
                store(whole, len(rows), inside, values)
            else:
                _keep_worse(judge, whole, inside, values)
        return whole

    def _judged(
        self, judge: AnyJudge, patch: Patch, rows: Integers, factor: Floats | None
    ) -> Values:
        located = patch.locate(judge.zone, partial(_damage, judge), factor)
        values, *others = (
            self._checked(judge, steps, rows) if factor is None else _assessed(judge, steps)
            for steps in located.readings
        )
        for other in others:
            _keep_worse(judge, values, np.arange(len(rows)), other)
        if self.with_load_factor:
            values["load_factor"] = self._load_factors(judge, patch, located.readings, values)
        if judge.zone.may_yield:
            values = _with_section(judge, values, patch, factor)
        return values | located.values

    def _checked(self, judge: AnyJudge, steps: Array, rows: Integers) -> Values:
        """No judge gets a stress that is no number, or in a wrong unit, unless it asks to."""
        values = judge.assess(steps) if judge.finds_peak else None
        peak = values["peak_stress"] if values else judge.loads.peak_stress(steps)
        cases, points = self.locator.cases, self.locator.field.points
        if not np.isfinite(peak).all():
            cases.require_finite(steps, points.ids[rows])
        row = int(np.nan_to_num(peak, nan=np.inf).argmax())
        where = f"{cases.files}, point {points.name_of(int(rows[row]))}"
        require_believable(float(peak[row]), judge.zone, where, self.unit)
        return _with_strength(judge, values or judge.assess(steps), peak)

    def _load_factors(
        self, judge: AnyJudge, patch: Patch, readings: Sequence[Array], values: Values
    ) -> Floats:
        """Each trial goes through the whole chain, wherever that depends on the load."""
        is_linear = not self.locator.depends_on_load
        quick = [judge.quick_load_factors(steps) for steps in readings if is_linear]
        if quick and quick[0] is not None:
            return np.min(np.array(quick), axis=0)

        def rank_at(rows: Integers, factor: Floats) -> Floats:
            scaled: Sequence[Array] = [steps[:, rows] * factor[:, None] for steps in readings]
            if not is_linear:
                damage_of = partial(_damage, judge)
                scaled = patch.only(rows).locate(judge.zone, damage_of, factor).readings
            return np.max([_rank(judge, _assessed(judge, steps)) for steps in scaled], axis=0)

        is_by_peak = is_linear and judge.is_elastic and not judge.zone.may_yield
        with np.errstate(divide="ignore"):
            breaking = (judge.zone.ultimate_strength if is_by_peak else inf) / values["peak_stress"]
        slope = _USUAL_SLOPES[judge.limits[0].quantity]
        return load_factor_in_few_trials(rank_at, _rank(judge, values), breaking, slope)


def store(whole: Values, points: int, rows: slice | Integers, values: Values) -> None:
    """Put the values of some rows among those of all `points`. A judge's own are 0 elsewhere."""
    for name, part in values.items():
        if name not in whole:
            whole[name] = np.zeros((points, *part.shape[1:]), part.dtype)
        whole[name][rows] = part


def _assessed(judge: AnyJudge, steps: Array) -> Values:
    with np.errstate(all="ignore"):  # A trial may lie far beyond any strength.
        values = judge.assess(steps)
    peak = values["peak_stress"] if judge.finds_peak else judge.loads.peak_stress(steps)
    return _with_strength(judge, values, peak)


def _damage(judge: AnyJudge, steps: Array) -> Floats | None:
    return judge.damage_of(judge.assess(steps))


def _with_strength(judge: AnyJudge, values: Values, peak: Floats) -> Values:
    """A point that breaks has a damage above 1, for scripts that read nothing else."""
    broken = values.get("static_failure", np.zeros(len(peak), bool)).astype(bool)
    if judge.is_elastic and not judge.zone.may_yield:
        broken |= breaks(peak, judge.zone.ultimate_strength)
    if broken.any():
        for key in (limit.key for limit in judge.limits if limit.quantity == "damage"):
            values[key] = np.maximum(values[key], broken / STATIC_LIFE)
    if judge.with_usage:
        values["usage"] = np.maximum(values.get("usage", 0), values["damage"])
    return values | {"static_failure": broken.astype(np.int8), "peak_stress": peak}


def _with_section(judge: AnyJudge, values: Values, patch: Patch, factor: Floats | None) -> Values:
    """A notch that yields breaks only if the section below it does."""
    stress, strength = values["peak_stress"].copy(), judge.zone.ultimate_strength
    at_stake = breaks(stress * np.maximum(values.get("load_factor", 1), 1), strength)
    if not len(rows := np.flatnonzero(at_stake)):
        return values
    section = patch.only(rows).section_stress() * (1.0 if factor is None else factor[rows])
    stress[rows] = np.minimum(stress[rows], section)
    if "load_factor" in values:
        with np.errstate(divide="ignore"):
            values["load_factor"] = np.minimum(values["load_factor"], strength / stress)
    values["static_failure"] |= breaks(stress, strength)
    return _with_strength(judge, values, values["peak_stress"])


def _rank(judge: AnyJudge, values: Values) -> Floats:
    """A static failure is worse than any damage."""
    return np.where(values["static_failure"], np.inf, judge.severity(values))


def _keep_worse(judge: AnyJudge, whole: Values, rows: Integers, other: Values) -> None:
    """The load factor is the lower of the two, whichever is worse at the stated loads."""
    points = len(whole["peak_stress"])
    for name in other.keys() - whole.keys():  # A weld and its parent metal give other values.
        whole[name] = np.zeros((points, *other[name].shape[1:]), other[name].dtype)
    kept = {name: column[rows] for name, column in whole.items()}
    other = {name: np.zeros_like(column) for name, column in kept.items()} | other
    both_break = (kept["static_failure"] & other["static_failure"]) > 0
    is_worse = np.where(
        both_break,
        judge.severity(other) > judge.severity(kept),
        _rank(judge, other) > _rank(judge, kept),
    )
    for name, column in other.items():
        whole[name][rows[is_worse]] = column[is_worse]
    for name in other.keys() & judge.of_any_side:
        whole[name][rows] = np.maximum(kept[name], other[name])
    if "load_factor" in other:
        whole["load_factor"][rows] = np.minimum(kept["load_factor"], other["load_factor"])
