"""Locate and judge one block of points: by zone, with static strength and the load factor."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from fatigue_cli.assessment.bind.zones import Zones
from fatigue_cli.assessment.check import require_believable
from fatigue_cli.assessment.judge import Judge, Values
from fatigue_cli.assessment.locate.locator import Locator, Patch
from fatigue_cli.methods.load_factor import load_factor
from fatigue_cli.methods.miner import STATIC_LIFE
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.result import DAMAGE_LIMIT

AnyJudge = Judge[Any, Any]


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
        """It changes nothing, so any thread or machine may run it.

        A node where regions meet is judged for each side, and counts for the worse.
        """
        rows = np.arange(block.start, block.stop)
        if self.zones.of_point is None:
            in_place = self.judges[0].reads_in_place and not self.with_load_factor
            return self._judged(self.judges[0], self.locator.patch(block, in_place), rows)
        patch, whole = self.locator.patch(block), Values()
        for number, inside, is_first_side in self._sides(rows):
            judge = self.judges[number]
            values = self._judged(judge, patch.only(inside), rows[inside])
            values["_zone"] = np.full(len(inside), number, np.int32)
            if is_first_side:
                store(whole, len(rows), inside, values)
            else:
                _keep_worse(judge, whole, inside, values)
        return whole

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

    def _judged(self, judge: AnyJudge, patch: Patch, rows: Integers) -> Values:
        located = patch.locate(judge.zone, partial(_damage, judge))
        values, *others = (self._checked(judge, steps, rows) for steps in located.readings)
        for other in others:
            _keep_worse(judge, values, np.arange(len(rows)), other)
        if self.with_load_factor:
            passes = _rank(judge, values) <= DAMAGE_LIMIT
            values["load_factor"] = self._load_factors(judge, patch, located.readings, passes)
        if judge.zone.may_yield:
            values = _with_section(judge, values, patch)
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
        self, judge: AnyJudge, patch: Patch, readings: Sequence[Array], passes_now: Array
    ) -> Floats:
        """Each trial goes through the whole chain, wherever that depends on the load."""
        if not self.locator.depends_on_load:
            quick = [judge.quick_load_factors(steps) for steps in readings]
            if quick[0] is not None:
                return np.min(np.array(quick), axis=0)

        def passes_at(factor: Floats) -> Array:
            scaled: Sequence[Array] = [steps * factor[:, None] for steps in readings]
            if self.locator.depends_on_load:
                scaled = patch.locate(judge.zone, partial(_damage, judge), factor).readings
            ranks = [_rank(judge, _assessed(judge, steps)) for steps in scaled]
            return np.max(ranks, axis=0) <= DAMAGE_LIMIT

        with np.errstate(all="ignore"):  # A trial may lie far beyond any strength.
            return load_factor(passes_at, passes_now)


def store(whole: Values, points: int, rows: slice | Integers, values: Values) -> None:
    """Put the values of some rows among those of all `points`."""
    for name, part in values.items():
        if name not in whole:
            whole[name] = np.empty((points, *part.shape[1:]), part.dtype)
        whole[name][rows] = part


def _assessed(judge: AnyJudge, steps: Array) -> Values:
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
    return values | {"static_failure": broken.astype(np.int8), "peak_stress": peak}


def _with_section(judge: AnyJudge, values: Values, patch: Patch) -> Values:
    """A notch that yields breaks only if the section below it does."""
    stress, strength = values["peak_stress"].copy(), judge.zone.ultimate_strength
    at_stake = breaks(stress * np.maximum(values.get("load_factor", 1), 1), strength)
    if not len(rows := np.flatnonzero(at_stake)):
        return values
    stress[rows] = np.minimum(stress[rows], patch.only(rows).section_stress())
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
    kept = {name: column[rows] for name, column in whole.items()}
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
