"""The load factor at the hot spots, and the lowest of the whole model."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fatigue_cli.assessment.blocks import Judging, store
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.judge import Values
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.result import DAMAGE_LIMIT, Json

_STAGE = "Finding the load factor"
_AT_A_TIME = 8
_JUST_BELOW = 1 - 3e-6
"""Points that tie with the lowest, as far as rounding can tell, need not be told apart."""


def with_map_if_unharmed(outcome: Outcome, engine: Engine) -> Outcome:
    """With no damage anywhere, only the load factor can rank the points."""
    if "load_factor" in outcome.values or outcome.is_harmed:
        return outcome
    judging, count = replace(outcome.judging, with_load_factor=True), len(outcome.points)
    factors = Values()
    for rows, block in engine.map(_STAGE, judging, count, judging.bytes_per_point):
        store(factors, count, rows, {"load_factor": block["load_factor"]})
    return replace(outcome, values=outcome.values | factors)


def load_factors(outcome: Outcome, engine: Engine) -> dict[int, float]:
    """By row: of the hot spots, and of some more points, among which is the lowest of all.

    The lowest need not lie at a hot spot. Any point with a lower one fails at the lowest so far.
    So those that could are judged at that factor, and the worst of them are followed up.
    """
    rows = np.unique([outcome.critical, *outcome.hot_spots])
    if (mapped := outcome.values.get("load_factor")) is not None:
        return {row: float(mapped[row]) for row in (int(mapped.argmin()), *rows.tolist())}
    factors = _factors_at(outcome, rows)
    waiting = np.setdiff1d(_could_fail(outcome, min(factors.values())), rows, assume_unique=True)
    while len(waiting) and (lowest := min(factors.values())):
        rank, peak = _judged_at(outcome.judging, waiting, _JUST_BELOW * lowest, engine)
        failing = np.flatnonzero(rank > DAMAGE_LIMIT)
        worst_first = waiting[failing[np.lexsort((-peak[failing], -rank[failing]))]]
        factors |= _factors_at(outcome, np.sort(worst_first[:_AT_A_TIME]))
        waiting = np.sort(worst_first[_AT_A_TIME:])
    return factors


def _factors_at(outcome: Outcome, rows: Integers) -> dict[int, float]:
    values = outcome.judged_again(rows, with_load_factor=True) if len(rows) else {}
    return dict(zip(rows.tolist(), values.get("load_factor", np.empty(0)).tolist(), strict=True))


def _could_fail(outcome: Outcome, factor: float) -> Integers:
    """The rows that cannot be ruled out at this factor on the loads."""
    judging, values = outcome.judging, outcome.values
    if factor <= 1:
        return np.flatnonzero(judging.rank(values) > DAMAGE_LIMIT)
    if judging.locator.depends_on_load or judging.locator.has_two_readings:
        return np.arange(len(outcome.points))
    could = np.zeros(len(outcome.points), bool)
    for number, judge in enumerate(judging.judges):
        could_break = breaks(factor * values["peak_stress"], judge.zone.ultimate_strength)
        could |= judging.zones.inside(number) & (could_break | judge.could_fail_at(values, factor))
    for _, on_another_side in judging.zones.shared:  # Their values are those of one side only.
        could |= on_another_side
    return np.flatnonzero(could)


def _judged_at(judging: Judging, rows: Integers, factor: float, engine: Engine) -> Sequence[Floats]:
    """The rank and the peak stress of each."""

    def judged(block: slice) -> Floats:
        values = judging.at(rows[block], np.full(block.stop - block.start, factor))
        return np.array([judging.rank(values), values["peak_stress"]])

    blocks = engine.map(_STAGE, judged, len(rows), judging.bytes_per_point)
    return list(np.hstack([block for _, block in blocks]))


def lowest_of(factors: dict[int, float], outcome: Outcome) -> Json:
    """The fields of a FieldSummary."""
    row = min(factors, key=factors.__getitem__)
    return {
        "min_load_factor": factors[row],
        "load_factor_point": int(outcome.points.ids[row]),
        "load_factor_place": outcome.place_if_needed(row),
    }
